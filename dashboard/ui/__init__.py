"""Everything made of Panel, HoloViews and Bokeh."""
