// A finger cannot hover, and is wider than a line: a tap moves a pointer to the nearest point of a plot.
export default ({curves, dots}, {origin: figure, sx, sy}) => {
  if (!matchMedia("(any-pointer: coarse)").matches) return
  const REACH = 24
  const view = Bokeh.index.find_one(figure), {x_scale, y_scale} = view.frame
  let nearest = {distance: REACH, sx, sy}

  function consider(x, y) {
    const distance = Math.hypot(x - sx, y - sy)
    if (distance < nearest.distance) nearest = {distance, sx: x, sy: y}
  }

  const pixels = (xs, ys) => Array.from(xs, (x, i) => [x_scale.compute(x), y_scale.compute(ys[i])])
  const column = (layer, name) => layer.data_source.get_column(layer.glyph[name].field)
  for (const [x, y] of pixels(column(dots, "x"), column(dots, "y"))) consider(x, y)
  Array.from(column(curves, "xs")).forEach((xs, line) => {
    const points = pixels(xs, column(curves, "ys")[line])
    points.slice(1).forEach(([x1, y1], i) => {
      const [x0, y0] = points[i], dx = x1 - x0, dy = y1 - y0
      const share = Math.min(Math.max(((sx - x0) * dx + (sy - y0) * dy) / (dx * dx + dy * dy), 0), 1)
      consider(x0 + share * dx, y0 + share * dy)
    })
  })
  // After the finger's own leaving, which closes every tooltip.
  setTimeout(() => {
    const surface = view.canvas_view.events_el, {left, top} = surface.getBoundingClientRect()
    const place = {clientX: left + nearest.sx, clientY: top + nearest.sy}
    surface.dispatchEvent(new PointerEvent("pointermove", {...place, isPrimary: true, pointerType: "mouse"}))
  }, 50)
}
