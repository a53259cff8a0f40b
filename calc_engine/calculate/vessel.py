"""Everything that `metacentre calc` reports for a vessel."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

from calc_engine import __version__
from calc_engine.calculate.compliance import Flooded
from calc_engine.calculate.condition import calculate_conditions
from calc_engine.calculate.condition_result import ConditionResult
from calc_engine.calculate.damage_listing import DamageListing, damage_listing, listing_json
from calc_engine.calculate.spaces import SpaceResult, space_results
from calc_engine.calculate.subdivision import calculate_subdivision
from calc_engine.calculate.worst_state import WorstState, applicable_worst_state
from calc_engine.damage.subdivision.result import SubdivisionResult
from calc_engine.processes import Divided
from calc_engine.results import to_json
from calc_engine.ship import Ship
from calc_engine.ship.doubts import model_warnings
from calc_engine.work import Work, together


@dataclass(frozen=True)
class VesselResult:
    name: str
    engine_version: str
    warnings: list[str]
    spaces: list[SpaceResult]
    conditions: list[ConditionResult]
    damage: DamageListing | None
    subdivision: SubdivisionResult | None
    marpol_27: WorstState | None = None


@Divided
def calculate_vessel(ship: Ship, heels: Sequence[float] | None = None) -> Work[VesselResult]:
    heels = None if heels is None else [float(heel) for heel in heels]
    conditions, damage, index = yield from together(
        calculate_conditions.work(ship, None, heels), damage_listing.work(ship, heels), calculate_subdivision.work(ship)
    )
    joined = list(map(Flooded(damage and damage.summary, index).joined, conditions))
    spaces, worst = space_results(ship), applicable_worst_state(ship)
    return VesselResult(ship.vessel.name, __version__, model_warnings(ship), spaces, joined, damage, index, worst)


def vessel_json(result: VesselResult) -> dict[str, Any]:
    # Field by field, so that no serialiser is built for a result that she does not have.
    given = vars(replace(result, damage=None))
    data: dict[str, Any] = {
        key.name: None if given[key.name] is None else to_json(given[key.name], key.type) for key in fields(result)
    }
    for condition in data["conditions"]:
        del condition["curve"]
    data["damage"] = listing_json(result.damage, data["conditions"])
    return data
