"""What a geometry file holds, and what it says about itself."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from calc_engine.errors import InputError
from calc_engine.formats import ceilings
from calc_engine.geometry.mesh import Floats, Integers, Mesh
from calc_engine.geometry.repair.report import Report
from calc_engine.geometry.repair.topology import compacted, joined

_FARTHEST = 1e12


@dataclass(frozen=True)
class Part:
    """A named body. Its `pieces` are each repaired alone and then united; its `deductions` are taken from them."""

    name: str
    pieces: tuple[Mesh, ...]
    deductions: tuple[Mesh, ...] = ()
    by_default: bool = True


@dataclass(frozen=True)
class Drawing:
    """Coordinates are in the file's unit and axes.

    `units` is the unit that the file states. `units_fixed`: the reader has converted to metres, so no other can apply.
    `axes_fixed`: the format defines its axes, and the reader has turned them into the ship's.
    `both_sides`: the reader has added the mirror image that the file asks for.
    `loose_parts`: the parts are pieces of one surface, such as a shell and its deck, and not solids.
    `repaired`: the report that came with a solid which `write_solid` wrote.
    """

    format: str
    parts: tuple[Part, ...]
    units: str | None = None
    units_fixed: bool = False
    axes_fixed: bool = False
    both_sides: bool = False
    loose_parts: bool = True
    wetted_only: bool = False
    repaired: Report | None = None
    warnings: tuple[str, ...] = ()

    @classmethod
    def of(cls, format: str, meshes: Iterable[tuple[str, Mesh]], **stated: object) -> "Drawing":
        named: dict[str, list[Mesh]] = {}
        for name, mesh in meshes:
            if len(mesh.faces):
                named.setdefault(" ".join("".join(filter(str.isprintable, name)).split())[:120], []).append(mesh)
        if not named:
            raise InputError(f"the {format} file holds no surface")
        ceilings.check_triangles(sum(len(mesh.faces) for group in named.values() for mesh in group))
        parts = tuple(Part(name, (joined(group),)) for name, group in named.items())
        return cls(format, parts, **stated)  # type: ignore[arg-type]

    def select(self, name: str | None) -> Part:
        """The part of that name, or else all that belong to the main body."""
        if name:
            chosen = [part for part in self.parts if part.name == name]
            chosen = chosen or [part for part in self.parts if part.name.casefold() == name.casefold()]
        else:
            chosen = [part for part in self.parts if part.by_default] or list(self.parts[: len(self.parts) == 1])
        if not chosen:
            names = ", ".join(f"'{part.name}'" for part in self.parts[:20] if part.name) or "no named parts"
            raise InputError(f"the file has no {f'part named {name!r}' if name else 'hull'}; it holds {names}", "part")
        if len(chosen) == 1:
            return chosen[0]
        pieces = [piece for part in chosen for piece in part.pieces]
        deductions = tuple(deduction for part in chosen for deduction in part.deductions)
        return Part("", (joined(pieces),) if self.loose_parts else tuple(pieces), deductions)


def checked_mesh(vertices: ArrayLike, faces: ArrayLike | None = None) -> Mesh:
    """Without `faces`, every three vertices are a triangle."""
    points = checked_points(vertices)
    corners = np.arange(len(points)) if faces is None else np.asarray(faces, dtype=np.int64)
    ceilings.check_triangles(corners.size // 3)
    if corners.size and not 0 <= corners.min() <= corners.max() < len(points):
        raise InputError(f"a face refers to a vertex that the file does not have (it has {len(points):,})")
    return compacted(Mesh(points, corners.reshape(-1, 3)))


def checked_points(coordinates: ArrayLike) -> Floats:
    with np.errstate(invalid="ignore"):
        points = np.asarray(coordinates, dtype=float).reshape(-1, 3)
    if not (np.abs(points) < _FARTHEST).all():
        raise InputError("the file is damaged: a coordinate is not a number, or is impossibly large")
    return points


def triangulated(vertices: Floats, polygons: Sequence[Sequence[int]]) -> Integers:
    """Triangles from faces with any number of corners, convex or not, in the order of the faces."""
    sizes = np.fromiter(map(len, polygons), dtype=int, count=len(polygons))
    ceilings.check_triangles(int(np.maximum(sizes - 2, 0).sum()))
    faces, origins = [np.empty((0, 3), dtype=np.int64)], [np.empty(0, dtype=np.int64)]
    for size in np.unique(sizes[sizes > 2]):
        chosen = np.flatnonzero(sizes == size)
        corners = np.array([polygons[index] for index in chosen.tolist()], dtype=np.int64)
        checked_mesh(vertices, np.repeat(np.unique(corners), 3))
        faces.append(
            corners if size == 3 else split_quads(vertices, corners) if size == 4 else _ears(vertices, corners)
        )
        origins.append(np.repeat(chosen, size - 2))
    return np.concatenate(faces)[np.argsort(np.concatenate(origins), kind="stable")]


def split_quads(vertices: Floats, quads: Integers) -> Integers:
    """Along the diagonal that stays inside the quadrilateral."""
    a, b, c, d = vertices[quads].transpose(1, 0, 2)
    folds = np.einsum("ij,ij->i", np.cross(b - a, c - a), np.cross(c - a, d - a)) < 0
    return np.where(folds[:, None], np.roll(quads, 1, axis=1), quads)[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)


def _ears(vertices: Floats, polygons: Integers) -> Integers:
    from manifold3d import triangulate

    faces = []
    for polygon in polygons:
        points = vertices[polygon] - vertices[polygon[0]]
        normal = np.cross(points, np.roll(points, -1, axis=0)).sum(axis=0)
        axis = int(np.abs(normal).argmax())
        seen = points[:, [(axis + 1) % 3, (axis + 2) % 3]] * (1, -1 if normal[axis] < 0 else 1)
        faces.append(polygon[triangulate([np.ascontiguousarray(seen)])])
    return np.concatenate(faces)
