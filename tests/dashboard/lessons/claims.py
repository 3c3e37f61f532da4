"""Checking a step's words against the plots that it shows.

A check quotes the words that it stands for. `checking` fails if a quotation is not in the step, or the step
has a number that no check quotes. So a lesson and its test cannot drift apart.
"""

import contextlib
import functools
import re

import numpy as np

from dashboard.comparing.picture import Picture
from dashboard.drawing.sampled import Window
from dashboard.drawing.scene import Look
from dashboard.lessons.shelf import lesson_with_answers
from dashboard.live.plot import compute
from dashboard.views.lessons import Lessons, lesson_pages
from dashboard.views.shared.marker import BEYOND
from tests.dashboard.support import by_label

_POWERS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_NUMBER = re.compile(r"(?:(\d+(?:,\d{3})*(?:\.\d+)?)×)?10([⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)|(\d+(?:,\d{3})*(?:\.\d+)?)")
_NAMES = re.compile(r"n = \d|[Ss]pin [−+]1|Her X-1|4U 0142\+61|SGR 1935\+2154")
_SETTINGS = {"b": r"\bb = (\d+(?:\.\d+)?)", "theta": r"(\d+)°"}


@functools.cache
def lessons():
    """A homework has its answers here."""
    return dict(lesson_with_answers(name, lesson_pages()) for name in Lessons().shelf.lessons)


def stated(words):
    """The last number in the words, and half a unit of its last significant digit."""
    *_, (mantissa, power, plain) = _NUMBER.findall(words)
    digits = (mantissa or plain or "1").replace(",", "")
    whole, _, decimals = digits.partition(".")
    unit = 10.0 ** -len(decimals) if decimals else 10.0 ** (len(whole) - len(whole.rstrip("0")))
    scale = 10.0 ** int(power.translate(_POWERS) or 0)
    # A round number such as 10 or 10⁻⁴ is not taken to mean anything from 5 to 15.
    return float(digits) * scale, min(unit / 2, float(digits) / 6) * scale


class Shown:
    """One plot of a scene, as a visitor gets it. Its parameters are attributes."""

    def __init__(self, scene, plot=0):
        self._page, name = scene.staged(), scene.plots[plot]
        window = Window.of(self._page.plot_options[name])
        self.sampled = compute(self._page.views[name], self._page.values(), window, None, False).sampled
        self.plot = self.sampled.plot
        assert not any(BEYOND in note for note in self.plot.notes), "the lesson's link must set the marker"
        self.curves = by_label(self.sampled.curves + self.sampled.overlays + self.sampled.below)

    def __getattr__(self, name):
        return self._page.value(name)

    @functools.cached_property
    def frame(self):
        return Picture(self.sampled, self.sampled.window, [], [], []).scene(Look())

    def xy(self, label, low=-np.inf, high=np.inf):
        curve = self.curves[label]
        within = (low <= curve.x) & (curve.x <= high)
        assert within.any()
        return curve.x[within], curve.y[within]

    def at(self, label, x):
        """A value read off a curve, at a point that is inside the frame."""
        xs, ys = self.xy(label)
        if self.frame.x.log and (ys > 0).all():
            y = np.exp(np.interp(np.log(x), np.log(xs), np.log(ys)))
        else:
            y = np.interp(x, xs, ys)
        assert np.all(self.frame.x.shows(x) & self.frame.y.shows(y)), f"{label} is off the plot at {x}"
        return y

    def peaks(self, label):
        """The x of each local maximum, from left to right."""
        x, y = self.xy(label)
        return x[1:-1][(y[1:-1] > y[:-2]) & (y[1:-1] >= y[2:])]

    def height(self, label):
        x, y = self.xy(label)
        return self.at(label, x[y.argmax()])

    def width(self, label):
        """The full width of the highest peak at half its height."""
        x, y = self.xy(label)
        top = y.argmax()
        left, right = np.s_[: top + 1], np.s_[: top - 1 : -1]
        return np.interp(y[top] / 2, y[right], x[right]) - np.interp(y[top] / 2, y[left], x[left])

    def slope(self, label, low, high):
        return np.log(self.at(label, high) / self.at(label, low)) / np.log(high / low)


class Claims:
    """`before` and `after` are the step's first plots."""

    def __init__(self, step):
        self.step = step
        self.before, self.after = Shown(step.before), Shown(step.after)
        self._choice = step.choices[step.correct - 1] if step.correct else ""
        self._words = " ".join([step.text, step.question, self._choice, step.explanation])
        self._covered = np.zeros(len(self._words), bool)
        self._has_answer = False

    def holds(self, words, *conditions):
        assert words in self._words, f"the step does not say “{words}”"
        for found in re.finditer(re.escape(words), self._words):
            self._covered[found.start() : found.end()] = True
        assert conditions and all(np.all(each) for each in conditions), (
            f"“{words}” is not what the plot shows"
        )
        self._has_answer |= words == self._choice

    def answer(self, *values):
        """Each value, in the step's unit, is its `answer` to within a fifth of its tolerance."""
        right = self.step.answer
        assert values and all(close(each, right.value, right.tolerance / 5) for each in values), (
            f"the answer is {right.value}, and the plot has {values}"
        )
        self._has_answer = True

    def number(self, words, value):
        """The words end in a number, to which the value rounds."""
        number, error = stated(words)
        assert np.all(abs(value - number) <= error * (1 + 1e-9)), f"“{words}”: the plot has {value}"
        self.holds(words, True)

    def finish(self):
        assert self._has_answer, "the right answer is not checked"
        left = "".join(" " if done else c for c, done in zip(self._words, self._covered, strict=True))
        for name, pattern in _SETTINGS.items():
            values = {scene.values.get(name) for scene in (self.step.before, self.step.after)}
            left = re.sub(
                pattern, lambda found, values=values: found[0] * (float(found[1]) not in values), left
            )
        assert not _NUMBER.search(_NAMES.sub("", left)), f"a number is not checked: {' '.join(left.split())}"


@contextlib.contextmanager
def checking(lesson, step):
    claims = Claims(lessons()[lesson].steps[step - 1])
    yield claims
    claims.finish()


def close(value, expected, rel):
    return np.all(np.abs(np.asarray(value) - expected) <= rel * np.abs(expected))
