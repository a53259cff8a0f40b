"""Whether an intact ship is the same to port as to starboard, so that she need be heeled only one way."""

from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from calc_engine.geometry.mesh import Floats
from calc_engine.geometry.plane import Plane
from calc_engine.geometry.solid import Solid
from calc_engine.statics.floating import Floating
from calc_engine.statics.loading import Loading

# A share of the breadth. Only rounding is forgiven.
ROUNDING = 1e-7
# Heels and trims, in degrees.
_CUTS = ((0.0, 0.0), (10.0, 0.5), (30.0, -2.0), (60.0, 4.0), (85.0, -30.0))


def heels_alike(loading: Loading, floating: Floating) -> bool:
    """In all that an intact criterion reads. A liquid that moves is not looked into, and counts as uneven."""
    if floating.liquids or floating.piped:
        return False
    vessel, table, least = loading.ship.vessel, floating.loss.table, ROUNDING * floating.breadth
    crowds = vessel.intact.crowding.areas if vessel.intact.crowding else ()
    decks = [(area.x, area.deck, area.usable, area.y) for area in crowds]
    return (
        abs(loading.total.centre[1]) < least
        and (table is None or _unevenness(table) < least * floating.displacement)
        and all(_is_even(solid) for solid, _ in floating.buoyancy)
        and _in_pairs([opening.at for opening in vessel.openings if opening.kind == "unprotected"])
        and _in_pairs(loading.ship.deck_edge)
        and sorted(decks) == sorted((x, z, usable, (-y[1], -y[0])) for x, z, usable, y in decks)
    )


def _unevenness(table: Floats) -> float:
    """Of a loss of moment. Between two heels of the table, a slope moves it by about a hundredth of itself."""
    # Upside down every level has no moment, so rounding chooses whose slope a worst case takes.
    moments, slopes = table[0], table[1, 1:-1]
    return float(np.abs(moments + moments[::-1]).max() + np.abs(slopes - slopes[::-1]).max() / 100)


def _in_pairs(points: ArrayLike) -> bool:
    own = np.reshape(points, (-1, 3)).round(6)
    return set(map(tuple, own.tolist())) == set(map(tuple, (own * (1, -1, 1)).tolist()))


@lru_cache(maxsize=32)
def _is_even(solid: Solid) -> bool:
    """By the moments of oblique cuts, since the two sides of one shape may be meshed differently."""

    def moments(side: int) -> list[tuple[float, ...]]:
        found = []
        for heel, trim_angle in _CUTS:
            up = Plane(0.0, side * heel, trim_angle).up
            for share in (0.25, 0.5, 0.75, 1.1):
                height = float(np.dot(up, solid.bounds[0] * (1, 0, 1) + share * np.multiply(solid.size, (1, 0, 1))))
                part = solid.below(Plane(height, side * heel, trim_angle))
                x, y, z = part.centroid or (0.0, 0.0, 0.0)
                found.append(tuple(part.volume * own for own in (x, side * y, z, solid.size[1])))
        return found

    return bool(np.abs(np.subtract(moments(1), moments(-1))).max() < ROUNDING * solid.size[1] * solid.volume)
