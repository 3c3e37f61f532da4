// A frame of `figures.js` in words and numbers: its summary, its values at a place, and a table of them.
{
  const MOST_SUMMED_UP = 8, ROWS = 20, MAP_STEPS = 8, MOST_POINTS = 400
  const isWithin = (share) => Math.abs(share - 0.5) <= 0.5 + 1e-9
  const evenShares = (steps) => Array.from({length: steps + 1}, (_, step) => step / steps)

  function pretty(value, digits = 4) {
    if (!Number.isFinite(value)) return Number.isNaN(value) ? "none" : "∞"
    const rounded = Number(value.toPrecision(digits)), isPlain = !rounded || (Math.abs(rounded) >= 1e-4 && Math.abs(rounded) < 1e4)
    const [mantissa, power] = (isPlain ? String(rounded) : rounded.toExponential()).split("e")
    const raised = (power ?? "").replace("+", "").replace(/./g, (sign) => "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"["-0123456789".indexOf(sign)])
    return mantissa.replace("-", "−") + (raised && `×10${raised}`)
  }

  // Going through a share leaves a rounding error where there was a 0.
  function textAt(axis, share, digits) {
    const value = axis.valueAt(share), isZero = value * axis.valueAt(share + 1e-12) <= 0 || value * axis.valueAt(share - 1e-12) <= 0
    return pretty(isZero && !axis.isLog ? 0 : value, digits)
  }

  // As many digits as tell a place from the next, however far the plot is zoomed.
  function placeOn(axis, share, resolution = 1e-4) {
    const value = axis.valueAt(share), step = Math.abs(axis.valueAt(share + resolution) - value)
    return textAt(axis, share, Math.min(Math.max(Math.ceil(Math.log10(Math.abs(value) / step)) + 1, 4), 12))
  }

  // A faint curve runs on under its valid part, and a pole is drawn as an arrowhead at a finite height.
  function valuesAt({curves, dots, y}, across) {
    const found = new Map()
    for (const {name, xs, ys} of curves) {
      let at = xs.indexOf(across), up = ys[at]
      if (at < 0) {
        at = xs.findIndex((x, i) => (x - across) * (xs[i + 1] - across) < 0)
        up = ys[at] + ((across - xs[at]) / (xs[at + 1] - xs[at])) * (ys[at + 1] - ys[at])
      }
      if (Number.isNaN(up)) continue
      const isPole = dots.some((dot) => dot.x === across && dot.y === up && dot.marker === "triangle" && dot.name.startsWith(`${name}:`))
      const number = xs[at] === across ? textAt(y, up, 4) : `≈ ${textAt(y, up, 3)}`
      found.delete(`${name} (outside its range)`)
      found.set(name, isPole ? "∞" : isWithin(up) ? number : up > 1 ? "above the frame" : "below the frame")
    }
    return found
  }

  const pen = document.createElement("canvas").getContext("2d")

  // A cell's value is that at its centre, so a place on a map of cells moves there.
  function cellAt(share, {low, high, count}) {
    const index = Math.min(Math.max(Math.floor((count * (share - low)) / (high - low)), 0), count - 1)
    return {index, share: low + ((index + 0.5) * (high - low)) / count}
  }

  function onMapAt({cells, areas}, x, y) {
    if (!cells) {
      const holds = (area) => pen.isPointInPath(new Path2D(magneticQED.pathOf(area, 1e3, 1e3)), 1 + 998 * x, 999 - 998 * y)
      return {x, y, text: areas.findLast(holds)?.name ?? "none"}
    }
    const column = cellAt(x, cells.across), row = cellAt(y, cells.up), value = cells.values[row.index * cells.across.count + column.index]
    return {x: column.share, y: row.share, text: Number.isNaN(value) ? "none" : `≈ ${pretty(value, 3)}`}
  }

  // Each once. The marks along a pinned curve say nothing that the curve does not.
  function namedPoints({dots, curves}) {
    const seen = new Set(["", ...curves.map(({name}) => name)])
    return dots.filter(({name}) => !seen.has(name) && seen.add(name))
  }

  const peaksOf = ({xs, ys}) => xs.filter((x, i) => isWithin(x) && ys[i] > ys[i - 1] && ys[i] > ys[i + 1])
  const ascending = (shares) => [...new Set(shares)].sort((a, b) => a - b)

  // The places at which the keys stop, in their order. Without an x axis, those are the points as they come.
  function stopsOf(frame) {
    const points = namedPoints(frame)
    if (!frame.x.label) return points.map(({x, y, name}, i) => ({x, y, name, along: i / points.length, isNotable: true}))
    const notable = new Set([...points.map(({x}) => x), ...frame.curves.flatMap(peaksOf)])
    const ticks = new Set(frame.curves.length ? [...frame.x.ticks.map(({at}) => at), ...frame.x.minorTicks] : [])
    const all = [...notable, ...ticks, ...frame.curves.flatMap(({xs}) => xs.filter(isWithin))]
    return ascending(all).map((x) => ({x, along: x, isNotable: notable.has(x), isRound: ticks.has(x)}))
  }

  function readingAt(frame, {x, y, name}) {
    if (name) return [name]
    const where = (axis, share) => `${axis.label} = ${placeOn(axis, share)}`
    if (frame.isMap) {
      const found = onMapAt(frame, x, y)
      return [where(frame.x, found.x), where(frame.y, found.y), `${frame.cells?.z.label ?? "Region"}: ${found.text}`]
    }
    const values = Array.from(valuesAt(frame, x), ([curve, value]) => `${curve}: ${value}`)
    return [where(frame.x, x), ...values, ...namedPoints(frame).filter((point) => point.x === x).map((point) => point.name)]
  }

  function courseOf(frame, {name, xs, ys}) {
    const shown = [...xs.keys()].filter((i) => isWithin(xs[i]) && !Number.isNaN(ys[i]))
    if (!shown.length) return []
    const [first, last] = [shown[0], shown.at(-1)], top = shown.reduce((best, i) => (ys[i] > ys[best] ? i : best))
    const at = (i) => `${valuesAt({...frame, curves: [{name, xs, ys}]}, xs[i]).get(name)} at ${placeOn(frame.x, xs[i], 1e-2)}`
    return `${name}: starts ${at(first)}, ${top === first || top === last ? "" : `is highest, ${at(top)}, `}ends ${at(last)}.`
  }

  function summaryOf(frame) {
    const {x, y, cells, radius, curves} = frame
    const axes = [["Across", x], ["Up", y], ["Colour", cells?.z]].filter(([, axis]) => axis?.label).map(([way, axis]) =>
      `${way}: ${axis.name} ${axis.label}, ${axis.isLog ? "logarithmic, " : ""}from ${textAt(axis, 0, 3)} to ${textAt(axis, 1, 3)}.`)
    const names = (parts, key) => [...new Set(parts.map((part) => part[key].trim()).filter(Boolean))].join(", ")
    const more = curves.length - MOST_SUMMED_UP, points = namedPoints(frame).length
    return [
      radius && `Polar plot. Radius: ${radius.name} ${radius.label}.`, ...axes,
      ...(frame.isMap ? [] : curves.slice(0, MOST_SUMMED_UP).flatMap((curve) => courseOf(frame, curve))),
      !frame.isMap && more > 0 && `And ${more} more curves.`,
      names(frame.areas, "name") && `Regions: ${names(frame.areas, "name")}.`,
      !radius && frame.labels.length && `Labels: ${names(frame.labels, "Label")}.`,
      points && `${points} named point${points > 1 ? "s" : ""}.`,
    ].filter(Boolean).join(" ")
  }

  // Each has a caption, and rows of which the first holds the headings.
  function tablesOf(frame) {
    const {x, y, cells, curves} = frame, points = namedPoints(frame), tables = []
    if (frame.isMap) {
      const [across, up] = ["x", "y"].map((axis) => ascending(evenShares(MAP_STEPS).map((share) => onMapAt(frame, share, share)[axis])))
      const rows = up.map((height) => [placeOn(y, height, 1e-2), ...across.map((share) => onMapAt(frame, share, height).text)])
      const headings = [y.label, ...across.map((share) => placeOn(x, share, 1e-2))]
      tables.push({caption: `${cells?.z.label ?? "Region"}, with ${x.label} across`, rows: [headings, ...rows]})
    } else if (curves.length) {
      const drawn = ascending(curves.flatMap(({xs}) => xs.filter(isWithin))), peaks = ascending(curves.flatMap(peaksOf)).slice(0, ROWS)
      const even = evenShares(ROWS).flatMap((share) => drawn.find((place) => place >= share - 1e-9) ?? drawn.slice(-1))
      const found = ascending([...even, ...peaks, ...x.ticks.map(({at}) => at)]).map((share) => [share, valuesAt(frame, share)])
      const names = [...new Set(found.flatMap(([, values]) => [...values.keys()]))]
      const rows = found.map(([share, values]) => [placeOn(x, share), ...names.map((name) => values.get(name) ?? "none")])
      tables.push({caption: `${y.label}, at even steps, at the ticks and at the first peaks`, rows: [[x.label, ...names], ...rows]})
    }
    const caption = points.length > MOST_POINTS ? `The first ${MOST_POINTS} of ${points.length} points` : "Points"
    if (points.length) tables.push({caption, rows: [["Point"], ...points.slice(0, MOST_POINTS).map(({name}) => [name])]})
    return tables
  }

  magneticQED.readings = {stopsOf, readingAt, summaryOf, tablesOf}
}
