"""A criterion, its result, and the verdict of several."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from calc_engine.errors import NoEquilibriumError
from calc_engine.statics.stability import Side

Status = Literal["pass", "fail", "not_applicable", "not_evaluated"]
Verdict = Literal["pass", "fail", "not_evaluated"]
Comparison = Literal["at_least", "at_most"]

# Only rounding is forgiven: a value that is exactly at its limit passes.
ROUNDING = 1e-9
# Two sides whose values differ by less than this share are those of a symmetrical ship.
ALIKE = 1e-5


@dataclass(frozen=True)
class CriterionResult:
    """`margin` is positive on the safe side, in the criterion's unit; `relative_margin` is that over `required`.

    `unconfirmed` says that the limit or its formula must be checked against the official text.
    """

    id: str
    clause: str
    title: str
    unit: str
    comparison: Comparison
    required: float | None
    actual: float | None
    margin: float | None
    relative_margin: float | None
    status: Status
    side: str | None = None
    note: str = ""
    unconfirmed: bool = False

    def on(self, side: str) -> "CriterionResult":
        return _copy(self, side=side)

    def under(self, criterion: "Criterion") -> "CriterionResult":
        """As a result of another criterion that asks the same."""
        return _copy(self, id=criterion.id, clause=criterion.clause, title=criterion.title)


def _copy(result: CriterionResult, **changes: object) -> CriterionResult:
    """As `replace`, in a fifth of the time. A damage matrix makes these by the hundred thousand."""
    copy = object.__new__(CriterionResult)
    vars(copy).update(vars(result), **changes)
    return copy


@dataclass(frozen=True)
class Criterion:
    id: str
    clause: str
    title: str
    unit: str
    required: float | None
    comparison: Comparison = "at_least"
    unconfirmed: bool = False

    def judge(self, actual: float, required: float | None = None, note: str = "") -> CriterionResult:
        """`required` is for a limit that depends on the ship or the condition."""
        required = self.required if required is None else required
        assert required is not None
        margin = float(actual - required if self.comparison == "at_least" else required - actual)
        return _copy(
            self._blank,
            required=float(required),
            actual=float(actual),
            margin=margin,
            relative_margin=margin / abs(required) if required else None,
            status="pass" if margin >= -ROUNDING else "fail",
            note=note,
        )

    @cached_property
    def _blank(self) -> CriterionResult:
        return self.without_value("not_evaluated", "")

    def without_value(self, status: Status, note: str) -> CriterionResult:
        return CriterionResult(
            id=self.id,
            clause=self.clause,
            title=self.title,
            unit=self.unit,
            comparison=self.comparison,
            required=self.required,
            actual=None,
            margin=None,
            relative_margin=None,
            status=status,
            note=note,
            unconfirmed=self.unconfirmed,
        )

    def on_worse_side(self, sides: Iterable[Side], check: Callable[[Side], CriterionResult]) -> CriterionResult:
        results = []
        for side in sides:
            try:
                result = check(side)
            except NoEquilibriumError as error:
                result = self.without_value("not_evaluated", error.reason)
            results.append(result.on(side.name))
        if len(results) == 1:
            return results[0]
        first, worse = results[0], worst(results)
        if first.status == worse.status and first.actual is not None and worse.actual is not None:
            values, limits = (first.actual, worse.actual), (first.required or 0.0, worse.required or 0.0)
            if math.isclose(*values, rel_tol=ALIKE) and math.isclose(*limits, rel_tol=ALIKE):
                return replace(worse, side=first.side)
        return worse


def severity(result: CriterionResult) -> tuple[int, float]:
    """Sorts the worst first. A failure without a value is worse than any with one."""
    rank = ("fail", "not_evaluated", "pass", "not_applicable").index(result.status)
    margin = result.margin if result.relative_margin is None else result.relative_margin
    return rank, float("-inf") if margin is None else margin


def worst(results: Iterable[CriterionResult]) -> CriterionResult:
    return min(results, key=severity)


def verdict_of(statuses: Iterable[str]) -> Verdict:
    """A pass needs something to have passed, and nothing left open."""
    found = set(statuses)
    if "fail" in found:
        return "fail"
    return "pass" if "pass" in found and found <= {"pass", "not_applicable"} else "not_evaluated"
