// The markup was escaped by the server.
export function render({model, el}) {
  const focused = () => el.getRootNode().activeElement?.dataset
  function show() {
    const before = focused()
    el.innerHTML = model.markup
    for (const button of before ? el.querySelectorAll("[data-do]") : []) {
      if (button.dataset.do === before.do && button.dataset.value === before.value) button.focus({preventScroll: true})
    }
  }
  el.addEventListener("click", ({target}) => {
    const button = target.closest("[data-do]")
    if (button) model.send_msg([button.dataset.do, button.dataset.value])
  })
  model.on("markup", show)
  show()
}
