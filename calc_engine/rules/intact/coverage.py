"""Whether the criteria that were judged amount to the sets that she must meet."""

from collections.abc import Collection, Iterator, Set

from calc_engine.model import Condition, Vessel
from calc_engine.rules.compliance import Instrument
from calc_engine.rules.criterion import ROUNDING
from calc_engine.rules.intact.is2008_timber import FULL_BEAM
from calc_engine.rules.intact.is2008_weather import WeatherRule
from calc_engine.rules.intact.sets import BUILT_IN, required_sets, select, stand_ins
from calc_engine.ship import Ship


def criterion_ids(vessel: Vessel, condition: Condition, names: Collection[str]) -> set[str]:
    return {clause.criterion.id for name in names for clause in BUILT_IN[name].clauses(vessel, condition)}


def covering_sets(ship: Ship, condition: Condition, judged: Set[str]) -> dict[str, tuple[str, ...]]:
    """For each set that she must meet: itself or those that stand in for it, if all their criteria were `judged`."""
    vessel, weather = ship.vessel, select(ship, condition).weather

    def is_checked(names: Collection[str]) -> bool:
        """The easier forms of the weather criterion have the same ids as the Code's own."""
        forms = [form(vessel) for name in names if (form := BUILT_IN[name].weather)]
        is_whole = criterion_ids(vessel, condition, names) <= judged
        return is_whole and all(weather in (form, WeatherRule()) for form in forms)

    return {
        name: next(filter(is_checked, ((name,), *stand_ins(vessel, condition, name))), ())
        for name in required_sets(ship, condition)
    }


def unmet_terms(vessel: Vessel, condition: Condition, name: str) -> Iterator[Instrument]:
    """What a set takes for granted, and this condition does not have."""
    if name == "is2008_timber" and condition.intact.timber:
        sides = [y for box in condition.intact.timber.boxes for y in box.y]
        if (width := max(sides) - min(sides)) < FULL_BEAM * vessel.breadth - ROUNDING:
            reason = f"It is {width:.2f} m wide. Choose the general and weather criteria for this condition."
            yield Instrument("is2008_timber.stow", "A stow of timber of full beam", "lacking_data", reason)
