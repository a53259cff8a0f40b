"""How a value is judged against its limit, and how results make a verdict."""

import pytest

from calc_engine.errors import NoEquilibriumError
from calc_engine.rules.clause import Clause, MissingInputError, shared
from calc_engine.rules.criterion import Criterion, verdict_of, worst
from tests.support.stand_ins import intact

LEAST = Criterion("least", "", "", "m", 2.0)
MOST = Criterion("most", "", "", "m", 2.0, "at_most")


@pytest.mark.parametrize(
    ("criterion", "actual", "status", "margin"),
    [(LEAST, 3, "pass", 1), (LEAST, 2, "pass", 0), (LEAST, 1, "fail", -1), (MOST, 3, "fail", -1), (MOST, 1, "pass", 1)],
)
def test_the_margin_is_positive_on_the_safe_side(criterion, actual, status, margin):
    result = criterion.judge(actual)
    assert (result.status, result.margin, result.relative_margin) == (status, margin, margin / 2)


def test_only_rounding_is_forgiven():
    assert [LEAST.judge(-short, 0.0).status for short in (1e-9, 1e-8)] == ["pass", "fail"]


@pytest.mark.parametrize(
    ("statuses", "verdict"),
    [
        (["pass"], "pass"),
        (["pass", "not_applicable"], "pass"),
        (["pass", "not_evaluated"], "not_evaluated"),
        (["not_applicable"], "not_evaluated"),
        ([], "not_evaluated"),
        (["pass", "not_evaluated", "fail"], "fail"),
    ],
)
def test_a_pass_needs_something_passed_and_nothing_open(statuses, verdict):
    assert verdict_of(statuses) == verdict


def test_the_worst_result():
    lost, left_open = LEAST.without_value("fail", ""), LEAST.without_value("not_evaluated", "")
    order = [lost, LEAST.judge(0), LEAST.judge(1), left_open, LEAST.judge(3), LEAST.without_value("not_applicable", "")]
    assert [worst(order[at:][::-1]) for at in range(len(order))] == order


@pytest.mark.parametrize(
    ("starboard", "port", "side"),
    [
        ((3, 2), (2.5, 2), "port"),
        ((2.5, 2), (3, 2), "starboard"),
        ((3, 2), (3 - 3e-4, 2), "port"),
        ((3, 2), (3 - 3e-6, 2), "starboard"),
        ((3, 0), (3 - 3e-6, 0), "starboard"),
        ((3, 2), (3, 2.5), "port"),
        ((2, 2), (2 - 3e-6, 2), "port"),
    ],
)
def test_the_worse_side_is_named_unless_both_are_alike(starboard, port, side):
    values = {"starboard": starboard, "port": port}
    assert LEAST.on_worse_side(intact()[0].sides.values(), lambda own: LEAST.judge(*values[own.name])).side == side


@pytest.mark.parametrize("error", [MissingInputError("Why"), NoEquilibriumError("not_converged", "Why")])
def test_a_clause_that_cannot_be_worked_is_left_open(error):
    def check(*_):
        raise error

    result = Clause(LEAST, check).evaluate(*intact())
    assert (result.status, result.note) == ("not_evaluated", "Why")


def test_shared_work_is_done_once():
    case, calls = intact(), iter("abc")

    def work(*_):
        return next(calls)

    assert [shared(work, *case, argument) for argument in (1, 1, 2)] == ["a", "a", "b"]
