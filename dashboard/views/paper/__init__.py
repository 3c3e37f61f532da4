"""The paper, claim by claim. Each claim is a tab, so only the open one is computed."""

from collections.abc import Callable
from types import SimpleNamespace
from typing import Any, ClassVar

from dashboard.model import Lead, Page, Plot, Tab, Values
from dashboard.model.page import View
from dashboard.views.paper import settings
from dashboard.views.paper.looks import LOOKS
from dashboard.views.paper.plots import every_claim, plot_of, untested, verdict_of
from physics.comparisons import CLAIMS, Claim

_OPENING = "widths"  # the paper's one plot
_MOST_FIRST = 4


def _view(name: str, draw: Callable[[Claim, Values], Plot], claim: Claim) -> View:
    def view(p: Values) -> Plot:
        return draw(claim, p)

    view.__name__ = name.replace("-", "_")
    return view


def _tab(claim: Claim) -> Tab:
    names = tuple(settings.names(claim).values())
    first = names[:_MOST_FIRST] if len(names) > _MOST_FIRST else ()
    return Tab(
        claim.title,
        _view(claim.name, plot_of, claim),
        beside=(_view(f"{claim.name}_verdict", verdict_of, claim),),
        summary=claim.statement,
        formula=claim.equation,
        explanation=claim.remark,
        symbols=LOOKS[claim.name].symbols,
        controls={"More settings" if first else "Settings": names},
        first=first,
    )


class Paper(Page):
    slug, title, order = "paper", "The paper", 85
    screen = "dashboard.ui.paper:PaperScreen"

    tabs: ClassVar = {
        **{name: _tab(CLAIMS[name]) for name in (_OPENING, *CLAIMS)},
        "summary": Tab(
            "Every claim, and what is not compared",
            every_claim,
            below=(untested,),
            summary="All verdicts, computed just now at the settings with which each claim opens.",
        ),
    }

    @property
    def claim(self) -> Claim | None:
        """The open one. The summary has none."""
        return CLAIMS.get(self.value("tab"))

    def lead(self) -> Lead | None:
        """The page that has the open claim's physics in full, at the present settings."""
        if not (claim := self.claim):
            return None
        values = self.values().among_lists()
        at = {name: values.peek(own) for name, own in settings.names(claim).items()}
        return LOOKS[claim.name].lead(SimpleNamespace(**at))

    def implied(self) -> dict[str, Any]:
        """A link leaves out the untouched settings of the other claims."""
        own = {name for tab in self.tabs.values() for name in tab.control_names}
        others = own - set(self.open_tab.control_names)
        return super().implied() | {name: self.parameters[name].default for name in others}


for _claim in CLAIMS.values():
    for _name, _own in settings.names(_claim).items():
        Paper.param.add_parameter(_own, settings.parameter(_claim, _name))
