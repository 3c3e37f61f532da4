// The window for taking curves from a paper. The markup of its sections was escaped by the server.
const LAYOUT = `
  <header data-section="head"></header>
  <div class="body">
    <div class="pages" data-section="pages"></div>
    <div class="stage"><div class="sheet"><div data-section="image"></div><div data-section="overlay"></div></div></div>
    <div class="side"><div data-section="axes"></div><div data-section="ranges"></div><div data-section="curves"></div></div>
  </div>
  <footer data-section="foot" aria-live="polite"></footer>`
const LEAST_DRAG = 6 // pixels

const isSame = (one, other) => one.nodeName === other.nodeName && ["do", "value", "file"].every((key) => one.dataset?.[key] === other.dataset?.[key])

// Changes the nodes in place, so that a box keeps its focus and its text, and a button its half-made click.
function morph(old, fresh) {
  const olds = [...old.childNodes], news = [...fresh.childNodes]
  olds.slice(news.length).forEach((node) => node.remove())
  news.forEach((node, index) => {
    const before = olds[index]
    if (!before) return old.append(node)
    if (!isSame(before, node)) return before.replaceWith(node)
    if (!node.attributes) return (before.data = node.data)
    for (const {name} of [...before.attributes]) if (!node.hasAttribute(name)) before.removeAttribute(name)
    for (const {name, value} of node.attributes) if (before.getAttribute(name) !== value) before.setAttribute(name, value)
    const {value, checked} = node
    morph(before, node)
    if (before.matches("input, select") && before !== before.getRootNode().activeElement) Object.assign(before, {value, checked})
  })
}

// Thumbnails are asked for as they come into view, one batch at a time.
function thumbnails(model, pages) {
  const wanted = new Set()
  let asked = null
  function ask() {
    if (asked || !wanted.size) return
    asked = [...wanted]
    model.send_msg(["thumbnails", asked.map((button) => Number(button.dataset.value)).sort((a, b) => a - b)])
  }
  const observer = new IntersectionObserver((entries) => {
    for (const {target, isIntersecting} of entries) isIntersecting ? wanted.add(target) : wanted.delete(target)
    ask()
  }, {root: pages})
  model.on("msg:custom", (images) => {
    for (const [number, address] of images) {
      const button = asked?.find((each) => Number(each.dataset.value) === number)
      if (!button) continue
      if (address) button.firstChild.src = address
      observer.unobserve(button)
      wanted.delete(button)
    }
    asked = null
    ask()
  })
  return () => {
    observer.disconnect()
    wanted.clear()
    if (!pages.firstChild) asked = null
    for (const button of pages.querySelectorAll("button")) observer.observe(button)
  }
}

// A click on the figure, or a box dragged over it, in the page's own coordinates.
function listenToFigure(model, overlay, dialog) {
  const placeOf = (svg, {clientX, clientY}) => new DOMPoint(clientX, clientY).matrixTransform(svg.getScreenCTM().inverse())
  overlay.addEventListener("pointerdown", (down) => {
    const svg = overlay.firstChild, ended = new AbortController(), {signal} = ended
    if (down.button || !svg) return
    const start = placeOf(svg, down), part = down.target.closest("[data-do]")
    const isDrag = (event) => Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) > LEAST_DRAG
    const sides = (event) => {
      const {x, y} = placeOf(svg, event)
      return [Math.min(x, start.x), Math.min(y, start.y), Math.max(x, start.x), Math.max(y, start.y)]
    }
    const draw = ([x, y, right, bottom]) => {
      for (const entry of Object.entries({x, y, width: right - x, height: bottom - y})) svg.lastChild.setAttribute(...entry)
    }
    const end = () => (ended.abort(), draw([0, 0, 0, 0]))
    addEventListener("pointermove", (event) => svg.dataset.drag && isDrag(event) && draw(sides(event)), {signal})
    addEventListener("pointercancel", end, {signal})
    addEventListener("pointerup", (event) => {
      end()
      if (svg.dataset.click) {
        const {x, y} = placeOf(svg, event), awaited = dialog.querySelector("[data-do=await][aria-pressed=true]")
        model.send_msg([svg.dataset.click, x, y])
        // After the click that follows, which would take the focus away again.
        setTimeout(() => awaited?.parentNode.querySelector("input").focus({preventScroll: true}))
      } else if (isDrag(event)) model.send_msg([svg.dataset.drag, ...sides(event)])
      else if (part) model.send_msg([part.dataset.do, part.dataset.value])
    }, {signal})
  })
}

export function render({model, el}) {
  const dialog = Object.assign(document.createElement("dialog"), {innerHTML: LAYOUT, tabIndex: -1, ariaLabel: "Take curves from a figure"})
  const sections = Object.fromEntries([...dialog.querySelectorAll("[data-section]")].map((node) => [node.dataset.section, node]))
  const watchPages = thumbnails(model, sections.pages)
  el.append(dialog)

  function show(name) {
    morph(sections[name], Object.assign(document.createElement("div"), {innerHTML: model[name]}))
    // A button that has gone took the focus with it, and keys would then reach the page behind.
    if (dialog.open && !dialog.getRootNode().activeElement?.checkVisibility()) dialog.focus()
    if (name === "pages") watchPages()
    if (name === "overlay" && model.overlay) {
      const {width, height} = sections.overlay.firstChild.viewBox.baseVal
      dialog.style.setProperty("--ratio", width / height)
    }
  }
  function openOrClose() {
    if (!model.is_open) dialog.close()
    else if (!dialog.isConnected) requestAnimationFrame(openOrClose)
    else if (!dialog.open) dialog.showModal()
  }
  for (const name of Object.keys(sections)) (model.on(name, () => show(name)), show(name))
  model.on("is_open", openOrClose)
  openOrClose()

  dialog.addEventListener("close", () => model.is_open && model.send_msg(["close"]))
  dialog.addEventListener("keydown", (event) => event.stopPropagation()) // Escape closes this alone
  dialog.addEventListener("click", ({target}) => {
    const button = target.closest("button")
    if (button) model.send_msg([button.dataset.do, button.dataset.value])
  })
  dialog.addEventListener("input", ({target}) => {
    model.send_msg([target.dataset.do, target.dataset.value, target.type === "checkbox" ? target.checked : target.value])
  })
  // A curve stands out while the pointer is on its row, and its row while the pointer is on the curve.
  dialog.addEventListener("pointerover", ({target}) => {
    const trace = target.closest("[data-trace]")?.dataset.trace
    for (const node of dialog.querySelectorAll("[data-trace]")) node.classList.toggle("aside", Boolean(trace) && node.dataset.trace !== trace)
  })
  listenToFigure(model, sections.overlay, dialog)
}
