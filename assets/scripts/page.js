// What only the browser can do: the theme of the page around the plots, the phone's drawer, the clipboard.
window.magneticQED = (() => {
  const root = document.documentElement
  let state = null
  let dismissed = ""
  let ourClass = null // of the element that holds our components, where the page is not ours
  const holdsOurs = (node) => !ourClass || node.classList?.contains(ourClass)
  const isOurs = (event) => event.composedPath().some(holdsOurs)

  function show() {
    Object.assign(root.dataset, {theme: state.theme, shown: state.page})
    root.toggleAttribute("data-presentation", state.presentation)
    root.toggleAttribute("data-enlarged", state.enlarged)
    document.title = state.title
    dispatchEvent(new CustomEvent("magnetic-qed", {detail: state}))
    const banner = document.querySelector(".link-notes")
    if (!banner) return
    banner.hidden = ["", dismissed].includes(state.notes.join())
    if (banner.firstChild.textContent === state.notes.join("")) return // or a screen reader would say it again
    banner.firstChild.replaceChildren(...state.notes.map((textContent) => Object.assign(document.createElement("p"), {textContent})))
  }

  function follow(text) {
    const next = JSON.parse(text)
    if (!magneticQED.tab.follow(next)) return
    state = next
    show()
  }

  function focusedElement() {
    let active = document.activeElement
    while (active?.shadowRoot?.activeElement) active = active.shadowRoot.activeElement
    return active
  }

  // A box sends its text when it loses the focus, and every action must come after that.
  function takeTypedText(but) {
    const active = focusedElement()
    if (active?.matches("input[type=text]") && active !== but) active.blur()
  }

  let toastTimer = null

  function toast(text) {
    const line = document.getElementById("toast")
    line.textContent = text
    clearTimeout(toastTimer)
    toastTimer = setTimeout(() => (line.textContent = ""), 2000 + 40 * text.length)
  }

  // Browsers offer the clipboard only to localhost and to https.
  async function copy(text) {
    try {
      await navigator.clipboard.writeText(text)
      toast("Copied")
    } catch {
      const cause = window === top ? "The browser refused the clipboard" : "This frame needs allow=\"clipboard-write\" to copy"
      toast(`${cause}. Click the script to select it, and copy it yourself.`)
    }
  }

  // A sweep takes its next step when told that the last one is painted: 25 times a second at most.
  let answered = 0

  function answerFrame(model) {
    const [kind, frame] = model.tags
    const answer = () => ((answered = performance.now()), (model.tags = ["painted", frame]))
    if (kind === "frame") requestAnimationFrame(() => setTimeout(answer, answered + 40 - performance.now()))
  }

  const dimmers = new WeakMap()

  // A box that keeps the tag "busy" for long enough to notice is out of date, and looks it.
  // One that is "growing" has the right numbers, and only waits for more photons.
  function dim(model) {
    dimmers.get(model)?.()
    dimmers.delete(model)
    if (!model.tags.includes("busy") || model.tags.includes("growing")) return
    let views = []
    const fade = (opacity) => views.forEach((view) => (view.el.style.opacity = opacity))
    const timer = setTimeout(() => ((views = [...Bokeh.index.find(model)]), fade("0.4")), 350)
    dimmers.set(model, () => (clearTimeout(timer), fade("")))
  }

  // Into the part of a phone's screen that the controls leave free.
  function showMainPlot() {
    const card = [...Bokeh.index.all_views()].find((view) => view.model.css_classes?.includes("main"))
    if (card?.el.getBoundingClientRect().top > 0) card.el.scrollIntoView({behavior: "smooth"})
  }

  // A finger on a plot scrolls the page, until the zoom tool is chosen at the plot's edge.
  const seenTools = new WeakSet()

  function leaveSwipesToThePage(page) {
    if (!matchMedia("(pointer: coarse)").matches) return
    for (const model of page.all_models) {
      if (model.name === "drag to zoom" && !seenTools.has(model)) (seenTools.add(model), (model.active = false))
    }
  }

  // Bokeh frees what has left the page after 30 s without a message, and the server's signs of life come sooner.
  const UNTIL_FREED = 3000 // milliseconds
  let freeing = null

  function freeSoon(page) {
    clearTimeout(freeing)
    freeing = setTimeout(() => page._recompute_all_models(), UNTIL_FREED)
  }

  // Until its next patch Bokeh would send a model from the server back whole, which fails for one with a script:
  // the first message of a new legend or file input would be lost. A patch that is never sent ends that.
  const takeAsKnown = (page) => page.create_json_patch([])

  // Panel's download button answers only a click on the link inside it, which the keyboard cannot give.
  function download(event) {
    const [target] = event.composedPath()
    if (isOurs(event) && target.matches?.("button")) target.querySelector("a")?.click()
  }

  // The second half of a double click would skip a lesson's answer, or put a reset of nothing in the way of Back.
  function takeOneClick(event) {
    const isOnce = event.composedPath().some((node) => node.classList?.contains("once"))
    if (event.detail > 1 && isOnce && isOurs(event)) event.stopImmediatePropagation()
  }

  function whenReady(callback) {
    const page = window.Bokeh?.documents?.[0]
    if (page?.is_idle) callback(page)
    else setTimeout(whenReady, 50, callback)
  }

  // The server's tidy spelling of the last entry can arrive while the next is being typed. It must wait.
  function guardDraft(event) {
    const [box] = event.composedPath()
    if (!isOurs(event) || !box.matches?.("input[type=text]") || Object.hasOwn(box, "value")) return
    const {get} = Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, "value"), ended = new AbortController()
    let waiting = null
    Object.defineProperty(box, "value", {get, set: (text) => (waiting = text), configurable: true})
    const end = ({type}) => {
      ended.abort()
      delete box.value
      if (type === "blur" && waiting !== null) box.value = waiting // left as it was found
    }
    for (const type of ["change", "blur"]) box.addEventListener(type, end, {capture: true, signal: ended.signal})
  }

  function assistComponents() {
    addEventListener("input", guardDraft, true)
    addEventListener("pointerdown", (event) => isOurs(event) && takeTypedText(event.composedPath()[0]), true)
    addEventListener("click", takeOneClick, true)
    addEventListener("click", download)
    addEventListener("keydown", ({key}) => {
      if (key !== "Escape") return
      const active = (kind) => [...Bokeh.documents[0].all_models].filter((m) => m.css_classes?.includes(kind) && m.active)
      for (const model of active("opens").length ? active("opens") : active("enlarge")) model.active = false
    })
    whenReady((page) => {
      page.on_change((change) => {
        for (const event of change.events ?? [change]) {
          if (event.attr === "tags") dim(event.model)
          if (["elements", "children"].includes(event.attr)) (leaveSwipesToThePage(page), freeSoon(page), takeAsKnown(page))
        }
      })
      leaveSwipesToThePage(page)
    })
  }

  // For a Viewer in another app, whose own files and address are none of our business.
  function embed() {
    const line = Object.assign(document.createElement("p"), {id: "toast", role: "status"})
    line.style.cssText = "position: fixed; bottom: 24px; left: 50%; translate: -50%; z-index: 300; background: Canvas; color: CanvasText"
    document.body.append(line)
    ourClass = "viewer"
    assistComponents()
    magneticQED.acceptFiles()
  }

  function start(text, themeGiven) {
    state = JSON.parse(text)
    const themeIsOpen = !themeGiven && matchMedia("(prefers-color-scheme: dark)").matches
    const preferDark = !magneticQED.tab.start(state, themeIsOpen) && themeIsOpen
    if (preferDark) state.theme = "dark"
    show()
    addEventListener("DOMContentLoaded", show)
    // Bokeh's pale blue is hard to read, and a hover tool takes no stylesheet.
    addEventListener("DOMContentLoaded", () => Bokeh.Models.Tooltip.override({stylesheets: [".bk-tooltip-row-label { color: inherit; }"]}))
    assistComponents()
    addEventListener("click", ({target}) => {
      if (target.id === "skip") document.querySelector("main").focus()
      if (target.id === "dismiss") ((dismissed = state.notes.join()), show())
      if (target.id === "show-controls") {
        const open = root.toggleAttribute("data-controls-open")
        target.setAttribute("aria-expanded", open)
        target.textContent = open ? "Close the controls" : "Controls"
        if (open) document.getElementById("controls").focus({preventScroll: true})
        if (open && !state.enlarged) showMainPlot()
      }
    })
    whenReady((page) => {
      if (preferDark) {
        for (const model of page.all_models) if (model.css_classes?.includes("theme")) model.active = true
      }
    })
  }

  return {start, embed, isOurs, holdsOurs, follow, whenReady, focusedElement, takeTypedText, copy, toast, answerFrame}
})()
