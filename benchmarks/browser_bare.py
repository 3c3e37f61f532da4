"""The yardstick for latency: a bare Bokeh page whose slider rewrites `?points=N` points of one line."""

import numpy as np
from bokeh.io import curdoc
from bokeh.layouts import column
from bokeh.models import ColumnDataSource, Slider
from bokeh.plotting import figure

document = curdoc()
x = np.linspace(0, 10, int(document.session_context.request.arguments["points"][0]))
source = ColumnDataSource({"x": x, "y": np.sin(x)})
plot = figure(width=900, height=550)
plot.line("x", "y", source=source, line_width=2)
slider = Slider(start=1, end=5, value=2, step=0.05)
slider.on_change("value", lambda attribute, old, new: source.update(data={"x": x, "y": np.sin(new * x)}))
document.add_root(column(slider, plot))
