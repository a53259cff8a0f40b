"""A surface through a stack of cross-sections, ruled from each to the next."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from calc_engine.errors import InputError
from calc_engine.formats import ceilings
from calc_engine.formats.hulls.drawing import checked_mesh, checked_points
from calc_engine.geometry.mesh import Floats, Integers, Mesh
from calc_engine.geometry.repair.topology import joined, welded

# x, and the outline's points as (y, z).
Section = tuple[float, Floats]

_MOST_PAIRINGS = 200_000_000
_SYMMETRY = 2e-4


def loft(sections: Sequence[Section], mirrored: bool = False) -> Mesh:
    """Sections are closed outlines in order of x. With `mirrored`, the mirror image about y = 0 is added."""
    _check(sections)
    size = float(np.ptp(np.concatenate([points for _, points in sections]), axis=0).max())
    rings = [(x, _anticlockwise(points)) for x, points in sections]
    if mirrored and all(points[:, 0].max() <= 0 for _, points in rings):
        rings = [(x, _anticlockwise(points * (-1, 1))) for x, points in rings]
    # One side is lofted and mirrored where that is possible, so that a symmetrical ship stays exactly so.
    halves = [(_side if mirrored else _symmetrical_side)(ring, _SYMMETRY * size) for _, ring in rings]
    if all(half is not None for half in halves):
        half = _skin([(x, half) for (x, _), half in zip(rings, halves, strict=True) if half is not None], closed=False)
        return _both_sides(half)
    mesh = _skin(rings, closed=True)
    return _both_sides(mesh) if mirrored else mesh


def loft_grid(stations: Floats, breadths: Floats, heights: Floats) -> Mesh:
    """Half-breadths and their heights, (stations, levels) from the keel up. Each level is joined to the same level."""
    sides = []
    for x, y, z in zip(stations, breadths, heights, strict=True):
        sides.append((float(x), np.column_stack([np.pad(y, 1), np.pad(z, 1, mode="edge")])))
    _check(sides)
    return _both_sides(_skin(sides, closed=False, in_step=True))


def _check(sections: Sequence[Section]) -> None:
    counts = [len(points) for _, points in sections]
    if len({x for x, _ in sections}) < 2:
        raise InputError("a body needs sections at two places or more along its length")
    pairings = sum(aft * forward for aft, forward in pairwise(counts))
    if len(counts) > ceilings.MOST_SECTIONS or max(counts) > ceilings.MOST_SECTION_POINTS or pairings > _MOST_PAIRINGS:
        raise InputError(
            f"there are {len(counts):,} sections of up to {max(counts):,} points, which is too many to loft; "
            "thin them out, or export a mesh"
        )
    ceilings.check_triangles(4 * sum(counts))
    for x, points in sections:
        checked_points(np.insert(points, 0, x, axis=1))


def _anticlockwise(points: Floats) -> Floats:
    distinct = (points != np.roll(points, 1, axis=0)).any(axis=1)
    points = points[distinct] if distinct.any() else points[:1]
    y, z = (points - points[0]).T
    return points[::-1] if y @ np.roll(z, -1) < z @ np.roll(y, -1) else points


def _side(ring: Floats, tolerance: float) -> Floats | None:
    """An outline that is closed along y = 0, as a line from its foot on the centreline to its head there."""
    on_centreline = np.flatnonzero(np.abs(ring[:, 0]) <= tolerance)
    if not len(on_centreline) or ring[:, 0].min() < -tolerance:
        return None
    ring = np.where(np.abs(ring[:, :1]) <= tolerance, ring * (0, 1), ring)
    if len(on_centreline) == len(ring):
        return np.unique(ring, axis=0)
    ring = np.roll(ring, -on_centreline[ring[on_centreline, 1].argmin()], axis=0)
    on_centreline = np.flatnonzero(ring[:, 0] == 0)
    head = on_centreline[ring[on_centreline, 1].argmax()]
    if head == 0:
        return np.vstack([ring, ring[:1]])
    return None if ring[head:, 0].any() else ring[: head + 1]


def _symmetrical_side(ring: Floats, tolerance: float) -> Floats | None:
    import shapely

    outline, image = (shapely.linestrings(np.vstack([ring, ring[:1]]) * (sign, 1)) for sign in (1, -1))
    with np.errstate(all="ignore"):
        if shapely.hausdorff_distance(outline, image) > tolerance:
            return None
    kept = []
    ring = np.where(np.abs(ring[:, :1]) <= tolerance, ring * (0, 1), ring)
    for point, following in zip(ring, np.roll(ring, -1, axis=0), strict=True):
        if point[0] >= 0:
            kept.append(point)
        if point[0] * following[0] < 0:
            kept.append((0.0, point[1] + (following[1] - point[1]) * point[0] / (point[0] - following[0])))
    return _side(np.array(kept), tolerance) if kept else None


def _skin(sections: Sequence[Section], closed: bool, in_step: bool = False) -> Mesh:
    triangles = [_end(*sections[0])[:, ::-1], _end(*sections[-1])]
    for (aft_x, aft), (forward_x, forward) in pairwise(sections):
        if closed:
            aft, forward = _opened_alike(aft, forward)
        pairs = np.column_stack([np.arange(len(aft))] * 2) if in_step else _pairing(aft, forward)
        behind, ahead = (
            np.insert(aft[pairs[:, 0]], 0, aft_x, axis=1),
            np.insert(forward[pairs[:, 1]], 0, forward_x, axis=1),
        )
        triangles.append(_strip(behind, ahead))
    return welded(checked_mesh(np.concatenate(triangles)))


def _strip(behind: Floats, ahead: Floats) -> Floats:
    """Four triangles about the middle of each panel enclose what the twisted panel does; two would lean one way."""
    corners = np.stack([behind[:-1], behind[1:], ahead[1:], ahead[:-1]], axis=1)
    fans = np.stack(
        [corners, np.roll(corners, -1, axis=1), np.repeat(corners.mean(axis=1)[:, None], 4, axis=1)], axis=2
    )
    a, b, c, d = corners.transpose(1, 0, 2)
    is_flat = np.cross(b - a, c - d)[:, 0] == 0
    return np.concatenate([fans[~is_flat].reshape(-1, 3, 3), corners[is_flat][:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3, 3)])


def _end(x: float, outline: Floats) -> Floats:
    from manifold3d import triangulate

    ring = _anticlockwise(outline)
    if len(ring) < 3 or np.ptp(ring, axis=0).min() == 0:
        return np.empty((0, 3, 3))
    return np.insert(ring, 0, x, axis=1)[triangulate([np.ascontiguousarray(ring)], allow_convex=False)]


def _in_unit_square(points: Floats) -> Floats:
    extent = np.ptp(points, axis=0)
    return (points - points.min(axis=0)) / np.where(extent > 0, extent, 1)


def _distances(aft: Floats, forward: Floats) -> Floats:
    """Between the points of two sections, each stretched to fill a square, so that bilge finds bilge."""
    has_extent = (np.ptp(aft, axis=0) > 0) & (np.ptp(forward, axis=0) > 0)
    return (_in_unit_square(aft)[:, None] - _in_unit_square(forward)) ** 2 @ has_extent


def _opened_alike(aft: Floats, forward: Floats) -> tuple[Floats, Floats]:
    """Both rings as lines that start and end at the two points that are most alike."""
    i, j = divmod(int(_distances(aft, forward).argmin()), len(forward))
    return np.vstack([aft[i:], aft[: i + 1]]), np.vstack([forward[j:], forward[: j + 1]])


def _pairing(aft: Floats, forward: Floats) -> Integers:
    """The ladder of rungs between two lines whose rungs are shortest, by dynamic programming."""
    cost = _distances(aft, forward) + 1e-12
    total = np.full((len(aft) + 1, len(forward) + 1), np.inf)
    total[0, 0] = 0.0
    for i, row in enumerate(cost):
        run = np.cumsum(row)
        total[i + 1, 1:] = run + np.minimum.accumulate(np.minimum(total[i, :-1], total[i, 1:]) + row - run)
    pairs = [(len(aft), len(forward))]
    while pairs[-1] != (1, 1):
        i, j = pairs[-1]
        pairs.append(min((i - 1, j - 1), (i - 1, j), (i, j - 1), key=total.__getitem__))
    return np.array(pairs[::-1]) - 1


def _both_sides(half: Mesh) -> Mesh:
    faces = half.faces[half.vertices[half.faces, 1].any(axis=1)]
    if not len(faces):
        raise InputError("the sections have no breadth")
    return welded(joined([Mesh(half.vertices, faces), Mesh(half.vertices * (1, -1, 1), faces[:, ::-1])]))
