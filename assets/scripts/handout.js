// What the browser prints in place of the page: its words and whole plots, with their settings and no controls.
{
  const {describedIn, framesOf, make, partsOf, viewOf} = magneticQED
  const LEFT_OUT = ".hidden, .covered, .tools, .drawer, .status, .when-enlarged, .lesson-keys"
  const UNWANTED_MARKUP = "li:has([aria-pressed=false]), .lead, .unpin, details:not([open]), .lesson-form :is(button, small, legend, label:has([type=file]))"
  // The least and the most width and height of a frame, in pixels of which a sheet has about 700 across.
  const SIZES = {whole: [[600, 800], [280, 360]], half: [[260, 330], [180, 230]]}

  function figureOf(card) {
    const frames = framesOf(card), [title] = partsOf(card, "title"), {MathJax} = viewOf(title).provider
    const typeset = (tex) => MathJax.tex2svg(tex).firstChild
    return frames.length ? magneticQED.printedFigure(frames, ...SIZES[card.matches(".side") ? "half" : "whole"], typeset) : []
  }

  function cardOf(card) {
    const {settings} = describedIn(card), [body] = partsOf(card, "body")
    const stated = make("p", {className: "settings"}, ...settings.map((setting) => make("span", {}, setting)))
    const unfinished = viewOf(body).model.tags.includes("busy") ? [make("p", {role: "note"}, "This plot was still being computed.")] : []
    const [heading, ...parts] = partsIn(card, card)
    return make("figure", {className: card.className}, heading, stated, ...parts, ...unfinished)
  }

  function markupOf(host) {
    const parts = host.shadowRoot.querySelectorAll(":host > :not(style, link)")
    const copy = make("div", {className: host.className}, ...Array.from(parts, (part) => part.cloneNode(true)))
    for (const unwanted of copy.querySelectorAll(UNWANTED_MARKUP)) unwanted.remove()
    for (const input of copy.querySelectorAll("input")) {
      input.replaceWith(input.type === "radio" ? (input.checked ? "☒ " : "☐ ") : make("span", {className: "typed"}, input.value))
    }
    return copy
  }

  // Of a widget, only what a reader needs: where we are, and the answers to choose from.
  function choiceIn(host) {
    const root = host.shadowRoot, chosen = root.querySelector("option:checked, .bk-btn-group:has(button + button) .bk-active")
    if (chosen) return make("p", {className: "chosen"}, `${host.matches(".lesson-steps") ? "Step " : ""}${chosen.textContent}`)
    return host.matches(".lesson-choice") ? make("p", {className: "choice"}, root.querySelector("button").textContent) : []
  }

  function partsIn({shadowRoot}, card) {
    return [...shadowRoot.children].filter((host) => host.shadowRoot && !host.matches(LEFT_OUT) && viewOf(host)?.model.visible).flatMap((host) => {
      if (host.matches(".card")) return cardOf(host)
      if (host.matches(".frames")) return figureOf(card)
      if (host.matches(".bk-panel-models-markup-HTML, .legend, .lesson-form")) return markupOf(host)
      return viewOf(host).model.children ? partsIn(host, card) : choiceIn(host)
    })
  }

  // Paper is white in both themes.
  function useLightInks(handout, cards) {
    const inks = Object.assign({}, ...cards.map((card) => describedIn(card).inks))
    for (const name of ["fill", "stroke", "color"]) {
      for (const part of handout.querySelectorAll(`[${name}]`)) part.setAttribute(name, inks[part.getAttribute(name)] ?? part.getAttribute(name))
    }
  }

  const remove = () => document.getElementById("handout")?.remove()

  addEventListener("afterprint", remove)
  addEventListener("beforeprint", () => {
    const screen = document.querySelector("main [data-root-id] > *")
    remove()
    if (!screen?.shadowRoot) return
    const handout = make("article", {id: "handout"}, make("p", {className: "page"}, document.title), ...partsIn(screen))
    useLightInks(handout, [...partsOf(screen, "card")])
    document.body.append(handout)
  })
}
