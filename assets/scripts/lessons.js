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
    if (target.matches("input, textarea, select, [role=slider], .scroll")) return
    const letter = event.key.length === 1 ? "abcdef".indexOf(event.key.toLowerCase()) : -1
    const button = event.key in TURNS ? buttons(TURNS[event.key])[0] : letter >= 0 && buttons("choice")[letter]
    if (button) {
      event.preventDefault()
      button.click()
    }
  })

  // A choice leaves the page once it is made: the focus moves on to "Next". And the menu of lessons
  // gives the keys back once a lesson is picked with the mouse.
  addEventListener("click", (event) => {
    const within = (name) => event.composedPath().some((node) => node.classList?.contains(name))
    const picked = within("lesson-menu") && event.composedPath()[0].matches("option")
    if (within("lesson-choice") || picked) buttons("next")[0].focus({preventScroll: true})
  })
  return true
})()
