"""A cache for slow work on a ship, which outlasts every edit that the work did not read."""

from collections import deque
from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar

from calc_engine.model.reads import value_of
from calc_engine.ship.assembly import Ship

Given = TypeVar("Given")
Result = TypeVar("Result")
MOST_REMEMBERED = 12


def remembered(work: Callable[[Ship, Given], Result]) -> Callable[[Ship, Given], Result]:
    """Unlike `lru_cache`, it reads those keys again on a hit, so that a watched ship still sees them read."""
    entries: deque[tuple[object, dict[str, Any], Result]] = deque(maxlen=MOST_REMEMBERED)

    @wraps(work)
    def recall(ship: Ship, given: Given) -> Result:
        asked = given, ship.body, [space.body for space in ship.spaces.values()]
        for known, inputs, result in list(entries):
            if known == asked and all(value_of(ship.vessel, key) == value for key, value in inputs.items()):
                return result
        watched, read = ship.watched()
        result = work(watched, given)
        entries.appendleft((asked, {key: value_of(ship.vessel, key) for key in read}, result))
        return result

    return recall
