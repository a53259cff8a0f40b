"""The faults in a vessel that show only once its solids are built."""

from itertools import chain

from calc_engine.errors import InputError, Problem
from calc_engine.model import Condition, Snapshot
from calc_engine.rules.intact.assessment import load_with_allowances
from calc_engine.rules.intact.sets import condition_problems, set_problems
from calc_engine.ship import Ship, build_ship
from calc_engine.statics.contents import tank_contents
from calc_engine.statics.loading import later_states, refuse_too_heavy


def check_inputs(snapshot: Snapshot) -> None:
    """Raise InputError for an unknown set of criteria, bad geometry, an overfilled tank or a ship too heavy to float.

    A vessel that is still without her hull or lightship is checked as far as she goes.
    """
    vessel = snapshot.vessel
    if choices := [*set_problems(vessel), *(p for c in vessel.conditions for p in condition_problems(vessel, c))]:
        raise InputError.of(choices)
    if vessel.hull is None:
        return
    ship = build_ship(snapshot)
    problems: list[Problem] = []
    if vessel.lightship:
        try:
            refuse_too_heavy(ship, vessel.lightship.mass, vessel.water_density)
        except InputError as error:
            raise error.within("lightship.mass") from None
    for condition in ship.vessel.conditions:
        try:
            check_condition(ship, condition)
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError.of(problems)


def check_condition(ship: Ship, condition: Condition) -> None:
    if choices := list(condition_problems(ship.vessel, condition)):
        raise InputError.of(choices)
    # Lazily, as a later state is made from one that has passed this check.
    for state in chain([condition], later_states(ship, condition)):
        if ship.vessel.lightship:
            load_with_allowances(ship, state)
            continue
        try:
            tank_contents(ship, state)
        except InputError as error:
            raise error.within(f"conditions[{state.name}]") from None
