"""Free-surface properties of one tank's shape, for a liquid of unit density."""

import math
from functools import lru_cache

import numpy as np

from calc_engine.geometry.mesh import Floats
from calc_engine.geometry.plane import Plane
from calc_engine.geometry.solid import Solid
from calc_engine.ship.kept import kept
from calc_engine.statics.losses import TABLE_HEELS

LEVELS = 41
NOMINALLY_FULL = 0.98


@lru_cache(maxsize=1024)
def nominally_full_inertia(solid: Solid) -> float:
    """Of the surface at 98% and 5° of heel, to the worse side (IS Code B/3.1.2)."""
    return max(solid.filled(NOMINALLY_FULL * solid.volume, heel).transverse_inertia for heel in (5.0, -5.0))


@lru_cache(maxsize=1024)
@kept
def greatest_inertia(solid: Solid, lowest: float, highest: float) -> tuple[float, float]:
    """The largest upright surface inertia between two fractions of filling, and the fraction that has it."""
    bottom, top = (solid.filled(fraction * solid.volume).plane.offset for fraction in (lowest, highest))
    # The inertia jumps at a flat, so look just above and below each one.
    triangles = solid.mesh.triangles[:, :, 2]
    flats = np.unique(triangles[np.ptp(triangles, axis=1) < 1e-9, 0].round(9))[:200]
    nudge = 1e-7 * solid.size[2]
    levels = np.concatenate([np.linspace(bottom, top, LEVELS), flats - nudge, flats + nudge])
    spacing = (top - bottom) / (LEVELS - 1)
    for _ in range(4):
        surfaces = [solid.below(Plane(z)) for z in np.unique(levels.clip(bottom, top))]
        best = max(surfaces, key=lambda surface: surface.transverse_inertia)
        levels, spacing = best.plane.offset + spacing * np.linspace(-1, 1, 11), spacing / 5
    return best.transverse_inertia, best.volume / solid.volume


@lru_cache(maxsize=4096)
def transfer_table(solid: Solid, fraction: float) -> Floats:
    """True moments of transfer and their slopes at `TABLE_HEELS`."""
    return solid.transfer_moments(fraction * solid.volume, TABLE_HEELS)


@lru_cache(maxsize=4096)
def worst_transfer_table(solid: Solid, lowest: float, highest: float, actual: float) -> Floats:
    """At each heel, the greatest moment of transfer at any filling between the limits or at the actual one."""
    return envelope([_worst_between(solid, lowest, highest), transfer_table(solid, actual)])


@lru_cache(maxsize=1024)
def _worst_between(solid: Solid, lowest: float, highest: float) -> Floats:
    return np.array(_worst_as_lists(solid, lowest, highest))


@kept
def _worst_as_lists(solid: Solid, lowest: float, highest: float) -> list[list[float]]:
    twentieths = [step / 20 for step in range(1, 20) if lowest < step / 20 < highest]
    fractions = sorted({lowest, highest, greatest_inertia(solid, lowest, highest)[1], *twentieths})
    worst = envelope([solid.transfer_moments(fraction * solid.volume, TABLE_HEELS) for fraction in fractions])
    return list(worst.tolist())


def envelope(tables: list[Floats]) -> Floats:
    """The worst of several tables at each heel."""
    stack = np.array(tables)
    # Upright every moment is zero, and the steepest slope is the worst.
    worst = np.where(TABLE_HEELS == 0, stack[:, 1], stack[:, 0] * np.sign(TABLE_HEELS)).argmax(axis=0)
    return np.take_along_axis(stack, worst[None, None], axis=0)[0]


def k_terms(solid: Solid, structure_factor: float) -> tuple[float, float]:
    """v·b·√δ and b/h of LL61 8."""
    length, breadth, height = solid.size
    capacity = solid.volume * structure_factor
    return capacity * breadth * math.sqrt(capacity / (length * breadth * height)), breadth / height
