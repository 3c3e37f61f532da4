"""One draw of a check: the calls that it puts on trial, and what came of them."""

import time
import traceback
import zlib
from collections.abc import Callable
from enum import StrEnum
from typing import Any, NamedTuple

import numpy as np

from benchmarks.identities.drawing import Dice
from physics import WorkLimitError, collect_notes, watch_progress

DEFAULT_RTOL = 1e-6
ONE_PHOTON_RTOL = 1e-9
"""What the docs promise of the functions that take no `rtol`."""

FAINTEST = 1e-20
"""Of a sum over channels. A weaker one is the square of an amplitude that is zero but for rounding."""

_ABOUT_ACCURACY = ("tolerance", "rounding")
_UNDERFLOW = 1e-250  # smaller results have passed through denormal numbers
_ROUNDING = 1e-14  # of an argument that has been through a boost or a line's formula
_MOST_CPU_SECONDS = 60


class Verdict(StrEnum):
    MET = "Met"
    EMPTY = "0 = 0"
    WARNED = "Warned"
    REFUSED = "Refused"
    UNJUDGED = "Unjudged"
    MISSED = "Missed silently"


class UnjudgedError(Exception):
    """The second method has no answer."""


class RefusedError(Exception):
    """A call on trial is past a limit of work."""


class Trial(Dice):
    """What a check gets: random numbers, a way to call the library, and ways to judge the answers."""

    def __init__(self, name: str, seed: int) -> None:
        super().__init__(zlib.crc32(name.encode()), seed)
        self.calls: list[tuple[Callable[..., Any], tuple[Any, ...], dict[str, Any]]] = []
        self.notes: list[Any] = []
        self.misses: list[str] = []
        self.has_substance = False

    def ask(self, function: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
        """A call on trial. Only the warnings of such calls can excuse a miss."""
        self.calls.append((function, arguments, options))
        try:
            with collect_notes() as notes:
                result = function(*arguments, **options)
        except WorkLimitError as error:
            raise RefusedError(str(error)) from error
        self.notes += notes
        return result

    def warned_of(self, *kinds: str) -> bool:
        return any(note.kind in kinds for note in self.notes)

    def holds(self, condition: Any, claim: str) -> None:
        self.has_substance = True
        if not np.all(condition):
            self.misses.append(f"not true: {claim}")

    def agree(self, got: Any, expected: Any, rtol: Any, atol: Any = 0.0) -> None:
        """`expected` may be a function of a factor on the energies that went in.

        On a narrow line or at a threshold the last digits of an energy matter, and the result may then lie
        anywhere between those of the neighbouring energies.
        """
        reference = expected(1.0) if callable(expected) else expected
        if np.shape(got) != np.shape(reference):
            self.misses.append(f"got shape {np.shape(got)}, expected {np.shape(reference)}")
            return
        got, reference = np.asarray(got, float), np.asarray(reference, float)
        self.has_substance |= bool(np.any(np.abs(reference) > _UNDERFLOW))
        with np.errstate(invalid="ignore"):
            allowed = np.nan_to_num(rtol * np.abs(reference), posinf=0) + atol + _UNDERFLOW
            wrong = ~((np.abs(got - reference) <= allowed) | (got == reference))
            if wrong.any() and callable(expected):
                for beside in (expected(1 - _ROUNDING), expected(1 + _ROUNDING)):
                    if np.shape(beside) == reference.shape:
                        allowed = allowed + np.nan_to_num(np.abs(beside - reference))
                wrong &= ~(np.abs(got - reference) <= allowed)
            excess = np.where(wrong, np.nan_to_num(np.abs(got - reference) / allowed, nan=np.inf), 0)
        if wrong.any():
            at = np.unravel_index(np.argmax(excess), got.shape)
            place = f" at {list(map(int, at))}, the worst of {wrong.sum()}" if at else ""
            values = f"got {got[at]:.10g}, expected {reference[at]:.10g}"
            self.misses.append(f"{values}{place}: {excess[at]:.2g} times the allowance")


class Check(NamedTuple):
    judge: Callable[[Trial], None]
    draws: int  # in a whole run: the cheaper, the more


CHECKS: dict[str, Check] = {}


def check(draws: int, name: str | None = None) -> Callable[[Callable[[Trial], None]], None]:
    def register(judge: Callable[[Trial], None]) -> None:
        CHECKS[name or judge.__name__.replace("_", "-")] = Check(judge, draws)

    return register


class Outcome(NamedTuple):
    verdict: Verdict
    functions: frozenset[str]
    story: str
    seconds: float


def name_of(function: Callable[..., Any]) -> str:
    return f"{function.__module__.split('.')[1]}.{function.__name__}"


def _spelled(function: Callable[..., Any], arguments: tuple[Any, ...], options: dict[str, Any]) -> str:
    with np.printoptions(threshold=6, precision=17, linewidth=10_000, legacy="1.25"):
        given = [*map(repr, arguments), *(f"{name}={value!r}" for name, value in options.items())]
    return f"{name_of(function)}({', '.join(given)})"


def _story(trial: Trial, *ending: str) -> str:
    calls = [_spelled(*call) for call in trial.calls]
    return "\n".join([*calls, *(f"warning: {note}" for note in dict.fromkeys(trial.notes)), *ending])


def run_draw(name: str, seed: int) -> Outcome:
    """The same name and seed give the same draw."""
    trial, start = Trial(name, seed), time.process_time()

    def give_up_in_time(_: float) -> None:
        if time.process_time() - start > _MOST_CPU_SECONDS:
            raise UnjudgedError(f"it took over {_MOST_CPU_SECONDS} s")

    try:
        with collect_notes(), watch_progress(give_up_in_time):
            CHECKS[name].judge(trial)
    except RefusedError as error:
        verdict, ending = Verdict.REFUSED, [str(error)]
    except (UnjudgedError, WorkLimitError) as error:
        verdict, ending = Verdict.UNJUDGED, [str(error)]
    except Exception:  # every draw is valid input
        verdict, ending = Verdict.MISSED, [traceback.format_exc(-3)]
    else:
        ending = trial.misses
        if trial.warned_of(*_ABOUT_ACCURACY):
            verdict = Verdict.WARNED
        elif trial.misses:
            verdict = Verdict.MISSED
        else:
            verdict = Verdict.MET if trial.has_substance else Verdict.EMPTY
    functions = frozenset(name_of(function) for function, _, _ in trial.calls)
    return Outcome(verdict, functions, _story(trial, *ending), time.process_time() - start)
