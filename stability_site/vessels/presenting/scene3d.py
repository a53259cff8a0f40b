"""Solids as data for `static/vessels/view3d.js`."""

from functools import lru_cache
from typing import Any

import numpy as np

from calc_engine.geometry.mesh import Mesh
from calc_engine.geometry.solid import Solid
from calc_engine.ship import Ship
from stability_site.reporting.drawings.scene import OPENINGS, purpose

HULL_TRIANGLES, SPACE_TRIANGLES = 40_000, 200_000
CREASE_COSINE, MOST_CREASES = 0.75, 2000
HULL_COLOUR = "#8fa6ba"


def thinned(mesh: Mesh, most: int) -> Mesh:
    """For show only: vertices that share a cell of a grid are merged, in cells as large as it takes."""
    low, high = mesh.bounds
    cells = int(np.sqrt(most))
    result = mesh
    while len(result.faces) > most:
        place = ((mesh.vertices - low) / np.maximum(high - low, 1e-9) * cells).round().astype(np.int64)
        _, merged, counts = np.unique(place @ (cells + 1) ** np.arange(3), return_inverse=True, return_counts=True)
        vertices = np.column_stack([np.bincount(merged, axis) / counts for axis in mesh.vertices.T])
        faces = merged[mesh.faces]
        result = Mesh(vertices, faces[(faces != np.roll(faces, 1, axis=1)).all(axis=1)])
        cells = int(cells * min(0.9, np.sqrt(most / max(len(result.faces), 1))))
    return result


def mesh_data(mesh: Mesh, most: int = HULL_TRIANGLES) -> dict[str, Any]:
    """The arrays of a plotly `mesh3d` trace."""
    mesh = thinned(mesh, most)
    return dict(zip("xyzijk", [*mesh.vertices.round(3).T.tolist(), *mesh.faces.T.tolist()], strict=True))


def creases(mesh: Mesh) -> list[Any]:
    """The ends of a closed mesh's sharp edges, which tell one tank from the next of the same colour."""
    a, b, c = mesh.triangles.transpose(1, 0, 2)
    normals = np.cross(b - a, c - a)
    sizes = np.linalg.norm(normals, axis=1)
    edges = np.sort(np.stack([mesh.faces, np.roll(mesh.faces, 1, axis=1)], axis=2).reshape(-1, 2), axis=1)
    # Each edge is listed once by each of its two faces, and sorting brings the two together.
    pairs = np.lexsort(edges.T).reshape(-1, 2)
    first, second = pairs.T // 3
    sharp = np.einsum("ij,ij->i", normals[first], normals[second]) < CREASE_COSINE * sizes[first] * sizes[second]
    sharp &= np.minimum(sizes[first], sizes[second]) > 1e-9
    return mesh.vertices[edges[pairs[sharp, 0][:MOST_CREASES]]].round(3).tolist()


@lru_cache(maxsize=2)
def _hull_data(hull: Solid) -> dict[str, Any]:
    return mesh_data(hull.mesh)


def scene_of(ship: Ship) -> dict[str, Any]:
    """Entries with the same `group` share a line of the legend."""
    hull = {"name": "Hull", "group": "Hull", "colour": HULL_COLOUR, "opacity": 0.16 if ship.spaces else 1}
    bodies: list[dict[str, Any]] = [hull | {"mesh": _hull_data(ship.hull)}]
    for space in ship.spaces.values():
        key = purpose(space)
        bodies.append(
            {
                "name": f"{space.name}, {space.capacity:.1f} m³",
                "group": key.text,
                "colour": key.style.fill,
                "opacity": 1 if space.space.tank else 0.3,
                "mesh": mesh_data(space.solid.mesh, max(SPACE_TRIANGLES // len(ship.spaces), 500)),
                "edges": creases(space.solid.mesh),
            }
        )
    points = [
        {"name": o.name, "group": f"{o.kind.capitalize()} opening", "colour": OPENINGS[o.kind][1].fill, "at": o.at}
        for o in ship.vessel.openings
    ]
    return {"bodies": bodies, "points": points}
