"""Sphinx's settings for `make docs`. The site asks nothing of any other host, and works from a folder."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2]))

import physics

project = html_title = "Magnetic QED"
release = physics.__version__
extensions = [
    "myst_parser",
    "numpydoc",
    "sphinx.ext.autodoc",
    "sphinx_copybutton",
    "docs.site.manual",
    "docs.site.reference",
    "docs.site.sources",
    "docs.site.maths",
    "docs.site.subscripts",
    "docs.site.checks",
]
exclude_patterns = ["site"]

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
smartquotes = False  # it would turn --flags into dashes

default_role = "py:obj"
add_module_names = False
autodoc_typehints = "none"  # the docstrings give the types, with units
autodoc_member_order = "bysource"
toc_object_entries_show_parents = "hide"
numpydoc_show_class_members = False
highlight_language = "text"  # a docstring's literal block is a formula

html_theme = "furo"
html_favicon = html_logo = "../../assets/icon.svg"
html_static_path = ["site.css"]
html_css_files = ["site.css"]
html_math_renderer = "mathml"
html_copy_source = html_show_copyright = html_show_sphinx = False
html_show_search_summary = False  # a page read from a folder may not fetch another
html_theme_options = {"top_of_page_buttons": []}
copybutton_exclude = ".linenos, .gp, .go"
