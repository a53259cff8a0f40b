"""An oil tanker in the worst state of cargo and ballast, by MARPOL Annex I regulation 27."""

from dataclasses import dataclass

from calc_engine.calculate.condition_result import ConditionResult
from calc_engine.calculate.state import calculate_state
from calc_engine.errors import InputError
from calc_engine.rules.criterion import Status
from calc_engine.rules.intact import marpol_27_state
from calc_engine.ship import Ship
from calc_engine.ship.memory import remembered

NOT_FOR_HER = "It is for oil tankers of 5,000 t deadweight or more, delivered from February 2002."


@dataclass(frozen=True)
class WorstState:
    """The cargo has the `density` that takes her to `draught`, where `km` is least. Without them, see `reason`."""

    verdict: Status
    reason: str = ""
    draught: float | None = None
    km: float | None = None
    density: float | None = None
    condition: ConditionResult | None = None


def calculate_worst_state(ship: Ship) -> WorstState:
    return applicable_worst_state(ship) or WorstState("not_applicable", NOT_FOR_HER)


def applicable_worst_state(ship: Ship) -> WorstState | None:
    return _worst_state(ship, None) if marpol_27_state.applies(ship) else None


@remembered
def _worst_state(ship: Ship, _: None) -> WorstState:
    try:
        loading = marpol_27_state.worst_loading(ship)
        assert ship.vessel.lightship is not None
        moved = ship.vessel.lightship.model_copy(update={"lcg": loading.level_lcg})
        level = ship.with_vessel(ship.vessel.model_copy(update={"lightship": moved}))
        # A trim takes the cargo to the tank tops, which hides its surfaces; but it may put an opening lower.
        results = [calculate_state(floating, loading.condition, None) for floating in (level, ship)]
    except InputError as error:
        return WorstState("not_evaluated", " ".join(problem.message for problem in error.problems))
    result = min(results, key=lambda found: ("fail", "not_evaluated", "pass").index(found.verdict))
    return WorstState(result.verdict, result.reason, loading.draught, loading.km, loading.density, result)
