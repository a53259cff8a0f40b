"""Parts of the hull that belong to no space. They can never flood, so they flatter every damage case."""

from dataclasses import dataclass
from functools import lru_cache

from calc_engine.geometry.booleans import union
from calc_engine.ship import Ship
from calc_engine.ship.bodies import Body
from calc_engine.ship.kept import kept

# Less than this share of the hull, or thinner than this on average, is the gap between differently faceted shapes.
SMALLEST_SHARE, THINNEST = 2e-4, 0.05


@dataclass(frozen=True)
class Gap:
    volume: float
    x: tuple[float, float]
    y: tuple[float, float]
    z: tuple[float, float]


def gaps(ship: Ship) -> list[Gap]:
    """The largest first."""
    return list(_gaps(ship.body, tuple(space.inside for space in ship.spaces.values() if space.inside)))


@lru_cache(maxsize=6)
@kept
def _gaps(hull: Body, spaces: tuple[Body, ...]) -> tuple[Gap, ...]:
    smallest = SMALLEST_SHARE * hull.volume
    if not spaces or abs(hull.volume - sum(space.volume for space in spaces)) < smallest:
        return ()
    found = []
    for part in (hull.manifold - union([space.manifold for space in spaces])).decompose():
        volume, box = part.volume(), [round(end, 3) + 0.0 for end in part.bounding_box()]
        # Slivers along the shell may join a real gap and swell its surface, so a large one always counts.
        if volume > smallest and (2 * volume / part.surface_area() > THINNEST or volume > 50 * smallest):
            found.append(Gap(volume, (box[0], box[3]), (box[1], box[4]), (box[2], box[5])))
    return tuple(sorted(found, key=lambda gap: -gap.volume))
