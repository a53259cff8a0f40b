"""Add the doubts about a condition's inputs to its result, and record which warnings are for the modeller."""

from dataclasses import replace

from calc_engine.advice import Advice, advice_among
from calc_engine.calculate.condition_result import ConditionResult
from calc_engine.model import Condition
from calc_engine.ship import Ship
from calc_engine.ship.doubts import condition_doubts, ship_doubts
from calc_engine.ship.memory import remembered


@remembered
def _about_the_ship(ship: Ship, nothing: None) -> tuple[str, ...]:
    return tuple(doubt.message for doubt in ship_doubts(ship))


def advised(ship: Ship, condition: Condition, result: ConditionResult) -> ConditionResult:
    doubts = [*condition_doubts(ship, condition), *_about_the_ship(ship, None)]
    marked = [Advice(text, topic="inputs") for text in doubts]
    marked += [Advice(text, topic="geometry") for text in ship.warnings]
    raised = (text for state in (result, *result.stages) for text in state.warnings)
    return replace(result, warnings=[*result.warnings, *doubts], advice=advice_among([*marked, *raised]))
