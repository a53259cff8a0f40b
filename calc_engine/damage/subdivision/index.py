"""From the s of each flooded set to the indices (regulation 7) and the criteria that they must meet."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from calc_engine.damage.subdivision.cases import Case
from calc_engine.damage.subdivision.plan import Plan
from calc_engine.geometry.mesh import Floats
from calc_engine.rules.criterion import CriterionResult
from calc_engine.rules.damage import solas


@dataclass(frozen=True)
class Standing:
    """What one draught gives: each side's partial index, and the least s of regulation 8's damages."""

    sides: Floats
    bow: Floats
    side_damage: Floats


def case_survival(cases: Sequence[Case], draught: float, s: Floats) -> Floats:
    """Each case's s, with v. `s` has a row for each flooded set, and may have a column for each of several GMs."""
    heights = [height for case in cases for height in case.heights]
    starts = np.cumsum([0, *(len(height.sets) for height in heights[:-1])])
    least = np.minimum.reduceat(s[[place for height in heights for place in height.sets]], starts)
    shares = np.array([share for case in cases for share in case.shares(draught)])
    found: Floats = np.add.reduceat((least.T * shares).T, np.cumsum([0, *(len(case.heights) for case in cases[:-1])]))
    return found


def sets_that_count(plan: Plan, survives: np.ndarray) -> list[int]:
    """Those of the damages that may be survived. Once one extent of a damage is lost, the others do not matter."""
    flags = survives.tolist()
    damages = [height.sets for cases in plan.sides.values() for case in cases for height in case.heights]
    counted = {place for sets in damages if all(flags[own] for own in sets) for place in sets}
    return sorted(counted.union(plan.bow_sets, plan.side_sets))


def standing(plan: Plan, draught: float, survivals: ArrayLike) -> Standing:
    s = np.asarray(survivals, dtype=float)
    sides = [np.dot([case.p for case in cases], case_survival(cases, draught, s)) for cases in plan.sides.values()]
    return Standing(np.array(sides), *(s[sets].min(axis=0, initial=1.0) for sets in (plan.bow_sets, plan.side_sets)))


def side_weights(plan: Plan, standings: Sequence[Standing]) -> Floats:
    """How much each side counts: both alike, or only the one with the lower index."""
    indices = np.dot(solas.WEIGHTS, [found.sides for found in standings])
    weights: Floats = (
        np.eye(len(indices))[indices.argmin()] if plan.worse_side else np.ones(len(indices)) / len(indices)
    )
    return weights


def partial_indices(plan: Plan, standings: Sequence[Standing]) -> list[float]:
    weights = side_weights(plan, standings)
    return [min(float(weights @ found.sides), 1.0) for found in standings]


def attained_index(partial: Sequence[float]) -> float:
    return min(float(np.dot(solas.WEIGHTS, partial)), 1.0)


def index_criteria(plan: Plan, standings: Sequence[Standing]) -> list[CriterionResult]:
    partial, required = partial_indices(plan, standings), plan.required_index
    least = solas.partial_share(plan.passenger_ship) * required
    results = [solas.INDEX.judge(attained_index(partial), required)]
    results += [criterion.judge(own, least) for criterion, own in zip(solas.PARTIAL_INDICES, partial, strict=True)]
    if plan.bow_sets:
        results.append(solas.BOW.judge(min(float(found.bow) for found in standings)))
    if plan.side_sets:
        side = replace(solas.SIDE, unconfirmed=plan.persons < solas.MANY_PERSONS)
        results.append(side.judge(min(float(found.side_damage) for found in standings)))
    return results


def complies(plan: Plan, standings: Sequence[Standing]) -> bool:
    return all(result.status == "pass" for result in index_criteria(plan, standings))
