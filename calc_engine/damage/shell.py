"""The moulded shell, from which damage is measured. A keel, skeg or fender is no part of it, however it was drawn."""

from dataclasses import replace

import numpy as np

from calc_engine.geometry.booleans import to_manifold, union
from calc_engine.geometry.mesh import Floats
from calc_engine.geometry.solid import Solid
from calc_engine.ship import Ship
from calc_engine.ship.bodies import SMALLEST_VOLUME, Body, intersection

# Shares of the breadth, off the centreline, at which the bottom is looked for beside a keel or skeg.
BESIDE_THE_KEEL = (1 / 40, 1 / 20, 1 / 10)
# A faceted hull may fall short of her moulded side by this share of the breadth.
SHORT_OF_THE_SIDE = 0.005


def moulded_shell(ship: Ship, longest_recess: float) -> Solid:
    """The bare hull. What is subtracted over a greater length than that is no recess, but shapes the shell itself."""
    if all(appendage.buoyant for appendage in ship.vessel.appendages):
        return ship.moulded
    bare = to_manifold(ship.moulded.mesh)
    parts = (bare - ship.body.manifold).decompose()
    long = [p for p in parts if p.volume() > SMALLEST_VOLUME and np.ptp(p.bounding_box()[::3]) > longest_recess]
    return Body(bare - union(long)).solid if long else ship.moulded


def with_moulded_spaces(ship: Ship) -> Ship | None:
    """With the spaces that run on into an appendage cut back to the bare hull; None if there are none."""
    if not any(appendage.buoyant for appendage in ship.vessel.appendages):
        return None
    cut_back = {}
    for name, space in ship.spaces.items():
        if space.inside is space.body:
            body = intersection(space.body, ship.bare)
            if SMALLEST_VOLUME < body.volume < space.body.volume * (1 - 1e-9):
                cut_back[name] = replace(space, body=body, inside=body)
    return replace(ship, spaces={**ship.spaces, **cut_back}) if cut_back else None


def own_centreline(hull: Solid, draught: float) -> float:
    """The y about which most of her waterlines lie, which a fender or a keel does not move."""
    heights = np.linspace(hull.bounds[0, 2], min(draught, hull.bounds[1, 2]), 9)[1:-1]
    waterlines = (hull.segments((0, 0, 1), height)[:, :, 1] for height in heights)
    middles = [(ys.min() + ys.max()) / 2 for ys in waterlines if ys.size]
    return round(float(np.median(middles)), 4) if middles else 0.0


def moulded_side(hull: Solid, draught: float, inwards: float, breadth: float) -> float:
    """`inwards`·y beyond which all is a fender. Where her centreline is in doubt, it is the innermost reading."""
    ends = inwards * hull.bounds[:, 1]
    about_zero = min(-ends.min(), ends.max()) >= breadth * (0.5 - SHORT_OF_THE_SIDE)
    # Of a hull that is drawn off y = 0, all the excess breadth may lie on this side.
    side = -breadth / 2 if about_zero else ends.max() - breadth
    return float(max(side, inwards * own_centreline(hull, draught) - breadth / 2))


def side_line(hull: Solid, xs: Floats, draught: float, inwards: float, breadth: float) -> Floats:
    """`inwards`·y of one side at the waterline. Whatever stands out beyond the moulded breadth is a fender."""
    outline = hull.segments((0, 0, 1), draught)[:, :, :2] * (1, inwards)
    line = _bridged(lower_edge(outline, xs), xs, (inwards * hull.bounds[:, 1]).min())
    return np.maximum(line, moulded_side(hull, draught, inwards, breadth))


def bottom_line(hull: Solid, xs: Floats, draught: float) -> Floats:
    """The height at which the bottom meets the centreline, which is never under the baseline.

    Of a hull that is drawn off y = 0, it is the higher of that there and that on her own centreline.
    """
    lines = [_bottom_about(hull, xs, centre) for centre in {0.0, own_centreline(hull, draught)}]
    # Where the keel has risen to half the draught it has become the stem or the counter.
    line: Floats = np.clip(np.max(lines, axis=0), 0.0, draught / 2)
    return line


def _bottom_about(hull: Solid, xs: Floats, centre: float) -> Floats:
    def buttock(y: float) -> Floats:
        return lower_edge(hull.segments((0, 1, 0), centre + y)[:, :, ::2], xs)

    line = _bridged(buttock(0.0), xs, hull.bounds[0, 2])
    for y in hull.size[1] * np.outer(BESIDE_THE_KEEL, (-1, 1)).ravel():
        near, far = buttock(y), buttock(2 * y)
        with np.errstate(invalid="ignore"):
            # Steeper than 45°, it is the side of a fine section, and cannot be carried on to the centreline.
            line = np.where(abs(far - near) < abs(y), np.maximum(line, 2 * near - far), line)
    return line


def _bridged(line: Floats, xs: Floats, default: float) -> Floats:
    found = np.isfinite(line)
    return np.interp(xs, xs[found], line[found]) if found.any() else np.full_like(xs, default)


def lower_edge(segments: Floats, xs: Floats) -> Floats:
    """The least second coordinate of an outline at each of the rising `xs`; inf where there is none."""
    least = np.full(len(xs), np.inf)
    (x0, w0), (x1, w1) = segments.transpose(1, 2, 0)
    first, last = np.searchsorted(xs, [np.minimum(x0, x1), np.maximum(x0, x1)])
    # One entry for each of `xs` under each segment.
    own = np.repeat(np.arange(len(segments)), last - first)
    at = np.arange(len(own)) + (last - np.cumsum(last - first))[own]
    np.minimum.at(least, at, w0[own] + (w1 - w0)[own] * (xs[at] - x0[own]) / (x1 - x0)[own])
    return least
