// The frames of `figures.js` as one SVG for paper. Bokeh's canvas has the window's size, resolution and theme,
// and a browser that is about to print does not wait for it, or for the server, to draw again.
{
  const LEFT = 68, RIGHT = 18, COLOUR_BAR = 92, TOP = 8, FOOT = 46, GAP = 10 // pixels, in which type has 12
  const LETTER = 6.8, TICK_ROOM = 15
  const MARKERS = { // Bokeh's, for a radius of 1
    circle: "M-1 0A1 1 0 0 0 1 0A1 1 0 0 0-1 0", square: "M-1-1H1V1H-1Z", diamond: "M0-1L.67 0L0 1L-.67 0Z", dash: "M-1 0H1",
    triangle: "M-1 .58H1L0-1.15Z", inverted_triangle: "M-1-.58H1L0 1.15Z",
  }
  const clamp = (value, [least, most]) => Math.min(Math.max(value, least), most)

  function svg(tag, attributes, ...children) {
    const element = document.createElementNS("http://www.w3.org/2000/svg", tag)
    magneticQED.setAttributes(element, attributes)
    for (const child of children.flat()) element.append(child)
    return element
  }

  const text = (words, x, y, anchor, more) => svg("text", {x, y, dy: "0.35em", "text-anchor": anchor, ...more}, words)

  // Centred on a place, and shrunk if it is longer than its axis. MathJax measures in thousandths of an em.
  function title(typeset, {tex}, x, y, room, turn) {
    if (!tex) return []
    const formula = typeset(tex), {width, height} = formula.viewBox.baseVal, scale = Math.min(15 / 1000, room / width)
    magneticQED.setAttributes(formula, {x: (-width * scale) / 2, y: (-height * scale) / 2, width: width * scale, height: height * scale})
    return svg("g", {transform: `translate(${x} ${y}) rotate(${turn})`}, formula)
  }

  // They were chosen for the window. Where the paper has less room, every second or third is labelled.
  function labelled(ticks, length, roomFor) {
    const sorted = ticks.toSorted((a, b) => a.at - b.at)
    for (let stride = 1; ; stride++) {
      const kept = sorted.filter((_, i) => i % stride === 0)
      if (kept.every((tick, i) => !i || (tick.at - kept[i - 1].at) * length >= (roomFor(tick) + roomFor(kept[i - 1])) / 2)) return kept
    }
  }

  function axes({x, y}, width, height, typeset) {
    const marks = (axis, mark) => [...axis.ticks.map(({at}) => mark(at, 6)), ...axis.minorTicks.map((at) => mark(at, 3))].join("")
    const across = x.label && marks(x, (at, size) => `M${at * width} ${height}v${-size}`)
    const up = y.label && marks(y, (at, size) => `M0 ${(1 - at) * height}h${size}`)
    return [
      svg("path", {d: `M0 0H${width}V${height}H0Z${across}${up}`, fill: "none", stroke: "currentColor"}),
      ...labelled(x.label ? x.ticks : [], width, (tick) => LETTER * tick.text.length + 4).map((tick) => text(tick.text, tick.at * width, height + 12, "middle")),
      ...labelled(y.label ? y.ticks : [], height, () => TICK_ROOM).map((tick) => text(tick.text, -6, (1 - tick.at) * height, "end")),
      title(typeset, x, width / 2, height + 33, width, 0), title(typeset, y, 12 - LEFT, height / 2, height, -90),
    ].flat()
  }

  // Its first row is the lowest.
  function picture(rgba, columns, left, right, foot, top) {
    const canvas = magneticQED.make("canvas", {width: columns, height: rgba.length / 4 / columns})
    canvas.getContext("2d").putImageData(new ImageData(new Uint8ClampedArray(rgba), columns), 0, 0)
    const place = {width: right - left, height: foot - top, transform: `translate(${left} ${foot}) scale(1 -1)`}
    return svg("image", {href: canvas.toDataURL(), preserveAspectRatio: "none", ...place})
  }

  function map({values, mapper, across, up}, width, height) {
    return picture(mapper.rgba_mapper.v_compute(values), across.count, across.low * width, across.high * width, (1 - up.low) * height, (1 - up.high) * height)
  }

  function colourBar({z, mapper}, width, height, typeset) {
    const colours = mapper.rgba_mapper.v_compute(Float64Array.from({length: 256}, (_, i) => z.valueAt((i + 0.5) / 256)))
    const ticks = labelled(z.ticks, height, () => TICK_ROOM).map((tick) => text(tick.text, width + 46, (1 - tick.at) * height, "start"))
    return [picture(colours, 1, width + 31, width + 41, height, 0), ...ticks, title(typeset, z, width + 17, height / 2, height, -90)].flat()
  }

  // On less room than the window's, one that would cover another moves down if it hangs from above, or is left out.
  function labels(frame, width, height) {
    const taken = [], isShrunk = width < frame.width / frame.zoom || height < frame.height / frame.zoom
    return frame.labels.flatMap(({x, y, Label: words, colour, backing, size, align, baseline}) => {
      const type = parseFloat(size) / frame.zoom, box = {width: (words.length * LETTER * type) / 12, height: type + 1}
      box.x = clamp(x * width - box.width * {left: 0, center: 0.5, right: 1}[align], [1, width - box.width - 1])
      box.y = clamp((1 - y) * height - box.height * {top: 0, middle: 0.5, bottom: 1}[baseline], [1, height - box.height - 1])
      const covers = (other) => box.x < other.x + other.width + 1 && other.x < box.x + box.width + 1 && Math.abs(box.y - other.y) < type - 2
      for (let rows = 0; isShrunk && baseline === "top" && rows < 3 && taken.some(covers); rows++) box.y += box.height
      if (isShrunk && taken.some(covers)) return []
      taken.push(box)
      return [svg("rect", {...box, rx: 3, fill: backing}), text(words, box.x + box.width / 2, box.y + box.height / 2, "middle", {fill: colour, "font-size": type})]
    })
  }

  function contents(frame, width, height) {
    const {cells, zoom} = frame, path = (line) => magneticQED.pathOf(line, width, height)
    const dashes = (dash) => (typeof dash === "string" && dash !== "solid" ? dash.split(" ").map((part) => part / zoom).join(" ") : null)
    return [
      cells ? map(cells, width, height) : [],
      ...frame.areas.map((area) => svg("path", {d: path(area), fill: area.fill, stroke: area.edge})),
      ...[...frame.guides, ...frame.curves].map((line) => svg("path", {
        d: path(line), fill: "none", stroke: line.colour, opacity: line.alpha, "stroke-width": line.width / zoom,
        "stroke-dasharray": dashes(line.dash), "stroke-linejoin": "round",
      })),
      ...frame.dots.filter(({alpha}) => alpha).map((dot) => svg("path", {
        d: MARKERS[dot.marker], fill: dot.fill, stroke: dot.colour, opacity: dot.alpha, "stroke-width": (2 * zoom) / dot.size,
        transform: `translate(${dot.x * width} ${(1 - dot.y) * height}) rotate(${(-dot.turn * 180) / Math.PI}) scale(${dot.size / zoom / 2})`,
      })),
      ...labels(frame, width, height),
    ].flat()
  }

  // The frames keep their size on the screen as far as `widths` and `heights` allow, since their ticks and labels
  // were placed for it. One that is drawn to scale keeps its shape. `typeset` turns TeX to SVG.
  magneticQED.printedFigure = (frames, widths, heights, typeset) => {
    const [first] = frames, tall = frames.reduce((sum, frame) => sum + frame.height / frame.zoom, 0)
    const room = clamp(first.width / first.zoom, widths), high = clamp(tall, [heights[0], heights[1] + 110 * (frames.length - 1)])
    const {isToScale} = first, mustFitAcross = isToScale && !first.radius // a polar plot's sides are blank
    const scale = Math.min(high / tall, mustFitAcross ? (room * first.zoom) / first.width : Infinity)
    const width = isToScale ? (scale * first.width) / first.zoom : room
    let foot = TOP - GAP
    const parts = frames.map((frame) => {
      const height = (scale * frame.height) / frame.zoom, top = foot + GAP
      foot = top + height
      return svg("g", {transform: `translate(${LEFT + (room - width) / 2} ${top})`},
        svg("svg", {width, height}, contents(frame, width, height)),
        frame.radius ? [] : axes(frame, width, height, typeset),
        frame.cells ? colourBar(frame.cells, width, height, typeset) : [])
    })
    const sides = [LEFT + room + (first.cells ? COLOUR_BAR : RIGHT), foot + (first.x.label ? FOOT : GAP)]
    return svg("svg", {class: "frames", viewBox: `0 0 ${sides.join(" ")}`, fill: "currentColor", "font-size": 12}, parts)
  }
}
