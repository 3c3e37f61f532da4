"""What a long run tells its user: lines, a bar of progress, and each kind of warning once."""

import re
import sys
import traceback
import warnings
from collections.abc import Sequence
from functools import cached_property
from itertools import takewhile

import numpy as np
from tqdm import tqdm


class Reporter:
    progress: bool
    counted = "points"

    @cached_property
    def warnings(self) -> dict[str, tuple[str, float]]:
        """The worst message of each kind so far, with its error."""
        return {}

    def say(self, text: str) -> None:
        if self.progress:
            print(text, file=sys.stderr)

    def bar(self, title: str, total: int, leave: bool = True, initial: int = 0) -> tqdm:
        # A log file gets a line now and then, not ten a second.
        interval = 0.1 if sys.stderr.isatty() else 10
        layout = "{l_bar}{bar}| {n_fmt}/{total_fmt} " + self.counted + ", {elapsed} gone, {remaining} left"
        look = {
            "desc": title,
            "leave": leave,
            "mininterval": interval,
            "bar_format": layout,
            "smoothing": 0.05,
        }
        return tqdm(total=total, initial=initial, disable=not self.progress, **look)

    def warn(self, messages: Sequence[str], category: type[Warning], errors: Sequence[float] = ()) -> None:
        """Messages that differ only in their numbers are of one kind, and the table records its worst.

        `errors` are those that the messages tell of. A kind is issued again only at a higher power of ten.
        """
        for message, error in zip(messages, errors or errors_in(messages), strict=True):
            kind = re.sub(r"\d[\d.,e+-]*", "", message)
            is_new, worst = kind not in self.warnings, self.warnings.get(kind, ("", 0.0))[1]
            if is_new or error > worst:
                self.warnings[kind] = message, error
            if is_new or (error > worst > 0 and np.floor(np.log10(error)) > np.floor(np.log10(worst))):
                warnings.warn(message, category, stacklevel=_stack_level())


def errors_in(notes: Sequence[str]) -> list[float]:
    return [getattr(note, "numbers", {}).get("worst", 0.0) for note in notes]


def _stack_level() -> int:
    """The `stacklevel` at which its caller's warning names the user's line."""
    modules = (frame.f_globals.get("__package__") for frame, _ in traceback.walk_stack(sys._getframe(1)))
    return 1 + len(list(takewhile(lambda package: package == __package__, modules)))
