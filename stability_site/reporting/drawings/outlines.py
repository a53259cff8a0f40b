"""Flat outlines of solids. They are kept for as long as the solid lives, as the live editor redraws on each change."""

from collections.abc import Iterator, Sequence
from typing import Literal
from weakref import WeakKeyDictionary

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from calc_engine.geometry.plane import Plane
from calc_engine.ship.bodies import Body

View = Literal["profile", "plan", "section"]

# Rows: the ship's axes that point right, up and into or out of the paper. A section is seen from aft.
AXES = {
    "profile": np.array([[1.0, 0, 0], [0, 0, 1], [0, 1, 0]]),
    "plan": np.array([[1.0, 0, 0], [0, 1, 0], [0, 0, 1]]),
    "section": np.array([[0, -1.0, 0], [0, 0, 1], [1, 0, 0]]),
}
DEPTH_AXIS = {"profile": 1, "plan": 2, "section": 0}
MOST_KEPT = 64
_outlines: WeakKeyDictionary[Body, dict[tuple[View, float | None], BaseGeometry]] = WeakKeyDictionary()


def outline(body: Body, view: View, at: float | None = None) -> BaseGeometry:
    """The cut at depth `at`, or without it the silhouette."""
    kept = _outlines.setdefault(body, {})
    found = kept.get((view, at))
    if found is None:
        if len(kept) >= MOST_KEPT:
            kept.clear()
        found = kept[view, at] = _outline(body, view, at)
    return found


def _outline(body: Body, view: View, at: float | None) -> BaseGeometry:
    low, high = body.solid.bounds[:, DEPTH_AXIS[view]]
    if at is not None and not low < at < high:
        return shapely.Polygon()
    turned = body.manifold.transform(np.column_stack([AXES[view], np.zeros(3)]))
    rings = (turned.project() if at is None else turned.slice(at)).to_polygons()
    polygons = (shapely.Polygon(ring) for ring in rings if len(ring) >= 3)
    parts = [(polygon.buffer(0), not polygon.exterior.is_ccw) for polygon in polygons]
    # Largest first, so that an island inside a hole is put back.
    result: BaseGeometry = shapely.Polygon()
    for polygon, is_hole in sorted(parts, key=lambda part: (-part[0].area, part[1])):
        result = result.difference(polygon) if is_hole else result.union(polygon)
    extent = np.abs(AXES[view][:2] @ body.solid.size)
    return result.simplify(min(extent.min() / 150, extent.max() / 400, 0.04))


def below(shape: BaseGeometry, plane: Plane, view: View, depth: float) -> BaseGeometry:
    """The part of an outline, taken to lie at `depth`, that is under a level surface."""
    if shape.is_empty:
        return shape
    *normal, across = AXES[view] @ plane.up
    offset, size = plane.offset - across * depth, float(np.hypot(*normal))
    if size < 1e-9:
        return shape if offset > 0 else shapely.Polygon()
    up = np.array(normal) / size
    along = np.array([up[1], -up[0]])
    corners = np.reshape(shape.bounds, (2, 2))
    centre, reach = corners.mean(axis=0), float(np.linalg.norm(corners[1] - corners[0]))
    surface = centre + min(offset / size - centre @ up, reach) * up
    ends = [surface - reach * along, surface + reach * along]
    return shape.intersection(shapely.Polygon([*ends, ends[1] - 2 * reach * up, ends[0] - 2 * reach * up]))


def pieces(shape: BaseGeometry) -> Iterator[shapely.Polygon]:
    """Largest first."""
    parts = shapely.get_parts(shape)
    yield from sorted((p for p in parts if isinstance(p, shapely.Polygon) and p.area > 1e-6), key=lambda p: -p.area)


def covering_cuts(bodies: Sequence[Body], view: View, most: int) -> list[float]:
    """A few depths, in order, at which cuts pass through as many of the bodies as can be."""
    spans = np.array([body.solid.bounds[:, DEPTH_AXIS[view]] for body in bodies]).reshape(-1, 2)
    # Away from the ends of a span, where a cut may run along a deck or through the turn of the bilge.
    inner = spans @ np.array([[0.85, 0.08], [0.15, 0.92]])
    candidates = np.unique(np.round(spans @ np.array([[0.5, 0.3, 0.15], [0.5, 0.7, 0.85]]), 2))
    cuts = (inner[:, 0] <= candidates[:, None]) & (candidates[:, None] <= inner[:, 1])
    chosen: list[float] = []
    left = np.ones(len(spans), dtype=bool)
    while len(chosen) < most and (cuts & left).any():
        counts = (cuts & left).sum(axis=1)
        equals = np.flatnonzero(counts == counts.max())
        best = equals[len(equals) // 2]
        chosen.append(float(candidates[best]))
        left &= ~cuts[best]
    return sorted(chosen)
