"""The ship seen from the side: the areas above and below a waterline, with overlaps counted once."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely
from manifold3d import Manifold
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from calc_engine.geometry.plane import Plane
from calc_engine.model import Box, Condition, Outline
from calc_engine.ship import Ship
from calc_engine.ship.bodies import Body, boxes_manifold
from calc_engine.ship.kept import kept

# Outlines that miss more than this share of the hull's side above water were not meant to include the hull.
HULL_LEFT_OUT = 0.1
FAR = 1e4


@dataclass(frozen=True)
class Windage:
    """`x` and `z` place the centre of `area`. `height` is that centre's over the water, and `depth` is how far
    the centre of the underwater side lies below it; both are measured vertically.

    `hull_missed` is the hull's side above water that no outline covers. It is part of `area` if `hull_added`.
    """

    area: float
    x: float
    z: float
    height: float
    underwater_area: float
    depth: float
    hull_missed: float
    hull_added: bool

    @property
    def lever(self) -> float:
        return self.height + self.depth


def windage(ship: Ship, waterplane: Plane, condition: Condition | None = None) -> Windage | None:
    """At the draughts and trim of `waterplane`, as if upright. None if the vessel has no outlines.

    A condition adds its deck cargo, but that alone does not describe the ship.
    """
    if not ship.vessel.windage:
        return None
    upright = Plane.at_draughts(waterplane.z_at(0.0), waterplane.z_at(1.0), 1.0) if waterplane.heel else waterplane
    # Rounded, so that the many curves of a search for the limiting KG share one answer.
    offset, trim_angle = round(upright.offset, 7), round(upright.trim_angle, 7)
    return _windage(hull_profile(ship.body), outlines_of(ship, condition), offset, trim_angle)


def outlines_of(ship: Ship, condition: Condition | None) -> BaseGeometry:
    """The union of the vessel's outlines and the condition's deck cargo, in (x, z)."""
    if condition is None:
        return _united(ship.vessel.windage, ())
    timber = condition.intact.timber
    return _united((*ship.vessel.windage, *condition.windage), timber.boxes if timber else ())


@lru_cache(maxsize=6)
def hull_profile(hull: Body) -> BaseGeometry:
    """In (x, z)."""
    return shapely.from_wkb(_profile_as_text(hull))


@kept
def _profile_as_text(hull: Body) -> str:
    return str(_profile(hull.manifold).wkb_hex)


def shadow(manifold: Manifold) -> BaseGeometry:
    """A solid seen from above, in (x, y)."""
    shape: BaseGeometry = Polygon()
    for ring in manifold.project().to_polygons():
        shape = shape.symmetric_difference(Polygon(ring).buffer(0))
    return shape


def _profile(manifold: Manifold) -> BaseGeometry:
    return shadow(manifold.rotate((-90.0, 0.0, 0.0))).simplify(1e-4)


@lru_cache(maxsize=64)
def _united(outlines: Sequence[Outline], boxes: Sequence[Box]) -> BaseGeometry:
    shapes: Iterable[BaseGeometry] = [Polygon(outline.points) for outline in outlines]
    return shapely.union_all([*shapes, *([_profile(boxes_manifold(boxes))] if boxes else [])])


@lru_cache(maxsize=256)
def _windage(side: BaseGeometry, outlines: BaseGeometry, offset: float, trim_angle: float) -> Windage:
    up = np.array([math.sin(math.radians(trim_angle)), math.cos(math.radians(trim_angle))])
    along = FAR * np.array([up[1], -up[0]])
    aft, forward = offset * up - along, offset * up + along
    air = Polygon([aft, forward, forward + FAR * up, aft + FAR * up])
    topsides, exposed = side.intersection(air), outlines.intersection(air)
    missed = topsides.difference(exposed).area
    added = missed > HULL_LEFT_OUT * topsides.area
    if added:
        exposed = exposed.union(topsides)
    wet = side.union(outlines).difference(air)
    centre, wet_centre = (np.array(part.centroid.coords[0]) if part.area else offset * up for part in (exposed, wet))
    return Windage(
        area=exposed.area,
        x=float(centre[0]),
        z=float(centre[1]),
        height=float(centre @ up - offset),
        underwater_area=wet.area,
        depth=float(offset - wet_centre @ up),
        hull_missed=missed,
        hull_added=added,
    )
