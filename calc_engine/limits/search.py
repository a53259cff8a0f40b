"""The heights of G at which a criterion passes. A lower KG does not always help, so the whole range is searched."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal

from calc_engine.errors import NoEquilibriumError
from calc_engine.rules.criterion import CriterionResult
from calc_engine.solvers import brentq, minimize_scalar

LimitStatus = Literal["found", "no_limit", "no_kg_passes", "not_evaluated", "not_converged", "not_applicable"]
Judge = Callable[[float], CriterionResult]
Range = tuple[float, float]

PRECISION = 1e-4
# Stands for the ends of the search, past which nothing was found to fail.
UNBOUNDED = 1e6


@dataclass(frozen=True)
class Limit:
    """KG is corrected for free surfaces. It passes within `ranges`, of which the widest gives `max_kg` and `min_kg`.

    `min_kg` is None when no low KG fails. In an envelope, `id` and `title` are those of the criterion that governs.
    """

    id: str
    title: str
    status: LimitStatus
    max_kg: float | None = None
    min_kg: float | None = None
    ranges: list[Range] = field(default_factory=list)
    reason: str = ""

    @classmethod
    def within(cls, id: str, title: str, ranges: Sequence[Range], reason: str = "") -> "Limit":
        if not ranges:
            return cls(id, title, "no_kg_passes", reason=reason)
        low, high = max(ranges, key=lambda span: min(span[1], UNBOUNDED / 2) - max(span[0], 0.0))
        if len(ranges) > 1:
            reason = reason or "It passes in separate ranges of KG; the widest is given."
        bounded = high < UNBOUNDED
        status: LimitStatus = "found" if bounded else "no_limit"
        return cls(
            id, title, status, high if bounded else None, low if low > -UNBOUNDED else None, list(ranges), reason
        )

    @classmethod
    def at_most(cls, id: str, title: str, kg: float, reason: str = "") -> "Limit":
        return cls.within(id, title, [(-UNBOUNDED, kg)], reason)

    @property
    def is_unsettled(self) -> bool:
        return self.status in ("not_evaluated", "not_converged")

    def allows(self, kg: float) -> bool:
        return any(low <= kg <= high for low, high in self.ranges)


def find_limit(id: str, title: str, judge: Judge, heights: Sequence[float]) -> Limit:
    """Judge at each of `heights`, rising; look closer where the margin dips or peaks; then close in on each change.

    `judge` raises NoEquilibriumError for a KG at which she sinks or capsizes, or the solver gives up.
    """
    trials = _Trials(judge)
    try:
        for kg in heights:
            trials.margin(kg)
        for span in zip(heights, heights[1:], heights[2:], strict=False):
            trials.probe(*span)
        for low, high in pairwise(sorted(trials.margins)):
            if trials.passes(low) != trials.passes(high):
                brentq(trials.margin, low, high, xtol=PRECISION / 2)
    except NoEquilibriumError as error:
        return Limit(id, title, "not_converged", reason=error.reason)
    if trials.statuses == {"not_applicable"}:
        return Limit(id, title, "not_applicable", reason=trials.reason)
    if ranges := trials.ranges():
        return Limit.within(id, title, ranges)
    return Limit(id, title, "not_evaluated" if trials.open_somewhere() else "no_kg_passes", reason=trials.reason)


def passes(judge: Judge, kg: float) -> bool:
    with suppress(NoEquilibriumError):
        return _Trials(judge).margin(kg) > 0
    return False


class _Trials:
    def __init__(self, judge: Judge) -> None:
        self.judge = judge
        self.margins: dict[float, float] = {}
        self.statuses: set[str] = set()
        self.reason = ""

    def margin(self, kg: float) -> float:
        """Positive exactly when she passes, even where the criterion has no value."""
        if kg not in self.margins:
            self.margins[kg] = self._judged(float(kg))
        return self.margins[kg]

    def _judged(self, kg: float) -> float:
        try:
            result = self.judge(kg)
        except NoEquilibriumError as error:
            if error.status == "not_converged":
                raise
            self.statuses.add("fail")
            self.reason = self.reason or error.reason
            return -1.0
        if result.status == "not_evaluated" and result.status not in self.statuses:
            self.reason = result.note
        self.statuses.add(result.status)
        self.reason = self.reason or (result.note if result.status != "pass" else "")
        size = 1.0 if result.margin is None else max(abs(result.margin), 1e-12)
        return size if result.status in ("pass", "not_applicable") else -size

    def passes(self, kg: float) -> bool:
        return self.margins[kg] > 0

    def open_somewhere(self) -> bool:
        return "not_evaluated" in self.statuses

    def probe(self, low: float, middle: float, high: float) -> None:
        """A margin that turns back towards its side between two heights may have crossed over unseen."""
        sign = 1.0 if self.passes(middle) else -1.0
        before, at, after = (sign * self.margins[kg] for kg in (low, middle, high))
        if at >= min(before, after) or at > max(before, after) - at:
            return

        def distance(kg: float) -> float:
            if (found := sign * self.margin(kg)) < 0:
                raise StopIteration
            return found

        with suppress(StopIteration):
            minimize_scalar(distance, bounds=(low, high), options={"xatol": (high - low) / 100})

    def ranges(self) -> list[Range]:
        """Each end is a height that was judged and passed."""
        heights = sorted(self.margins)
        starts = [high for low, high in pairwise(heights) if self.passes(high) and not self.passes(low)]
        ends = [low for low, high in pairwise(heights) if self.passes(low) and not self.passes(high)]
        starts = [-UNBOUNDED, *starts] if self.passes(heights[0]) else starts
        ends = [*ends, UNBOUNDED] if self.passes(heights[-1]) else ends
        return [(float(low), float(high)) for low, high in zip(starts, ends, strict=True)]


def envelope(limits: Iterable[Limit]) -> Limit:
    """Where every criterion passes. One that could not be settled leaves the envelope unsettled too."""
    applying = [limit for limit in limits if limit.status != "not_applicable"]
    if not applying:
        return Limit("", "", "not_evaluated", reason="No criterion applies.")
    for status in ("no_kg_passes", "not_converged", "not_evaluated"):
        for limit in applying:
            if limit.status == status:
                return limit
    ranges = [(-UNBOUNDED, UNBOUNDED)]
    for limit in applying:
        shared = [(max(a, c), min(b, d)) for a, b in ranges for c, d in limit.ranges]
        ranges = [(low, high) for low, high in shared if low <= high]
        if not ranges:
            return Limit.within(limit.id, limit.title, [], "No KG meets this criterion and the others together.")
    top = Limit.within("", "", ranges).max_kg
    governing = next((limit for limit in applying if any(high == top for _, high in limit.ranges)), applying[0])
    return Limit.within(governing.id, governing.title, ranges)
