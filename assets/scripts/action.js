(event, id) => {
  const button = event.target.closest("[data-do]")
  if (!button) return
  const root = button.getRootNode(), {do: name, value} = button.dataset
  for (const page of Bokeh.documents) page.get_model_by_id(id)?.setv({tags: [JSON.stringify([name, value, Math.random()])]})
  /* The answer replaces the button, and with it the focus. */
  new MutationObserver((_, observer) => {
    if (button.isConnected) return
    observer.disconnect()
    Array.from(root.querySelectorAll("[data-do]")).find((each) => each.dataset.value === value)?.focus({preventScroll: true})
  }).observe(root, {childList: true, subtree: true})
}
