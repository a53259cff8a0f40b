"""Limiting KG by each intact criterion, at one draught and trim."""

from dataclasses import replace
from functools import cache, partial

import numpy as np

from calc_engine.errors import NoEquilibriumError
from calc_engine.limits.lengthwise import INTACT_HEEL, running_moment, with_running
from calc_engine.limits.search import PRECISION, Limit, envelope, find_limit, passes
from calc_engine.limits.slack import slack_tanks
from calc_engine.model import Condition
from calc_engine.rules.clause import Clause
from calc_engine.rules.criterion import CriterionResult
from calc_engine.rules.intact.assessment import clauses
from calc_engine.rules.pitch import LONGITUDINAL_GM
from calc_engine.statics.level_loading import LevelLoading
from calc_engine.statics.stability import Stability

SCAN_STEPS = 8


def trial_heights(level: LevelLoading) -> list[float]:
    """From the bottom of the hull to the metacentre, and two more for criteria that a negative GM may still meet.

    At a light draught the metacentre can be far above any real G, so the even steps then end at twice the depth.
    """
    bottom, km, vessel = float(level.ship.hull.bounds[0, 2]), level.upright.km_transverse, level.ship.vessel
    top = min(km, 2 * vessel.depth)
    heights: list[float] = np.linspace(min(max(bottom, 0.0), top - vessel.depth / 2), top, SCAN_STEPS + 1).tolist()
    beyond = np.linspace(top, km, 4)[1:].tolist() if km > top else []
    return [*heights, *beyond, km + vessel.breadth / 20, km + vessel.breadth / 2]


def pitch_limits(km_longitudinal: float, heights: list[float]) -> list[Limit]:
    """Listed only where the search would reach it."""
    limit = Limit.at_most(LONGITUDINAL_GM.id, LONGITUDINAL_GM.title, km_longitudinal - PRECISION)
    return [limit] if km_longitudinal < heights[-1] else []


def _km_longitudinal(level: LevelLoading) -> float:
    """At her trim or on an even keel, whichever is less."""
    hull, upright = level.ship.hull, level.upright
    even = hull.buoying(hull.filled(upright.volume).plane)
    assert even.centroid is not None
    return min(upright.km_longitudinal, even.centroid[2] + even.longitudinal_inertia / even.volume)


def intact_limits(level: LevelLoading, basis: Condition) -> list[Limit]:
    """`basis` gives the criteria, the windage of deck cargo and the like. Its weights are not used."""
    slack = slack_tanks(level.ship)
    tanks = [tank.contents.compartment for tank in slack]
    km_longitudinal = _km_longitudinal(level) - running_moment(tanks, 0.0) / level.upright.displacement
    running, heights = running_moment(tanks, INTACT_HEEL), trial_heights(level)

    @cache
    def solved() -> Stability:
        km = min(level.upright.km_transverse, km_longitudinal)
        return Stability(replace(level.with_kg(min(0.8 * km, level.ship.vessel.depth)), tanks=slack), one_way=True)

    @cache
    def stability_at(kg: float, moment: float) -> Stability:
        like = solved()
        loading = level.with_kg(kg).with_tanks_of(like.loading)
        loading = with_running(loading, moment, like.upright.trim_angle) if moment else loading
        return Stability(loading, like, one_way=True)

    def judge(clause: Clause, moment: float, kg: float) -> CriterionResult:
        stability = stability_at(kg, moment)
        result = clause.evaluate(stability, basis)
        if result.status == "not_evaluated" and not stability.curve.converged:
            raise NoEquilibriumError("not_converged", result.note)
        return result

    def limit_of(clause: Clause) -> Limit:
        """She trims as she heels, and further if her liquids run. Either may be the worse."""
        id, title = clause.criterion.id, clause.criterion.title
        still = find_limit(id, title, partial(judge, clause, 0.0), heights)
        ends = sorted({min(max(kg, heights[0]), heights[-1]) for span in still.ranges for kg in span})
        if not (running and ends) or all(passes(partial(judge, clause, running), kg) for kg in ends):
            return still
        return envelope([find_limit(id, title, partial(judge, clause, running), sorted({*heights, *ends})), still])

    return [*map(limit_of, clauses(level.ship, basis)), *pitch_limits(km_longitudinal, heights)]
