"""Between a tank's sounding, its ullage and the level of its liquid, upright on an even keel."""

import numpy as np

from calc_engine.geometry.mesh import Floats
from calc_engine.ship import Compartment


def _pipe(tank: Compartment) -> tuple[Floats, Floats]:
    """Heights of the pipe's points, and their distances along it from the striker plate."""
    if not tank.tank.sounding_pipe:
        heights = tank.solid.bounds[:, 2]
        return heights, heights - heights[0]
    points = np.array(tank.tank.sounding_pipe)
    return points[:, 2], np.concatenate([[0.0], np.linalg.norm(np.diff(points, axis=0), axis=1).cumsum()])


def level_at_sounding(tank: Compartment, sounding: float) -> float:
    heights, distances = _pipe(tank)
    return float(np.interp(sounding, distances, heights))


def sounding_at_level(tank: Compartment, level: float) -> float:
    if not tank.tank.sounding_pipe:
        bottom, top = tank.solid.bounds[:, 2].tolist()
        return float(min(max(level, bottom), top) - bottom)
    return float(np.interp(level, *_pipe(tank)))


def full_sounding(tank: Compartment) -> float:
    return sounding_at_level(tank, tank.solid.bounds[1, 2])


def ullage_at_level(tank: Compartment, level: float) -> float:
    """Down from the top of the pipe, or from the tank's highest point if it has none."""
    return float(_pipe(tank)[1][-1]) - sounding_at_level(tank, level)
