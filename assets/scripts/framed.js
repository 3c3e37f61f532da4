// In another site's frame, says which permission is missing: the browser itself would just do nothing.
if (window !== top) {
  const {make} = magneticQED
  const UNTIL_REFUSED = 500 // milliseconds

  function missing(what, permission, address = location.href) {
    const banner = document.getElementById("forbidden")
    const box = make("input", {value: address, readOnly: true, ariaLabel: "Address", onfocus: () => box.select()})
    const dismiss = make("button", {type: "button", ariaLabel: "Dismiss", onclick: () => (banner.hidden = true)}, "×")
    const words = `${what} this frame's sandbox lacks ${permission}. Ask the site's owner to add it, or open this address in a new tab:`
    banner.replaceChildren(make("div", {}, words, box), dismiss)
    banner.hidden = false
  }

  // A frame cannot ask what it may do. It can only notice that an action's first event stays away.
  function unlessHeard(target, type, complain) {
    const timer = setTimeout(complain, UNTIL_REFUSED)
    target?.addEventListener(type, () => clearTimeout(timer), {once: true})
  }

  // The server refuses a page without an origin, since any site can pose as one.
  if (window.origin === "null") {
    const address = location.href
    document.documentElement.toggleAttribute("data-no-origin")
    addEventListener("DOMContentLoaded", () => missing("The plots cannot be shown, because", "allow-same-origin", address))
  }

  addEventListener("click", (event) => {
    const link = event.composedPath().find((node) => node.localName === "a" && node.href)
    if (link?.download) unlessHeard(window.navigation, "navigate", () => missing("If no file was saved,", "allow-downloads"))
    if (link?.target !== "_blank") return
    event.preventDefault()
    const opened = open(link.href)
    if (opened) opened.opener = null
    else missing("The link cannot be opened, because", "allow-popups", link.href)
  })

  // The browser's own Print would take the site around the frame, and only as much of us as is in view.
  addEventListener("keydown", (event) => {
    if (event.key !== "p" || !(event.ctrlKey || event.metaKey)) return
    event.preventDefault()
    unlessHeard(window, "beforeprint", () => missing("The page cannot be printed, because", "allow-modals"))
    print()
  })
}
