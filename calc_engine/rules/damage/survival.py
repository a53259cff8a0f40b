"""The survival criteria that MARPOL, the IBC and IGC Codes and Load Lines have in common."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar

from calc_engine.errors import NoEquilibriumError
from calc_engine.rules.criterion import Criterion, CriterionResult, severity
from calc_engine.statics.residual import Rest
from calc_engine.statics.stability import GREATEST_HEEL

Side = TypeVar("Side", bound=Rest)

RANGE = 20.0
NO_OPENINGS = "Enter the openings: air pipes, ventilators, doors and hatches."
_ENDS = {
    "vanishes": "GZ vanishes at {angle:.1f}°.",
    "opening": "'{opening}' goes under at {angle:.1f}°.",
    "plunges": "She goes down by one end at {angle:.1f}°.",
    "search": "It goes on past {angle:.1f}°.",
}


def on_worse_side(
    criterion: Criterion, sides: Iterable[Side], check: Callable[[Side], CriterionResult]
) -> CriterionResult:
    results = []
    for side in sides:
        try:
            result = check(side)
        except NoEquilibriumError as error:
            result = criterion.without_value("not_evaluated", error.reason)
        results.append((result, side.name))
    result, name = results[0] if len(results) == 1 else min(results, key=lambda found: severity(found[0]))
    return result.on(name)


def openings_criterion(rule: str, clause: str, unconfirmed: bool = False) -> Criterion:
    return Criterion(f"{rule}.openings", clause, "Lowest opening above the water", "m", 0.0, unconfirmed=unconfirmed)


def openings_clear(criterion: Criterion, side: Rest) -> CriterionResult:
    """At rest weathertight openings count too; only watertight ones may be under water."""
    if not side.ship.vessel.openings:
        return criterion.without_value("not_evaluated", NO_OPENINGS)
    lowest = side.lowest_opening("unprotected", "weathertight")
    if lowest is None:
        return criterion.without_value("not_applicable", "Every opening is watertight, or leads into a flooded space.")
    return criterion.judge(lowest[0], note=f"'{lowest[1].name}', {lowest[1].kind}.")


@dataclass(frozen=True)
class Survival:
    """`heel_limits` hold with the deck edge under water and with it dry. `unconfirmed` names criteria."""

    rule: str
    clause: str
    heel_limits: tuple[float, float]
    unconfirmed: tuple[str, ...] = ()

    @cached_property
    def criteria(self) -> tuple[Criterion, ...]:
        def criterion(name: str, title: str, unit: str, required: float) -> Criterion:
            doubt = name in self.unconfirmed
            return Criterion(f"{self.rule}.{name}", self.clause, title, unit, required, unconfirmed=doubt)

        return (
            replace(criterion("heel", "Heel at rest", "°", self.heel_limits[0]), comparison="at_most"),
            openings_criterion(self.rule, self.clause, "openings" in self.unconfirmed),
            criterion("max_gz", "Greatest GZ within 20° of rest", "m", 0.1),
            criterion("area", "Area within 20° of rest", "m·rad", 0.0175),
            criterion("range", "Range of positive GZ past rest", "°", RANGE),
        )

    def judge(self, sides: Sequence[Rest], whole_range: bool = True) -> list[CriterionResult]:
        """Without `whole_range`, the range is followed only as far as it could have the least margin."""
        heel, openings, lever, area, extent = self.criteria
        results = [
            on_worse_side(heel, sides, lambda side: self._heel(heel, side)),
            on_worse_side(openings, sides, lambda side: openings_clear(openings, side)),
            on_worse_side(lever, sides, lambda side: lever.judge(side.greatest_lever(RANGE))),
            on_worse_side(area, sides, lambda side: area.judge(side.area(RANGE))),
        ]
        least = min(result.relative_margin for result in results if result.relative_margin is not None)
        within = GREATEST_HEEL if whole_range else RANGE * (1.001 + max(least, 0.0))
        return [*results, on_worse_side(extent, sides, lambda side: _range(extent, side, within))]

    def _heel(self, criterion: Criterion, side: Rest) -> CriterionResult:
        dry = side.deck_edge_freeboard >= 0
        note = "The deck edge is dry." if dry else "The deck edge is under water."
        return criterion.judge(side.heel, self.heel_limits[dry], note)


def _range(criterion: Criterion, side: Rest, within: float) -> CriterionResult:
    end = side.end(within)
    return criterion.judge(end.angle - side.start, note=_ENDS[end.cause].format(angle=end.angle, opening=end.opening))
