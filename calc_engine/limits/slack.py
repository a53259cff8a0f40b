"""What slack tanks can take from GZ beyond the free-surface correction, which is only the upright moment times sine."""

from functools import lru_cache

import numpy as np

from calc_engine.geometry.mesh import Floats
from calc_engine.geometry.plane import Plane
from calc_engine.geometry.repair.topology import face_areas
from calc_engine.geometry.solid import Solid
from calc_engine.model import Filling
from calc_engine.ship import Compartment, Ship
from calc_engine.statics.contents import Contents
from calc_engine.statics.free_surface import TankLoad
from calc_engine.statics.losses import TABLE_HEELS, Loss
from calc_engine.statics.stability import GREATEST_HEEL
from calc_engine.statics.tank_moments import NOMINALLY_FULL, nominally_full_inertia, transfer_table

FRACTIONS = (0.02, *(step / 20 for step in range(1, 20)), NOMINALLY_FULL)
MOST_FLATS = 4
_RADIANS = np.radians(TABLE_HEELS)
_UPRIGHT = len(TABLE_HEELS) // 2


def slack_tanks(ship: Ship) -> tuple[TankLoad, ...]:
    """Each tank without weight, but with its allowance. One that overflows is left out: no limit covers it."""
    return tuple(
        TankLoad(Contents(tank, Filling(percent=0), 0.0), "entered", 0.0, False, Loss(table=_allowance(tank)))
        for tank in ship.tanks.values()
        if not tank.tank.overflow
    )


def exceeds_allowance(tank: TankLoad, tolerance: float) -> bool:
    """Whether a real tank loses more at some heel than its correction and allowance together, by that moment."""
    held = tank.contents
    if tank.moves:
        lost = held.moulded_density * transfer_table(held.compartment.solid, held.fraction)[0]
    else:
        lost = tank.loss.at(_RADIANS)[0]
    over = lost - tank.upright_moment(0.0) * np.sin(_RADIANS) - _allowance(held.compartment)[0]
    return bool((over * np.sign(TABLE_HEELS))[np.abs(TABLE_HEELS) <= GREATEST_HEEL].max() > tolerance)


def _allowance(compartment: Compartment) -> Floats:
    tank = compartment.tank
    return tank.density * tank.structure_factor * _excess_table(compartment.solid, tank.content == "cargo")


@lru_cache(maxsize=1024)
def _excess_table(solid: Solid, cargo: bool) -> Floats:
    """Over each step of heel it grows as fast as the excess at any level.

    The greatest excess at each heel would not do. Where that is level, a smaller one that is still growing brings the
    top of the GZ curve to a lesser heel.
    """
    inertias = [(own, solid.filled(own * solid.volume).transverse_inertia) for own in trial_fractions(solid)]
    # Other liquids than cargo have no correction at all from 98%.
    inertias.append((NOMINALLY_FULL, nominally_full_inertia(solid) if cargo else 0.0))
    sine = np.array([np.sin(_RADIANS), np.cos(_RADIANS)])
    moments, slopes = np.stack([transfer_table(solid, own) - inertia * sine for own, inertia in inertias], axis=1)
    port, starboard = _outwards(-moments[:, _UPRIGHT::-1]), _outwards(moments[:, _UPRIGHT:])
    steepest = slopes.max(axis=0, initial=0.0) * (np.abs(TABLE_HEELS) <= GREATEST_HEEL)
    return np.array([np.concatenate([-port[:0:-1], starboard]), steepest])


def _outwards(excess: Floats) -> Floats:
    """From upright to one side. Past the heels at which a maximum is sought, it need only be the greatest."""
    steps = np.diff(excess).max(axis=0, initial=0.0) * (TABLE_HEELS[_UPRIGHT + 1 :] <= GREATEST_HEEL)
    return np.maximum.accumulate(np.maximum(np.append(0.0, steps.cumsum()), excess.max(axis=0)))


def trial_fractions(solid: Solid) -> list[float]:
    """The levels that stand for any level."""
    return [*FRACTIONS, *_at_flats(solid)]


def _at_flats(solid: Solid) -> list[float]:
    """Just over and under its largest flats, where the upright surface is small and the heeled one is not."""
    heights = solid.mesh.triangles[:, :, 2]
    nudge, (bottom, top) = 1e-4 * solid.size[2], solid.bounds[:, 2]
    flat = (np.ptp(heights, axis=1) < nudge) & (heights[:, 0] > bottom + 2 * nudge) & (heights[:, 0] < top - 2 * nudge)
    levels, which = np.unique(heights[flat, 0].round(6), return_inverse=True)
    areas = np.bincount(which, face_areas(solid.mesh.vertices, solid.mesh.faces)[flat])
    largest = levels[np.argsort(-areas)[:MOST_FLATS]]
    return [solid.below(Plane(z + side * nudge)).volume / solid.volume for z in largest for side in (-1, 1)]
