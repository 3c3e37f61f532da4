"""Expressions as Python source."""

import ast
import re
import textwrap
from collections import Counter
from collections.abc import Iterable
from typing import Any

import physics
from dashboard.export.pens import printable
from dashboard.export.variables import Variables
from dashboard.model import Expr
from dashboard.model.expressions import spell, walk
from dashboard.model.values import Traced

_WIDTH = 100
_WORTH_A_NAME = 40
_WITH_OWN_X = ("each", "function")  # no part of these can be computed before them


class Script:
    """Statements, in which whatever is needed twice is computed once and given a name."""

    def __init__(self, variables: Variables | None = None) -> None:
        self._variables = variables or Variables()
        self._used: dict[str, Traced] = {}
        self.lines: list[str] = []
        self._imports: set[str] = set()
        self._divides = False
        self._taken: Counter[str] = Counter()

    def assign(self, targets: Iterable[tuple[str, Any]]) -> None:
        statements = [(target, self._variables.put_into(value, self._used)) for target, value in targets]
        uses: Counter[str] = Counter()
        for _, value in statements:
            _count_uses(value, uses)
            self._imports |= {node.detail_ for node in walk(value) if node.kind_ == "name"}
            self._divides |= any(node.kind_ == "operator" and node.detail_ == "/" for node in walk(value))
        names: dict[str, str] = {}
        for target, value in statements:
            self.add(f"{target} = {self._text(value, uses, names)}")

    def _text(self, node: Expr, uses: Counter[str], names: dict[str, str]) -> str:
        if node.text_ not in names and node.kind_ not in _WITH_OWN_X:
            text = spell(node, [self._text(part, uses, names) for part in node.parts_])
            if uses[node.text_] < 2 or len(text) < _WORTH_A_NAME or node.kind_ == "attribute":
                return text
            names[node.text_] = self._new_name(node)
            self.add(f"{names[node.text_]} = {text}")
        return names.get(node.text_, node.text_)

    def _new_name(self, node: Expr) -> str:
        called = node.parts_[0].detail_ if node.kind_ == "call" else None
        is_free = isinstance(called, str) and called.lower() not in {*self._imports, *self._variables.names}
        stem = str(called).lower() if is_free else "shared"
        self._taken[stem] += 1
        return stem if self._taken[stem] == 1 else f"{stem}_{self._taken[stem]}"

    def add(self, statement: str) -> None:
        tidy = ast.unparse(ast.parse(statement))
        # Every comma outside a text lies within brackets, so a line may break there.
        pieces = re.findall(r"""(?:'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|[^,])+,?|,""", tidy)
        self.lines.append(pieces[0])
        for piece in pieces[1:]:
            if len(self.lines[-1] + piece) > _WIDTH:
                self.lines.append("    " + piece.lstrip())
            else:
                self.lines[-1] += piece

    def finish(self, comments: Iterable[str], ending: str) -> str:
        names = ", ".join(sorted(self._imports - {"np"}))
        # Python would take a user's "coding: …" on the first two lines for the file's encoding.
        head = [f"# From Magnetic QED {physics.__version__}", "#"]
        head += [f"# {line}" for text in comments for line in textwrap.wrap(printable(text), _WIDTH)]
        head += ["import sys", ""] * ("sys." in ending) + ["import matplotlib.pyplot as plt"] * (
            "plt." in ending
        )
        head += ["import numpy as np"]
        head += [f"from physics import {names}"] * bool(names)
        head += [
            "",
            'np.seterr(divide="ignore", over="ignore", invalid="ignore")  # a rate can be zero',
        ] * self._divides
        values = [
            f"{name} = {value!r}  # {value.unit_text}".rstrip(" #") for name, value in self._used.items()
        ]
        head += ["", *values] * bool(values)
        return "\n".join([*head, "", *self.lines, ending, ""])


def _count_uses(node: Expr, uses: Counter[str]) -> None:
    uses[node.text_] += 1
    # A method gets no name, so each use of it is a use of its object.
    if node.kind_ == "attribute" or (uses[node.text_] == 1 and node.kind_ not in _WITH_OWN_X):
        for part in node.parts_:
            _count_uses(part, uses)
