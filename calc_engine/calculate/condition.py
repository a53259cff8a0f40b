"""Calculate one loading condition, with the stages of its transfer."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from calc_engine.advice import Advice
from calc_engine.calculate.condition_advice import advised
from calc_engine.calculate.condition_result import ConditionResult
from calc_engine.calculate.instruments import with_instruments
from calc_engine.calculate.state import calculate_state
from calc_engine.errors import InputError
from calc_engine.model import Condition
from calc_engine.model.references import condition_problems
from calc_engine.processes import Divided
from calc_engine.rules.criterion import verdict_of
from calc_engine.ship import Ship
from calc_engine.statics.contents import tank_contents
from calc_engine.statics.loading import later_states, stages_of
from calc_engine.statics.tank_moments import NOMINALLY_FULL
from calc_engine.work import Piece, Work, each, piece

CONDITIONS_A_PART = 25


def calculate_condition(ship: Ship, condition: Condition, heels: Sequence[float] | None = None) -> ConditionResult:
    """Without `heels`, GZ is listed from 0° to 90° towards the side she lists. Raises InputError for bad input."""
    if unknown := list(condition_problems(condition, ship.tanks)):
        raise InputError.of(unknown).within(f"conditions[{condition.name}]")
    result = calculate_state(ship, condition, heels)
    stages = [calculate_state(ship, state, heels) for state in later_states(ship, condition)]
    result = replace(
        result,
        stages=stages,
        verdict=verdict_of(state.verdict for state in (result, *stages)),
        warnings=[*result.warnings, *_never_slack(ship, condition)],
    )
    return advised(ship, condition, with_instruments(ship, condition, result))


def condition_pieces(conditions: Sequence[Condition], heels: Sequence[float] | None) -> list[Piece[ConditionResult]]:
    return [piece(calculate_condition, condition, heels) for condition in conditions]


@Divided
def calculate_conditions(
    ship: Ship, conditions: Sequence[Condition] | None = None, heels: Sequence[float] | None = None
) -> Work[list[ConditionResult]]:
    """By default, the vessel's own."""
    pieces = condition_pieces(ship.vessel.conditions if conditions is None else conditions, heels)
    return each(pieces, "Loading conditions", per_part=CONDITIONS_A_PART)


def _never_slack(ship: Ship, condition: Condition) -> Iterator[str]:
    """A tank that one stage takes from empty to full, or back, has a free surface that no stage shows."""
    if not condition.stages:
        return
    empty, full = ship.vessel.free_surfaces.residue / 100, NOMINALLY_FULL - 1e-9
    states = (tank_contents(ship, state) for state in (condition, *stages_of(condition)))
    for stage, (before, after) in zip(condition.stages, pairwise(states), strict=True):
        names = [
            f"'{start.name}'"
            for start, end in zip(before, after, strict=True)
            if min(start.fraction, end.fraction) <= empty
            and max(start.fraction, end.fraction) >= full
            and start.filling.changes_to is None
        ]
        if names:
            yield Advice(
                f"The stage '{stage.name}' fills or empties {', '.join(names)} in one step, so the free surface on "
                "the way is not checked. Add a stage half way.",
                f"The free surfaces that arise during the stage '{stage.name}' have not been checked.",
            )
