// The lessons' keys. A presenter's remote control sends Page Down and Page Up, or the arrows.
window.magneticQEDLessonKeys ??= (() => {
  const TURNS = {PageDown: "next", ArrowRight: "next", PageUp: "back", ArrowLeft: "back"}

  // Only what is on the screen has a view, so on other pages this finds nothing.
  function buttons(kind, selector = "button") {
    const views = Bokeh.index.query((view) => view.model.css_classes?.includes(`lesson-${kind}`))
    return [...views].flatMap((view) => [...view.shadow_el.querySelectorAll(selector)])
  }

  addEventListener("keydown", (event) => {
    const target = event.composedPath()[0]
    if (event.ctrlKey || event.altKey || event.metaKey || event.shiftKey || event.repeat) return
    // The remote control must work after a slider has been dragged, too.
    const ownKeys = event.key.startsWith("Page") ? "textarea, option" : "input, textarea, select, option, [role=slider], .scroll"
    const letter = event.key.length === 1 ? "abcdef".indexOf(event.key.toLowerCase()) : -1
    if (target.matches(ownKeys) && !(letter >= 0 && target.type === "radio")) return
    const choices = () => [...buttons("choice"), ...buttons("field", "[type=radio]")]
    const button = event.key in TURNS ? buttons(TURNS[event.key])[0] : letter >= 0 && choices()[letter]
    if (button) {
      event.preventDefault()
      event.stopPropagation()
      magneticQED.takeTypedText()
      button.click()
      if (button.type === "radio") button.focus()
      else if (document.activeElement === document.body) focusNext()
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
  const keepFocus = () => [...buttons("next"), ...buttons("back")].forEach((button) => remade.observe(button.getRootNode(), {childList: true}))
  addEventListener("click", (event) => {
    remade.disconnect()
    if (within(event, "turning") || within(event, "choice") || within(event, "menu")) keepFocus()
  }, true)
  addEventListener("lesson-field-gone", () => (focusNext(), keepFocus()))
  return true
})()
