// Taking up a lost connection. Bokeh then fetches the page again, as the server has it.
{
  const FIRST_PAUSE = 300, LONGEST_PAUSE = 3000, UNTIL_EXPLAINED = 1500 // milliseconds
  const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds))

  // {known} says whether the server still has this page, {unlisted} that it refuses this host. Or it is away.
  async function inquire(seat = "") {
    try {
      const path = location.pathname.replace(/\/+$/, "")
      const reply = await fetch(`${path}/ws?${seat}`, {method: "POST", signal: AbortSignal.timeout(5000)})
      return reply.status === 403 && !reply.headers.get("Content-Type")?.includes("json") ? {known: false} : await reply.json()
    } catch {
      return {}
    }
  }

  function explainRefusal(host) {
    const line = Object.assign(document.createElement("p"), {id: "lost", role: "alert"})
    line.textContent = `This server does not take visitors under the name ${host}. Whoever runs it can allow that: start it with --allow-websocket-origin ${host}`
    document.getElementById("lost").replaceWith(line)
  }

  let isTrying = false, wait = FIRST_PAUSE

  // What the visitor has set and the server has not changed since. Some of it may never have arrived.
  const entered = new Map()

  function noteEntries(change) {
    for (const {model, attr, value, sync} of change.events ?? [change]) {
      if (attr !== "value" && attr !== "active") continue
      entered.delete(`${model.id}.${attr}`)
      if (sync && change.sync && model.css_classes) entered.set(`${model.id}.${attr}`, [model.id, attr, value])
    }
  }

  // Returns the function that puts back the scrolling, the focus and the text that is being typed.
  function notePlace() {
    const scrolled = [...document.querySelectorAll("html, #content, main, aside")].map((box) => [box, box.scrollTop])
    const active = magneticQED.focusedElement(), id = [...Bokeh.index.all_views()].find((view) => view.shadow_el === active?.getRootNode())?.model.id
    const isBox = active?.matches("input[type=text], textarea")
    // A box sends its text as it leaves the page, and that may be half a number.
    if (isBox) active.addEventListener("change", (event) => event.stopImmediatePropagation(), true)
    return () => {
      const again = [...Bokeh.index.all_views()].find((view) => view.model.id === id)?.shadow_el.querySelector("input, textarea, select, button, [tabindex]")
      again?.focus({preventScroll: true})
      if (isBox && again && again.value !== active.value) (again.select(), document.execCommand("insertText", false, active.value))
      for (const [box, top] of scrolled) box.scrollTop = top
    }
  }

  async function keepTrying(page, lost) {
    magneticQED.onCut()
    // BokehJS 3.9 would take the new connection's first words for the rest of a message that the cut broke off.
    const connection = lost.connection.deref()
    connection._receiver = new connection._receiver.constructor()
    if (isTrying) return
    isTrying = true
    while (true) {
      await pause(wait)
      wait = Math.min(1.5 * wait, LONGEST_PAUSE)
      const {known} = await inquire(page.get_model_by_name("requests").seat)
      if (known === false) return location.reload() // the tab has kept the visitor's work
      if (known) break
    }
    isTrying = false
    lost.reconnect()
  }

  function replaceKeepingPlace(page, replace) {
    const putBack = notePlace(), unsent = [...entered.values()]
    // Bokeh would send the page back as its own change, and undo what the server has done meanwhile.
    page.add_root = (root) => Object.getPrototypeOf(page).add_root.call(page, root, {sync: false})
    replace()
    page._notified_idle = false // or the new page would never count as drawn
    page.create_json_patch([]) // or Bokeh would send the server's models back whole
    for (const [id, attr, value] of unsent) page.get_model_by_id(id)?.setv({[attr]: value})
    magneticQED.whenReady(putBack)
  }

  function catchUp(page) {
    wait = FIRST_PAUSE
    for (const model of page.all_models) if (model.tags?.[0] === "frame") magneticQED.answerFrame(model)
    magneticQED.follow(page.get_model_by_name("address").tags[0])
    page.get_model_by_name("files").tags.forEach(magneticQED.tab.keep)
    // The cut may have taken an answer, and the same number again would be no change.
    magneticQED.answered(page.get_model_by_name("requests").answered)
    magneticQED.onReconnected()
  }

  addEventListener("DOMContentLoaded", async () => {
    magneticQED.whenReady((page) => {
      page.on_change(noteEntries)
      // Bokeh has no event for the moment before it takes the page down.
      const replace = page.replace_with_json.bind(page)
      page.replace_with_json = (...fetched) => replaceKeepingPlace(page, () => replace(...fetched))
      page.on_event("connection_lost", (_, lost) => keepTrying(page, lost))
      page.on_event("client_reconnected", () => catchUp(page))
    })
    await pause(UNTIL_EXPLAINED)
    const {unlisted} = window.Bokeh?.documents?.length ? {} : await inquire()
    if (unlisted) explainRefusal(unlisted)
  })
}
