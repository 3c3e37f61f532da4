// The names, values and states that Bokeh's widgets do not give a screen reader.
{
  const {setAttributes, textOf, viewOf} = magneticQED
  const GROUPS = {"of-page": "Views", "lesson-steps": "Steps", contents: "Contents"}
  const decimal = new Intl.NumberFormat("en", {useGrouping: false, maximumSignificantDigits: 10})
  const followed = new WeakSet()

  // The server tags a slider with its value in the units shown. The slider keeps putting its position back.
  function nameSlider(root) {
    const view = viewOf(root.host), handle = root.querySelector("[role=slider]")
    if (!view || !handle) return
    if (!followed.has(view)) (followed.add(view), view.on_change(view.model.properties.tags, () => nameSlider(root)))
    const [name, text, ...numbers] = view.model.tags, [now, min, max] = numbers.map(decimal.format)
    if (!name) return
    setAttributes(handle, {"aria-label": name, "aria-valuetext": text, "aria-valuenow": now, "aria-valuemin": min, "aria-valuemax": max})
    setAttributes(handle, {"aria-disabled": view.model.disabled || null, tabindex: view.model.disabled ? -1 : 0})
  }

  function showStates(root) {
    const state = root.host.matches(".opens, .fold-head") ? "aria-expanded" : "aria-pressed"
    for (const button of root.querySelectorAll("button")) setAttributes(button, {[state]: button.matches(".bk-active")})
  }

  function nameGroup({host}) {
    setAttributes(host, {role: "group", "aria-label": GROUPS[[...host.classList].find((kind) => kind in GROUPS)] ?? null})
  }

  // The line under a control explains each of its widgets. An id does not reach into another shadow root.
  function explainControl(root) {
    const hint = root.querySelector(".hint")
    for (const {shadowRoot} of hint ? root.children : []) {
      const input = shadowRoot?.querySelector("input, select, [role=slider]")
      if (!input) continue
      setAttributes(input, {"aria-description": textOf(hint)})
      if (input.type === "text") setAttributes(input, {"aria-invalid": hint.matches(".error") || null})
    }
  }

  // A card or a drawer takes the name of its heading, which tells one plot's buttons from the next one's.
  function nameAfterTitle({host: title}) {
    const holder = title.getRootNode().host?.getRootNode().host
    if (!holder?.matches(".card, .drawer")) return
    setAttributes(holder, {role: holder.matches(".card") ? "group" : "dialog", "aria-label": textOf(title)})
  }

  // "Spin" under "Electron" is another control than "Spin" under "Positron".
  function nameAfterHeading({host: heading}) {
    const root = heading.getRootNode()
    if (root.querySelector("div") === heading) setAttributes(root.host, {role: "group", "aria-label": textOf(heading)})
  }

  // MathJax draws outlines. Their characters and the tree that they hang in give the formula as a line of text.
  function spelled(node) {
    if (node.dataset.c) return String.fromCodePoint(parseInt(node.dataset.c, 16)).normalize("NFKC")
    if (node.matches("text")) return node.textContent
    const parts = Array.from(node.querySelectorAll(":scope > :not(defs, rect)"), spelled)
    const [first, second, third] = parts.map((part) => ([...part].length > 1 ? `(${part})` : part))
    switch (node.dataset.mmlNode) {
      case "mfrac": return ` ${first}/${second} `
      case "msqrt": return `√${first}`
      case "msup": return `${parts[0]}${second === "′" ? "" : "^"}${second}`
      case "msub": case "munder": return `${parts[0]}_${second} `
      case "msubsup": return `${parts[0]}_${third}^${second} ` // drawn in this order
      case "munderover": return `${parts[0]}_${second}^${third} `
      default: return parts.join("")
    }
  }

  function nameMarkup(root) {
    for (const bar of root.querySelectorAll("progress")) bar.ariaLabel = "Progress"
    for (const formula of root.querySelectorAll("mjx-container > svg:not([aria-label])")) formula.ariaLabel = spelled(formula).trim()
  }

  // A figure's canvas and tools need a pointer. `reader.js` and the Axes drawer stand in for them.
  function skipFigure(root) {
    setAttributes(root.host, {"aria-hidden": true})
    for (const part of root.querySelectorAll("[tabindex]")) part.tabIndex = -1
  }

  const BY_KIND = [
    [".bk-Slider", nameSlider],
    [".bk-Toggle, [class*=RadioButtonGroup]", showStates],
    ["[class*=RadioButtonGroup]", nameGroup],
    [".bk-Canvas, .bk-Toolbar", skipFigure],
    [".title", nameAfterTitle],
    [".group, .fold-head", nameAfterHeading],
    [".bk-panel-models-markup-HTML", nameMarkup],
    [".control", explainControl],
    [".hint, .field, .bk-Slider", ({host}) => host.getRootNode().host?.matches(".control") && explainControl(host.getRootNode())],
  ]
  magneticQED.onComponent((root) => BY_KIND.forEach(([kinds, name]) => root.host.matches(kinds) && name(root)))
}
