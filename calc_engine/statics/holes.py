"""The unprotected openings through which a tank's liquid can run out, though its `overflow` does not name them."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from calc_engine.geometry.kernel import Vector
from calc_engine.geometry.plane import Plane
from calc_engine.geometry.solid import Solid
from calc_engine.model import Opening
from calc_engine.ship import Compartment, Ship

# In metres. A point this near a tank's boundary is on it.
ON_THE_TANK = 0.1
# In metres. An air pipe stands 760 mm above the freeboard deck (Load Lines 20), so a nearer opening is not one.
AIR_PIPE = 0.75
_UPS = np.array([Plane(0.0, heel, trim).up for heel in range(-90, 91, 10) for trim in (-2, 0, 2)])


class Hole(NamedTuple):
    tank: str
    opening: Opening


def holes(ship: Ship) -> Iterator[Hole]:
    """Those in or near a tank's boundary, such as the rim of a hopper. One with no `space` may belong to any tank."""
    for opening in _unprotected(ship):
        if opening.space is None:
            tanks = [tank for tank in ship.tanks.values() if is_near(tank.solid, opening.at, ON_THE_TANK)]
        else:
            tanks = [tank for tank in [ship.tanks.get(opening.space)] if tank and not _is_pipe(tank.solid, opening.at)]
        yield from (Hole(tank.name, opening) for tank in tanks if not _overflows_first(tank, opening.at))


def air_pipes(ship: Ship) -> Iterator[Hole]:
    """The other unprotected openings into tanks. Too little is taken to pass through them to count."""
    for opening in _unprotected(ship):
        tank = ship.tanks.get(opening.space or "")
        if tank and _is_pipe(tank.solid, opening.at) and not _overflows_first(tank, opening.at):
            yield Hole(tank.name, opening)


def _unprotected(ship: Ship) -> list[Opening]:
    return [opening for opening in ship.vessel.openings if opening.kind == "unprotected"] if ship.tanks else []


def _is_pipe(solid: Solid, point: Vector) -> bool:
    return point[2] > solid.bounds[1, 2] + ON_THE_TANK and not is_near(solid, point, AIR_PIPE)


def _overflows_first(tank: Compartment, point: Vector) -> bool:
    """Whether some point of its overflow is as low as this one, however she lies."""
    if not tank.tank.overflow:
        return False
    return bool(((_UPS @ np.transpose(tank.tank.overflow)).min(axis=1) <= _UPS @ point + ON_THE_TANK / 2).all())


@lru_cache(maxsize=16384)
def is_near(solid: Solid, point: Vector, distance: float) -> bool:
    """Whether the point is within that distance of the solid's boundary."""
    low, high = solid.bounds
    if (point < low - distance).any() or (point > high + distance).any():
        return False
    corners = solid.mesh.triangles - point
    edges = np.roll(corners, -1, axis=1) - corners
    along = -(corners * edges).sum(axis=2) / np.maximum((edges**2).sum(axis=2), 1e-30)
    to_edges = np.linalg.norm(corners + along.clip(0, 1)[..., None] * edges, axis=2)
    normals = np.cross(edges[:, 0], edges[:, 1])
    over = ((np.cross(corners, edges) * normals[:, None]).sum(axis=2) > 0).all(axis=1)
    to_faces = np.abs((corners[over, 0] * normals[over]).sum(axis=1)) / np.linalg.norm(normals[over], axis=1)
    return bool(min(to_edges.min(initial=np.inf), to_faces.min(initial=np.inf)) <= distance)
