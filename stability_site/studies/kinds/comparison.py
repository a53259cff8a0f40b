"""Two conditions side by side, as a report and over REST."""

from dataclasses import dataclass

from pydantic import Field

from calc_engine.calculate import ConditionResult
from calc_engine.calculate.condition import calculate_conditions
from calc_engine.model import Vessel
from calc_engine.model.base import Model, Name
from calc_engine.ship import Ship
from calc_engine.work import Work
from stability_site.reporting.presenters.comparison import comparison_blocks
from stability_site.studies.study import Study, register


class PairOptions(Model):
    condition: Name
    other: Name = Field(title="Compared with")


@dataclass(frozen=True)
class ConditionPair:
    conditions: list[ConditionResult]


def _last_first(vessel: Vessel) -> list[str]:
    """So that the two choices start at different conditions."""
    return [condition.name for condition in reversed(vessel.conditions)]


def _work(ship: Ship, options: PairOptions) -> Work[ConditionPair]:
    pair = [ship.vessel.condition(name) for name in (options.condition, options.other)]
    return ConditionPair((yield from calculate_conditions.work(ship, pair)))


register(
    Study(
        slug="two-conditions",
        title="Two conditions",
        description="The figures, curves and criteria of two conditions, with the tanks and weights that differ.",
        order=45,
        options=PairOptions,
        choices={"other": _last_first},
        result=ConditionPair,
        work=_work,
        present=lambda result, view: comparison_blocks(result.conditions),
        missing=lambda vessel: "" if len(vessel.conditions) > 1 else "The vessel needs two loading conditions.",
        quick=True,
    )
)
