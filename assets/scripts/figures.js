// What a card's figures show, read from their columns and from the description that the server tags it with.
{
  const {partsOf, viewOf} = magneticQED

  // A share is how far along an axis a number lies: 0 at one end, 1 at the other. An asinh axis holds asinh(x/knee).
  function axisOf(described, low, high, isLog, guide) {
    const flat = isLog ? Math.log : (number) => number, start = flat(low), length = flat(high) - start
    const trueValue = (number) => (described.knee ? described.knee * Math.sinh(number) : number)
    const share = (number) => (flat(number) - start) / length
    return {
      ...described, isLog, share,
      valueAt: (part) => trueValue(isLog ? Math.exp(start + part * length) : start + part * length),
      tex: (guide.axis_label ?? guide.title ?? "").replaceAll("$$", ""),
      ticks: Array.from(guide.major_label_overrides, ([at, text]) => ({at: share(Number(at)), text})),
      minorTicks: Array.from(guide.ticker.minor_ticks, share),
    }
  }

  // With the columns of the glyph's x and y under those names, whatever their dimensions are called.
  function rowsOf(figure, layer) {
    const {glyph, data_source: source} = figure.renderers.find(({name}) => name === layer) ?? {}
    const fields = Object.fromEntries(source?.columns().map((name) => [name, name]) ?? [])
    for (const axis of ["x", "y"]) if (glyph?.[axis]?.field) fields[axis] = glyph[axis].field
    const columns = Object.entries(fields).map(([name, field]) => [name, source.get_column(field)])
    return Array.from(columns[0]?.[1] ?? [], (_, row) => Object.fromEntries(columns.map(([name, column]) => [name, column[row]])))
  }

  function cellsOf(figure, described, x, y) {
    const [cells] = rowsOf(figure, "cells"), [bar] = figure.right, mapper = bar.color_mapper
    const [rows, columns] = cells.image.shape
    return {
      values: cells.image, mapper,
      z: axisOf(described, mapper.low, mapper.high, mapper.type === "LogColorMapper", bar),
      across: {low: x.share(cells.x), high: x.share(cells.x + cells.dw), count: columns},
      up: {low: y.share(cells.y), high: y.share(cells.y + cells.dh), count: rows},
    }
  }

  // All places are in shares of the frame.
  function drawnIn(view, described) {
    const figure = view.model, [x, y] = [["x", figure.below[0]], ["y", figure.left[0]]].map(([axis, guide]) => {
      const {start, end} = figure[`${axis}_range`]
      return axisOf(described[axis], start, end, figure[`${axis}_scale`].type === "LogScale", guide)
    })
    const line = (row, xs = row.xs, ys = row.ys) => ({...row, xs: Array.from(xs, x.share), ys: Array.from(ys, y.share)})
    const points = (layer) => rowsOf(figure, layer).map((row) => ({...row, x: x.share(row.x), y: y.share(row.y)}))
    const isWithin = (point) => Math.max(Math.abs(point.x - 0.5), Math.abs(point.y - 0.5)) <= 0.5 + 1e-9
    const [width, height] = figure.tags, zoom = parseFloat(figure.left[0].major_label_text_font_size) / 12
    return {
      view, x, y, width, height, zoom, radius: described.radius, isMap: described.is_map, isToScale: described.is_to_scale,
      cells: described.z && figure.right.length ? cellsOf(figure, described.z, x, y) : null,
      areas: rowsOf(figure, "areas").map((row) => line(row, row.xs[0][0], row.ys[0][0])),
      guides: rowsOf(figure, "guides").map((row) => line(row)),
      curves: rowsOf(figure, "curves").filter(({name}) => name).map((row) => line(row)),
      dots: points("dots").filter(isWithin),
      labels: points("labels").filter(isWithin),
    }
  }

  magneticQED.describedIn = (card) => JSON.parse(viewOf(card)?.model.tags[0] ?? '{"settings": [], "frames": [], "inks": {}}')

  // Those that are drawn, from the top. `host` is the frame's element.
  magneticQED.framesOf = (card) => {
    const {frames} = magneticQED.describedIn(card)
    return [...partsOf(card, "frame")].flatMap((host, index) => {
      const view = viewOf(host)?.views.query_one(({model}) => model.renderers && model.x_range)
      return view && frames[index] ? [{host, ...drawnIn(view, frames[index])}] : []
    })
  }

  // The path of a line, broken where it has no number, in a box of these sides.
  magneticQED.pathOf = ({xs, ys}, width, height) => xs.map((x, i) => {
    const isKnown = (index) => Number.isFinite(xs[index] + ys[index])
    return isKnown(i) ? `${isKnown(i - 1) ? "L" : "M"}${(x * width).toFixed(2)} ${((1 - ys[i]) * height).toFixed(2)}` : ""
  }).join("")
}
