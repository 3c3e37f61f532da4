// Puts a button over each frame, for those without a mouse or without sight. It carries the plot's summary,
// its arrow keys move a cursor that reads values, and pressing it opens a table of the numbers.
{
  const {framesOf, make, partsOf, setAttributes, textOf} = magneticQED
  const {readingAt, stopsOf, summaryOf, tablesOf} = magneticQED.readings
  const STEP = 1 / 50, FINE_STEP = 1 / 500, UNTIL_STEADY = 300 // shares of an axis; milliseconds
  const KEYS = "The arrow keys read values, and Enter lists them."
  const cards = new Set(), readers = new WeakMap()

  function alongCurves(stops, {along}, {key, shiftKey}) {
    const sign = key === "ArrowRight" || key === "ArrowUp" ? 1 : -1
    const ahead = (sign > 0 ? stops : stops.toReversed()).filter((stop) => sign * (stop.along - along) > 0)
    if (key === "Home" || key === "End") return stops.at(key === "Home" ? 0 : -1)
    if (key === "ArrowUp" || key === "ArrowDown") return ahead.find((stop) => stop.isNotable)
    return shiftKey ? ahead[0] : (ahead.find((stop) => stop.isRound || Math.abs(stop.along - along) >= STEP) ?? ahead.at(-1))
  }

  // By one cell at least.
  function overMap(cells, {x = 0.5, y = 0.5}, {key, shiftKey}) {
    const [across, up] = {ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1], Home: [-1e3, 0], End: [1e3, 0]}[key]
    const step = (side) => Math.max(shiftKey ? FINE_STEP : STEP, side ? (side.high - side.low) / side.count : 0)
    const within = (share) => Math.min(Math.max(share, 0), 1)
    return {x: within(x + across * step(cells?.across)), y: within(y + up * step(cells?.up)), along: x}
  }

  function table({caption, rows: [headings, ...rows]}) {
    const line = (cells, scope) => make("tr", {}, ...cells.map((text, i) => (scope === "col" || !i ? make("th", {scope}, text) : make("td", {}, text))))
    return make("table", {}, make("caption", {}, caption), line(headings, "col"), ...rows.map((cells) => line(cells, "row")))
  }

  class Reader {
    place = {along: -1}
    button = make("button", {type: "button", ariaRoleDescription: "plot", onclick: () => this.list()})
    cursor = make("div", {className: "cursor", hidden: true})
    reading = make("p", {ariaHidden: true}, KEYS)
    // The role makes a screen reader pass the arrow keys on.
    el = make("div", {className: "reader", role: "application"}, this.button, this.cursor, this.reading)

    show(card, frame, name) {
      Object.assign(this, {card, frame})
      setAttributes(this.button, {"aria-label": name, "aria-description": `${summaryOf(frame)} ${KEYS}`, "aria-haspopup": "dialog"})
      if (this.el.parentNode !== frame.host.shadowRoot) frame.host.shadowRoot.append(this.el)
      if (this.cursor.hidden) return
      const nearest = (best, stop) => (Math.abs(stop.along - this.place.along) < Math.abs(best.along - this.place.along) ? stop : best)
      const stops = frame.isMap ? [this.place] : stopsOf(frame)
      if (stops.length) this.read(stops.reduce(nearest))
    }

    press(event) {
      const {frame, place} = this
      const lines = this.read((frame.isMap ? overMap(frame.cells, place, event) : alongCurves(stopsOf(frame), place, event)) ?? place)
      magneticQED.announce(lines.join("; "))
    }

    read(place) {
      if (place.x === undefined) return ["There is nothing to read."]
      const {left, top, width, height} = this.frame.view.frame.bbox, lines = readingAt(this.frame, place)
      const isLine = place.y === undefined
      this.place = place
      this.cursor.hidden = false
      this.cursor.classList.toggle("line", isLine)
      this.cursor.style.cssText = `left: ${left + place.x * width}px; top: ${top + (isLine ? 0 : 1 - place.y) * height}px; --height: ${height}px`
      this.reading.classList.toggle("left", place.x > 0.5)
      this.reading.style.maxWidth = `${Math.max(place.x, 1 - place.x) * width - 34}px`
      this.reading.textContent = lines.join("\n")
      return lines
    }

    list() {
      const {settings} = magneticQED.describedIn(this.card), name = this.button.ariaLabel
      const close = make("button", {type: "button", onclick: () => dialog.close()}, "Close")
      const words = [summaryOf(this.frame), settings.join("; "), "These are the points as drawn. ≈ marks a value read between them. Export has all the digits."]
      const body = make("div", {tabIndex: 0}, ...words.map((text) => make("p", {}, text)), ...tablesOf(this.frame).map(table))
      const dialog = make("dialog", {ariaLabel: name, onclose: () => dialog.remove()}, make("div", {className: "head"}, make("h2", {}, name), close), body)
      this.el.after(dialog)
      dialog.showModal()
    }
  }

  function refresh() {
    clearTimeout(timer)
    timer = null
    for (const card of cards) {
      if (!card.isConnected) cards.delete(card)
      const frames = card.isConnected ? framesOf(card) : [], [title] = partsOf(card, "title")
      frames.forEach((frame, index) => {
        if (!readers.has(frame.host)) readers.set(frame.host, new Reader())
        readers.get(frame.host).show(card, frame, `Plot: ${textOf(title)}${frames[1] ? `, panel ${index + 1} of ${frames.length}` : ""}`)
      })
    }
  }

  // Not while the curves move: a drag has better uses for the time.
  let timer = null
  const refreshSoon = () => (clearTimeout(timer), (timer = setTimeout(refresh, UNTIL_STEADY)))

  magneticQED.onComponent(({host}) => {
    if (host.matches(".card")) cards.add(host)
    if (host.matches(".card, .bk-Canvas")) refreshSoon()
  })
  magneticQED.whenReady((page) => page.on_change((change) => {
    if ((change.events ?? [change]).some(({attr}) => ["data", "tags", "start", "end"].includes(attr))) refreshSoon()
  }))

  // Before the lessons' keys, which would turn the page under a reader or a table.
  addEventListener("keydown", (event) => {
    const path = event.composedPath(), reader = path.map((node) => readers.get(node)).find(Boolean)
    if (!reader || event.ctrlKey || event.metaKey || event.altKey) return
    if (path.some((node) => node.localName === "dialog")) return event.stopImmediatePropagation()
    if (path[0] !== reader.button || !/^(Arrow|Home|End)/.test(event.key)) return
    event.preventDefault()
    event.stopImmediatePropagation()
    if (timer) refresh()
    reader.press(event)
  }, true)
}
