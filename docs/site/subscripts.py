"""Sets σ_T, p_z and k⊥ with true subscripts. The sources stay plain text, for `help()` and code hosts."""

import re

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx

# After a Latin letter only one letter is a subscript, since n_final and b_pole are names of arguments.
_SUBSCRIPT = re.compile(
    r"(?:(?<=[α-ωΓΣ∫])_(\w+?)|(?:(?<=(?<![A-Za-z_])[A-Za-z])|(?<=′))_([A-Za-zξθφϑ]))(?![A-Za-z_])"
    r"|_\{([^{}]+)\}|(?<=[kpq′])([⊥∥])"
)
_CODE = (nodes.literal, nodes.FixedTextElement, nodes.math, nodes.term, addnodes.desc_signature)


def _with_subscripts(text: str) -> list[nodes.Node]:
    parts: list[nodes.Node] = []
    end = 0
    for found in _SUBSCRIPT.finditer(text):
        parts += [nodes.Text(text[end : found.start()]), nodes.subscript("", found[found.lastindex or 0])]
        end = found.end()
    return [*parts, nodes.Text(text[end:])]


def _is_code(node: nodes.Node | None) -> bool:
    return node is not None and (isinstance(node, _CODE) or _is_code(node.parent))


def _typeset(app: Sphinx, tree: nodes.document, name: str) -> None:
    for text in list(tree.findall(nodes.Text)):
        if _SUBSCRIPT.search(text) and not _is_code(text.parent):
            text.parent.replace(text, _with_subscripts(str(text)))
    for entry in tree.findall(addnodes.desc_content):
        for block in list(entry.findall(nodes.literal_block)):
            formula = nodes.inline("", "", *_with_subscripts(block.astext()))
            block.replace_self(nodes.literal_block("", "", formula, classes=["formula"]))


def setup(app: Sphinx) -> None:
    app.connect("doctree-resolved", _typeset)
