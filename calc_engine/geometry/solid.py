"""A closed solid that can be cut by any plane."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from calc_engine.geometry import kernel
from calc_engine.geometry.kernel import Vector
from calc_engine.geometry.mesh import Floats, Mesh
from calc_engine.geometry.plane import Plane
from calc_engine.geometry.repair.topology import face_areas
from calc_engine.geometry.tree import SUMS, build_tree, end_to_end

_ONE_BODY, _WHOLE = np.zeros((1, 2), dtype=np.int64), np.ones(1)
# In degrees. On a flat the section jumps, and the slope of a moment is that found at this small an angle.
NUDGE = 0.005


@dataclass(frozen=True)
class Immersion:
    """What lies below a plane. Inertias are about the section's own centroid; a centroid of nothing is None."""

    plane: Plane
    volume: float
    centroid: Vector | None
    area: float
    area_centroid: Vector | None
    transverse_inertia: float
    longitudinal_inertia: float


class Solid:
    def __init__(self, mesh: Mesh) -> None:
        self.mesh = mesh
        self.bounds = mesh.bounds
        self.tree = build_tree(mesh.triangles)
        sums = self.tree.nodes[0, SUMS:, 0]
        self.volume = float(sums[0] / 6)
        self.centroid = _vector(sums[4:7] / (4 * sums[0]))

    @cached_property
    def size(self) -> Vector:
        """Greatest length, breadth and height."""
        return _vector(self.bounds[1] - self.bounds[0])

    def below(self, plane: Plane) -> Immersion:
        axes = plane.axes
        volume, x, y, z, area, first_u, first_v, second_u, second_v, _ = kernel.cut(
            self.tree, 0, 0, axes, float(plane.offset)
        )
        centroid = (x / volume, y / volume, z / volume) if volume > 1e-12 * self.volume else None
        if area <= 1e-12 * self.volume ** (2 / 3):
            return Immersion(plane, max(volume, 0.0), centroid, 0.0, None, 0.0, 0.0)
        u, v = first_u / area, first_v / area
        area_centroid = _vector(np.dot((plane.offset, u, v), axes))
        return Immersion(plane, volume, centroid, area, area_centroid, second_v - first_v * v, second_u - first_u * u)

    def volume_below(self, plane: Plane) -> float:
        volume: float = kernel.cut(self.tree, 0, 0, plane.axes, float(plane.offset))[0]
        return max(volume, 0.0)

    def filled(self, volume: float, heel: float = 0.0, trim_angle: float = 0.0) -> Immersion:
        """The solid holding `volume`, with the ship at that heel and trim. On a flat it has the greater inertias."""
        return self._either_way(self._holding(volume, heel, trim_angle), max)

    def buoying(self, plane: Plane) -> Immersion:
        """As `below`, but on a flat it has the lesser inertias."""
        return self._either_way(self.below(plane), min)

    def _either_way(self, found: Immersion, worse: Callable[[Iterable[float]], float]) -> Immersion:
        """The least tilt wets one part of a flat and dries the other, so neither section gives the right inertia."""
        plane = found.plane
        if not len(self._flats) or not 0 < found.volume < self.volume * (1 - 1e-12):
            return found
        if np.abs(plane.height_of(self._flats)).max(axis=1).min() > math.radians(NUDGE) * self.size[1] / 4:
            return found
        heeled = (self._holding(found.volume, plane.heel + by, plane.trim_angle) for by in (NUDGE, -NUDGE))
        trimmed = (self._holding(found.volume, plane.heel, plane.trim_angle + by) for by in (NUDGE, -NUDGE))
        return replace(
            found,
            transverse_inertia=worse(tilted.transverse_inertia for tilted in heeled),
            longitudinal_inertia=worse(tilted.longitudinal_inertia for tilted in trimmed),
        )

    @cached_property
    def _flats(self) -> Floats:
        """The faces that a surface could lie on: those nearly level, but for the very bottom and top."""
        triangles = self.mesh.triangles
        normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
        level = np.abs(normals[:, 2]) > 10 * np.hypot(normals[:, 0], normals[:, 1])
        inside = np.abs(triangles[:, :, 2].mean(axis=1)[:, None] - self.bounds[:, 2]).min(axis=1) > 1e-6 * self.size[2]
        flats: Floats = triangles[level & inside]
        return flats

    def _holding(self, volume: float, heel: float, trim_angle: float) -> Immersion:
        axes = Plane(0.0, heel, trim_angle).axes
        if not 0 < volume < self.volume * (1 - 1e-12):
            heights = self.mesh.vertices @ axes[0]
            full = volume > 0
            plane = Plane(float(heights.max() if full else heights.min()), heel, trim_angle)
            return Immersion(plane, self.volume if full else 0.0, self.centroid if full else None, 0.0, None, 0.0, 0.0)
        pivot = kernel.level(self.tree, _ONE_BODY, _WHOLE, axes, float(volume), math.inf, 1e-10)[1]
        return self.below(Plane(float(np.dot(axes[0], pivot)), heel, trim_angle))

    def transfer_moments(self, volume: float, heels: ArrayLike) -> Floats:
        """Two rows: the righting moment that a liquid of unit density takes away at each heel, and its slope."""
        radians = np.radians(np.asarray(heels, dtype=float))
        moments = np.zeros((2, len(radians)))
        if 0 < volume < self.volume * (1 - 1e-12):
            kernel.transfer(self.tree, _ONE_BODY, _WHOLE, float(volume), radians, moments)
        return moments

    def segments(self, normal: ArrayLike, offset: float) -> Floats:
        """The outline of a section as (n, 2, 3) end points, running anticlockwise seen from the normal's side."""
        _, ends, alone_below = self._crossing(self.mesh.vertices @ np.asarray(normal, dtype=float) - offset)
        return np.where(alone_below[:, None, None], ends[:, ::-1], ends)

    def wetted_area(self, plane: Plane) -> float:
        heights = plane.height_of(self.mesh.vertices)
        alone, ends, alone_below = self._crossing(heights)
        tips = np.linalg.norm(np.cross(ends[:, 0] - alone, ends[:, 1] - alone), axis=1) / 2
        mostly_below = (heights < 0)[self.mesh.faces].sum(axis=1) > 1
        return float(self._face_areas[mostly_below].sum() + np.where(alone_below, tips, -tips).sum())

    @cached_property
    def _face_areas(self) -> Floats:
        return face_areas(self.mesh.vertices, self.mesh.faces)

    @cached_property
    def _corners(self) -> np.ndarray:
        return np.ascontiguousarray(self.mesh.faces.T)

    def _crossing(self, heights: Floats) -> tuple[Floats, Floats, np.ndarray]:
        """For faces that cross zero: the vertex alone on its side, where its edges cross, and if it is below."""
        below = heights < 0
        first, second, third = below[self._corners]
        crossing = np.flatnonzero((first != second) | (first != third))
        first, second, third = first[crossing], second[crossing], third[crossing]
        turn = np.where(first == second, 2, np.where(first == third, 1, 0))
        faces = np.take_along_axis(self.mesh.faces[crossing], (turn[:, None] + np.arange(3)) % 3, axis=1)
        points, heights = self.mesh.vertices[faces], heights[faces]
        shares = heights[:, :1] / (heights[:, :1] - heights[:, 1:])
        ends = points[:, :1] + shares[..., None] * (points[:, 1:] - points[:, :1])
        return points[:, 0], ends, heights[:, 0] < 0


class Forest:
    """Several solids' trees laid end to end, so that one compiled call can reach them all."""

    def __init__(self, solids: Iterable[Solid]) -> None:
        self.places: dict[Solid, tuple[int, int]] = {}
        nodes = leaves = 0
        for solid in dict.fromkeys(solids):
            self.places[solid] = (nodes, leaves)
            nodes, leaves = nodes + len(solid.tree.nodes), leaves + len(solid.tree.leaves)
        trees = [solid.tree for solid in self.places]
        self.tree = trees[0] if len(trees) == 1 else end_to_end(trees)

    def including(self, solids: Iterable[Solid]) -> "Forest":
        others = [solid for solid in solids if solid not in self.places]
        return Forest([*self.places, *others]) if others else self


def _vector(values: Floats) -> Vector:
    return float(values[0]), float(values[1]), float(values[2])
