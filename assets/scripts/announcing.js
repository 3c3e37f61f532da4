// Says messages to a screen reader. A pane replaces its whole markup, and a live region that is new is not heard.
{
  const {make, textOf} = magneticQED
  const UNTIL_STEADY = 600, UNTIL_CLEARED = 7000 // milliseconds
  const region = make("div", {id: "announced", ariaLive: "polite"})
  region.style.cssText = "position: fixed; top: 0; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%)"
  magneticQED.whenReady(() => document.body.append(region))

  magneticQED.announce = (text) => {
    const line = region.appendChild(make("p", {}, text))
    setTimeout(() => line.remove(), UNTIL_CLEARED)
  }

  // An alert speaks for itself. A hint is a message when it answers what was done in its own control.
  function messageIn(root) {
    const {host} = root
    if (host.matches(".hint")) return host.matches(".error") || (!host.matches(".tip") && host.getRootNode().activeElement) ? textOf(host) : ""
    if (host.matches(".readout")) return textOf(host)
    const parts = [...root.querySelectorAll("[role=status], [role=note]")]
    for (const part of parts) part.ariaLive = "off"
    return parts.map((part) => part.textContent).join(" ")
  }

  // Only what has stopped changing, so that a drag or Play is not a flood of words.
  const panes = new WeakMap()
  const isPlaying = () => Bokeh.index.query_one(({model}) => model.css_classes?.includes("playing"))

  function follow(root) {
    const {host} = root, isNew = !panes.has(host)
    if (isNew) panes.set(host, {said: host.matches(".hint:not(.error)") ? messageIn(root) : ""})
    const pane = panes.get(host), message = messageIn(root)
    clearTimeout(pane.timer)
    if (!message) pane.said = ""
    if (message === pane.said) return
    pane.timer = setTimeout(() => {
      if (isPlaying() && !host.matches(".hint")) follow(root)
      else if (host.checkVisibility()) magneticQED.announce((pane.said = message))
    }, UNTIL_STEADY)
  }

  const isPane = (host) => host.matches(".bk-panel-models-markup-HTML")
  magneticQED.onComponent((root) => {
    if (isPane(root.host)) follow(root)
    else for (const child of root.children) if (child.matches(".hint") && panes.has(child)) follow(child.shadowRoot)
  })

  let title = null
  addEventListener("magnetic-qed", ({detail}) => {
    if (title && detail.title !== title) magneticQED.announce(detail.title)
    title = detail.title
  })
}
