"""Formulas as MathML, which a browser typesets with no script and no download."""

from docutils import nodes
from docutils.utils.math import MathError
from docutils.utils.math.latex2mathml import tex2mathml
from sphinx.application import Sphinx
from sphinx.util import logging
from sphinx.writers.html5 import HTML5Translator


def _write(translator: HTML5Translator, node: nodes.math | nodes.math_block) -> None:
    try:
        if isinstance(node, nodes.math):
            translator.body.append(tex2mathml(node.astext(), as_block=False))
        else:
            for formula in filter(str.strip, node.astext().split("\n\n")):
                translator.body.append(f'<div class="formula">{tex2mathml(formula, as_block=True)}</div>')
    except MathError as error:
        logging.getLogger(__name__).warning("%s in %s", error, node.astext(), location=node)
    raise nodes.SkipNode


def setup(app: Sphinx) -> None:
    app.add_html_math_renderer("mathml", (_write, None), (_write, None))
