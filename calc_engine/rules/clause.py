"""A criterion together with the way to evaluate it, so that each can be asked for on its own."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

from calc_engine.errors import NoEquilibriumError
from calc_engine.model import Condition
from calc_engine.rules.criterion import Criterion, CriterionResult
from calc_engine.statics.stability import Side, Stability

Check = Callable[[Stability, Condition], CriterionResult]
Value = TypeVar("Value")


class MissingInputError(Exception):
    """A criterion applies but lacks its data. The message says what to enter."""


@dataclass(frozen=True)
class Clause:
    criterion: Criterion
    check: Check

    def evaluate(self, stability: Stability, condition: Condition) -> CriterionResult:
        try:
            return self.check(stability, condition)
        except (MissingInputError, NoEquilibriumError) as error:
            return self.criterion.without_value("not_evaluated", str(error))


def on_each_side(criterion: Criterion, check: Callable[[Criterion, Side], CriterionResult]) -> Clause:
    return Clause(
        criterion, lambda stability, _: criterion.on_worse_side(stability.sides.values(), partial(check, criterion))
    )


_shared: WeakKeyDictionary[Stability, dict[Hashable, tuple[Condition, Any]]] = WeakKeyDictionary()


def shared(work: Callable[..., Value], stability: Stability, condition: Condition, *arguments: Hashable) -> Value:
    """`work(stability, condition, *arguments)`, done once for all the clauses that need it."""
    done = _shared.setdefault(stability, {})
    # A condition cannot be hashed. It is kept with the value, so that its id is not used again.
    key = (work, id(condition), arguments)
    if key not in done:
        done[key] = (condition, work(stability, condition, *arguments))
    return done[key][1]
