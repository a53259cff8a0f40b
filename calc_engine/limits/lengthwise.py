"""Liquid that runs fore and aft as she trims, and so trims her further. No correction to KG stands for that."""

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache

from calc_engine.geometry.solid import Solid
from calc_engine.limits.slack import trial_fractions
from calc_engine.ship import Compartment
from calc_engine.statics.free_surface import TankLoad
from calc_engine.statics.loading import Loading, PointMass

# Degrees of heel that are allowed for: the most at which she may rest when damaged, and the end of the intact areas.
DAMAGED_HEEL, INTACT_HEEL = 30.0, 40.0


def running_moment(tanks: Iterable[Compartment], heel: float) -> float:
    """The greatest fore-and-aft moments of their surfaces, at any level and up to that heel, in t·m."""
    return sum(own.tank.density * own.tank.structure_factor * _greatest_inertia(own.solid, heel) for own in tanks)


def runs_further(tank: TankLoad, tolerance: float) -> bool:
    """Whether a real tank has a greater moment than is allowed for it, by that much."""
    held = tank.contents
    moment = held.moulded_density * _inertia(held.compartment.solid, held.fraction, DAMAGED_HEEL)
    return tank.moves and moment > running_moment([held.compartment], DAMAGED_HEEL) + tolerance


def with_running(loading: Loading, moment: float, trim_angle: float) -> Loading:
    """G rises on her upright vertical, which softens her in trim; a negative surface gives it back in heel."""
    first, *others = loading.weights
    (x, y, z), rise = first.centre, moment / first.mass
    centre = (x + rise * math.tan(math.radians(trim_angle)), y, z + rise)
    raised = PointMass(first.name, first.mass, centre, first.free_surface_moment - moment)
    return replace(loading, weights=(raised, *others)).with_tanks_of(loading)


@lru_cache(maxsize=2048)
def _greatest_inertia(solid: Solid, heel: float) -> float:
    return max(_inertia(solid, fraction, heel) for fraction in trial_fractions(solid))


def _inertia(solid: Solid, fraction: float, most: float) -> float:
    """A rise of G trims her less by the cosine of the heel, so that much more is needed."""
    return max(
        solid.filled(fraction * solid.volume, heel).longitudinal_inertia / math.cos(math.radians(heel))
        for heel in {share * most for share in (-1, -0.5, 0, 0.5, 1)}
    )
