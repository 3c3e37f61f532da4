// The menu of pages. Its links are ordinary ones, which open in place unless a new tab is asked for.
{
  const lists = () => [...document.querySelectorAll("nav details")]
  const closeAll = (but) => lists().forEach((list) => list !== but && (list.open = false))

  addEventListener("magnetic-qed", ({detail: {page}}) => {
    for (const link of document.querySelectorAll("nav a")) link.ariaCurrent = link.dataset.page === page ? "page" : null
    for (const list of lists()) {
      const title = list.querySelector("[aria-current]")?.textContent ?? ""
      if (list.querySelector("b").textContent !== title) list.querySelector("b").textContent = title
    }
  })

  addEventListener("click", (event) => {
    const link = event.target.closest?.("a[data-page]"), list = event.target.closest?.("nav details")
    closeAll(link ? null : list)
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return
    event.preventDefault()
    list?.querySelector("summary").focus()
    magneticQED.ask("go", link.dataset.page)
  })

  addEventListener("focusin", ({target}) => closeAll(target.closest?.("nav details")))

  addEventListener("keydown", (event) => {
    const list = event.target.closest?.("nav details"), step = {ArrowDown: 1, ArrowUp: -1}[event.key]
    if (!list || !(step || (event.key === "Escape" && list.open))) return
    event.preventDefault()
    event.stopPropagation()
    list.open = Boolean(step)
    const stops = [...list.querySelectorAll("summary, a")]
    stops.at(step ? (stops.indexOf(event.target) + step) % stops.length : 0).focus()
  }, true)
}
