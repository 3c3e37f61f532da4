// Tells other scripts when Bokeh has drawn or changed one of our components. Each has its own shadow root.
{
  const listeners = [], roots = new WeakMap(), views = new WeakMap()
  const WATCHED = {subtree: true, childList: true, attributeFilter: ["class", "disabled", "aria-valuenow"]}
  const observer = new MutationObserver((records) => new Set(records.map(({target}) => target.getRootNode())).forEach(visit))

  function visit(root) {
    if (!roots.has(root)) return // what changed has left the page since
    if (roots.get(root).isOurs) for (const listener of listeners) listener(root)
    for (const {shadowRoot} of root.querySelectorAll("*")) {
      if (shadowRoot && !roots.has(shadowRoot)) watch(shadowRoot, roots.get(root).isOurs || magneticQED.holdsOurs(shadowRoot.host))
    }
  }

  function watch(root, isOurs) {
    roots.set(root, {isOurs})
    observer.observe(root, WATCHED)
    visit(root)
  }

  // The listener gets the shadow root. What it changes there it hears of again, so it must come to rest.
  magneticQED.onComponent = (listener) => listeners.push(listener)

  magneticQED.viewOf = (host) => {
    if (!views.get(host)) views.set(host, Bokeh.index.query_one((view) => view.el === host))
    return views.get(host)
  }

  // The components of a class at or within one, in the order of the page.
  magneticQED.partsOf = function* partsOf(host, kind) {
    if (host.classList.contains(kind)) yield host
    else for (const child of host.shadowRoot?.children ?? []) yield* partsOf(child, kind)
  }

  magneticQED.textOf = (host) => {
    const parts = host?.shadowRoot.querySelectorAll(":host > :not(style, link)") ?? []
    return Array.from(parts, (part) => part.textContent).join(" ").trim()
  }

  magneticQED.setAttributes = (element, attributes) => {
    for (const [name, value] of Object.entries(attributes)) {
      if (value === null || value === "") element.removeAttribute(name)
      else if (element.getAttribute(name) !== String(value)) element.setAttribute(name, value)
    }
  }

  magneticQED.make = (tag, properties = {}, ...children) => {
    const element = Object.assign(document.createElement(tag), properties)
    element.append(...children)
    return element
  }

  setTimeout(magneticQED.whenReady, 0, () => watch(document, false))
}
