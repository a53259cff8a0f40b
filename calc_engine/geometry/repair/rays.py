"""The last check on a solid, by a method of its own: no point may be inside it twice, or inside out."""

from dataclasses import dataclass

import numpy as np

from calc_engine.geometry.mesh import Floats, Integers, Mesh

_RAYS_EACH_WAY = 96
_MOST_TESTS = 20_000_000
_BATCH = 500_000


@dataclass(frozen=True)
class Overlap:
    """An estimate of the volume that is counted wrongly, and stretches (n, 2, 3) of the rays that lie in it."""

    volume: float
    stretches: Floats


def self_overlap(mesh: Mesh) -> Overlap:
    """Follows a grid of vertical rays through the mesh, counting the faces that they enter and leave."""
    low, high = mesh.bounds
    rays = _RAYS_EACH_WAY
    while True:
        # Odd margins keep the rays off the round figures at which edges lie.
        cell = (high - low)[:2] / (rays - 0.0137)
        origin = low[:2] + cell * (0.4831, 0.5113)
        plan = (mesh.vertices[:, :2] - origin) / cell
        a, b, c = (plan[mesh.faces[:, corner]] for corner in range(3))
        first = np.ceil(np.minimum(np.minimum(a, b), c)).astype(int)
        span = np.floor(np.maximum(np.maximum(a, b), c)).astype(int) - first + 1
        tests = span[:, 0] * span[:, 1]
        if tests.sum() <= _MOST_TESTS or rays <= 3:
            break
        rays //= 2

    crossings = []
    for batch in np.split(np.arange(len(tests)), np.flatnonzero(np.diff(np.cumsum(tests) // _BATCH)) + 1):
        batch = batch[tests[batch] > 0]
        face, x = _ranges(batch, first[batch, 0], span[batch, 0])
        lowest, highest = _across(a[face], b[face], c[face], x)
        column, y = _ranges(np.arange(len(face)), lowest, highest - lowest + 1)
        face, point = face[column], np.column_stack([x[column], y])
        p, q, r = a[face] - point, b[face] - point, c[face] - point
        weights = np.array([u[:, 0] * v[:, 1] - u[:, 1] * v[:, 0] for u, v in ((q, r), (r, p), (p, q))])
        hit = (weights > 0).all(axis=0) | (weights < 0).all(axis=0)
        weights, total = weights[:, hit], weights[:, hit].sum(axis=0)
        height = (weights * mesh.vertices[mesh.faces[face[hit]], 2].T).sum(axis=0) / total
        crossings.append(np.column_stack([point[hit], height, -np.sign(total)]))
    found = np.concatenate(crossings)
    # A ray that grazed an edge does not come out as often as it went in, and is set aside.
    ray = (found[:, 0] * (rays + 1) + found[:, 1]).astype(int)
    found = found[np.bincount(ray, found[:, 3])[ray] == 0]
    found = found[np.lexsort(found.T[2::-1])]
    depth = np.cumsum(found[:, 3])[:-1]
    lengths = np.diff(found[:, 2]) * np.where(depth < 0, -depth, np.maximum(depth - 1, 0))
    wrong = np.flatnonzero(lengths > lengths.max(initial=0.0) / 10)
    points = np.column_stack([origin + found[:, :2] * cell, found[:, 2]])
    return Overlap(float(lengths.sum() * cell.prod()), np.stack([points[wrong], points[wrong + 1]], axis=1))


def _ranges(owners: Integers, starts: Integers, counts: Integers) -> tuple[Integers, Integers]:
    """Runs of whole numbers laid end to end, and the owner of each number."""
    return np.repeat(owners, counts), np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts - starts, counts)


def _across(a: Floats, b: Floats, c: Floats, x: Integers) -> tuple[Integers, Integers]:
    """The first and last ray at `x` that may meet each triangle. A long, thin one covers little of its bounds."""
    low, high = np.full(len(x), np.inf), np.full(len(x), -np.inf)
    for start, end in ((a, b), (b, c), (c, a)):
        run, rise = (end - start).T
        crosses = (start[:, 0] - x) * (end[:, 0] - x) <= 0
        y = start[:, 1] + rise * np.divide(x - start[:, 0], run, out=np.zeros(len(x)), where=run != 0)
        low, high = np.where(crosses, np.minimum(low, y), low), np.where(crosses, np.maximum(high, y), high)
    return np.ceil(low - 1e-6).astype(int), np.floor(high + 1e-6).astype(int)
