"""A lesson as read from its file."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from dashboard.model import Page


class LessonError(ValueError):
    """What is wrong with a lesson file, in words for the teacher who wrote it."""


@dataclass(frozen=True)
class Scene:
    """Plots of one page, with the value of every parameter and the `options` of every plot."""

    page: type[Page]
    plots: tuple[str, ...]
    values: Mapping[str, Any]
    options: Mapping[str, Mapping[str, Any]]

    def is_on(self, page: Page) -> bool:
        return all(page.value(name) == value for name, value in self.values.items()) and all(
            options == page.plot_options[plot].chosen() | {"enlarged": options["enlarged"]}
            for plot, options in self.options.items()
        )

    def staged(self) -> Page:
        """A new page that shows it."""
        page = self.page(**self.values)
        for plot, options in self.options.items():
            page.plot_options[plot].start_from(options)
        return page


@dataclass(frozen=True)
class Step:
    """The `question` is asked in front of `before`; the `explanation` comes with `after`.

    `correct` counts the `choices` from 1. With `keep`, the curves of `before` stay on the plot as a pin.
    With `marker`, the main plot marks the value along x, as it always does when others stand beside it.
    With `diagram`, the process's Feynman diagrams stand beside the plots.
    """

    text: str
    question: str
    explanation: str
    before: Scene
    after: Scene
    choices: tuple[str, ...] = ()
    correct: int | None = None
    keep: bool = False
    marker: bool = False
    diagram: bool = False

    @property
    def changed(self) -> list[str]:
        """The parameters that the answer changes."""
        if self.before.page is not self.after.page:
            return []
        return [name for name, value in self.after.values.items() if value != self.before.values[name]]


@dataclass(frozen=True)
class Lesson:
    """`notes` name what had to be guessed in reading its file."""

    title: str
    steps: tuple[Step, ...]
    notes: tuple[str, ...] = ()
