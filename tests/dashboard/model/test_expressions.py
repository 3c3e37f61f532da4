import numpy as np
import pytest

from dashboard.model import X, computed, each, evaluate, lib, radians
from dashboard.model.evaluation import Evaluator
from dashboard.model.expressions import function_of_x

POINTS = np.array([1.0, 2.0, 4.0])


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ((1 - X) / 2, [0, -0.5, -1.5]),
        ((-2) ** X, [-2, 4, 16]),
        (np.float64(3) * -X, [-3, -6, -12]),
        ((X > 1) & (X <= 2), [False, True, False]),
        (lib.np.where(X == 2, 1, 2), [2, 1, 2]),
        (lib.np.where(np.float64(2) != X, 1, 2), [1, 2, 1]),
        ((X == 2 * X - 1) | (X == 4), [True, False, True]),
        (lib.np.sin(radians(90 * X)), [1, 0, 0]),
        (lib.np.sum([X, 2 * X], axis=0)[::-1], [12, 6, 3]),
        (X * np.array([1, np.inf, -1]), [1, np.inf, -4]),
        (each(lib.np.arange(X).size), [1, 2, 4]),
    ],
)
def test_an_expression_and_its_text_give_the_same_values(expression, expected):
    assert evaluate(expression, POINTS) == pytest.approx(expected, abs=1e-15)
    assert eval(repr(expression), {"np": np, "x": POINTS}) == pytest.approx(expected, abs=1e-15)


def test_a_shared_call_is_made_once():
    evaluator = Evaluator(POINTS)
    assert evaluator(lib.np.exp(X + 1)) is evaluator(lib.np.exp(X + 1))


def test_an_expression_cannot_be_mistaken_for_a_value():
    for truth_test in (lambda: bool(X > 1), lambda: 1 if X == 0 else 2, lambda: X in (0, 1), lambda: not X):
        with pytest.raises(TypeError, match="no value yet"):
            truth_test()
    with pytest.raises(TypeError, match="build it from"):
        X + object()


def test_a_computed_expression_keeps_its_text_and_is_not_evaluated_again():
    call = lib.np.random.default_rng().random()
    known = computed(call)
    assert str(known) == str(call) and evaluate(known + 0) == evaluate(known)


def test_a_function_of_x_makes_its_constant_calls_once(monkeypatch):
    made = []
    monkeypatch.setattr(np, "cbrt", lambda value: made.append(value) or 2.0)
    function = evaluate(function_of_x(lib.np.cbrt(8) * X))
    assert [function(3), function(5), made] == [6, 10, [8]]
