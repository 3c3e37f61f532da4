// The lessons' keys. A presenter's remote control sends Page Down and Page Up, or the arrows.
window.magneticQEDLessonKeys ??= (() => {
  const TURNS = {PageDown: "next", ArrowRight: "next", PageUp: "back", ArrowLeft: "back"}

  // Only what is on the screen has a view, so on other pages this finds nothing.
  function buttons(kind) {
    const views = Bokeh.index.query((view) => view.model.css_classes?.includes(`lesson-${kind}`))
    return [...views].map((view) => view.shadow_el.querySelector("button"))
  }

  addEventListener("keydown", (event) => {
    const target = event.composedPath()[0]
    if (event.ctrlKey || event.altKey || event.metaKey || event.shiftKey || event.repeat) return
    // The remote control must work after a slider has been dragged, too.
    const ownKeys = event.key.startsWith("Page") ? "textarea, option" : "input, textarea, select, option, [role=slider], .scroll"
    if (target.matches(ownKeys)) return
    const letter = event.key.length === 1 ? "abcdef".indexOf(event.key.toLowerCase()) : -1
    const button = event.key in TURNS ? buttons(TURNS[event.key])[0] : letter >= 0 && buttons("choice")[letter]
    if (button) {
      event.preventDefault()
      event.stopPropagation()
      magneticQED.takeTypedText()
      button.click()
    }
  }, true)

  const within = (event, kind) => event.composedPath().find((node) => node.classList?.contains(`lesson-${kind}`))
  const focusNext = () => buttons("next")[0]?.focus({preventScroll: true})

  // A choice leaves the page once it is made, and a lesson picked with the mouse is ready for the keys.
  addEventListener("click", (event) => {
    if (within(event, "choice") || (within(event, "menu") && event.composedPath()[0].matches("option"))) focusNext()
  }, true)

  // Bokeh makes a button anew when its label changes, which would drop the focus.
  const remade = new MutationObserver(() => document.activeElement === document.body && focusNext())
  addEventListener("click", (event) => {
    remade.disconnect()
    if (within(event, "turning") || within(event, "choice") || within(event, "menu")) {
      for (const button of [...buttons("next"), ...buttons("back")]) remade.observe(button.getRootNode(), {childList: true})
    }
  }, true)
  return true
})()
