"""A bounding-box tree over a solid's triangles, with each box's share of volume and moment summed in advance.

Seen from a point p, a triangle (a, b, c) spans a tetrahedron of volume (D - p·N) / 6 and centroid (p + s) / 4,
where D = det(a, b, c), N = (b - a) x (c - a) and s = a + b + c. So the 16 numbers D, N, D·s and s⊗N, summed over
a box, give the volume and moment of all its triangles from any p.

A node holds four boxes side by side and a leaf four triangles, one in each of the processor's lanes.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from calc_engine.geometry.compiling import njit
from calc_engine.geometry.lanes import WIDTH
from calc_engine.geometry.mesh import Floats, Integers

# The lines of a node: a box's centre and half size, then D, N, D·s and s⊗N.
CENTRE, HALF, SUMS, LINES = 0, 3, 6, 22
# Waterplanes run nearly along x, so a box's length hardly decides whether they cross it.
LENGTH_WEIGHT = 0.1


class Tree(NamedTuple):
    """Several trees can be laid end to end, as links are relative.

    The first node has one box, the whole solid. Its last link is the number of nodes or of leaves, if that is more.
    """

    nodes: Floats  # (nodes, LINES, WIDTH); a box that is not used has a negative size
    links: Integers  # (nodes, WIDTH): the node within each box, or ~leaf
    leaves: Floats  # (leaves, nine coordinates, WIDTH)


def build_tree(triangles: Floats) -> Tree:
    flat = np.asarray(triangles, dtype=np.float64).reshape(-1, 9)
    centres = np.ascontiguousarray((flat[:, :3] + flat[:, 3:6] + flat[:, 6:]) * (LENGTH_WEIGHT, 1.0, 1.0))
    order, most = np.arange(len(flat)), len(flat) // WIDTH + 2
    links = np.zeros((most, WIDTH), dtype=np.int64)
    links = links[: _split(centres, order, links, np.zeros((most, WIDTH + 1), dtype=np.int64))].copy()
    # The last leaf is filled up with triangles that are a single point.
    spare = np.tile(flat[order[-1], :3], (-len(flat) % WIDTH, 3))
    leaves = np.concatenate([flat[order], spare]).reshape(-1, WIDTH, 9).transpose(0, 2, 1).copy()
    nodes = np.zeros((len(links), LINES, WIDTH))
    nodes[:, :HALF], nodes[:, HALF:SUMS] = np.inf, -np.inf
    _summarise(leaves, links, nodes)
    used = links[:, None] != 0
    lower, upper = np.where(used, nodes[:, :HALF], 1.0), np.where(used, nodes[:, HALF:SUMS], -1.0)
    # The padding keeps rounding from settling a box whose vertices the triangle test would place otherwise.
    padding = 1e-11 * np.abs(nodes[0, :SUMS, 0]).max()
    nodes[:, :HALF], nodes[:, HALF:SUMS] = (lower + upper) / 2, (upper - lower) / 2 + padding
    links[0, -1] = max(len(nodes), len(leaves))
    return end_to_end([Tree(nodes, links, leaves)])


def end_to_end(trees: Sequence[Tree]) -> Tree:
    nodes, links, leaves = zip(*trees, strict=True)
    return Tree(_aligned(nodes), np.concatenate(links), _aligned(leaves))


def _aligned(tables: Sequence[Floats]) -> Floats:
    """Joined, and starting on a cache line, so that no lanes are loaded across two."""
    size = sum(table.size for table in tables)
    room = np.empty(size + 8)
    first = -room.ctypes.data % 64 // 8
    return np.concatenate(tables, out=room[first : first + size].reshape(-1, *tables[0].shape[1:]))


@njit(cache=True, nogil=True, _nrt=False)
def _halve(centres: Floats, order: Integers, first: int, last: int) -> int:
    """Part a run of triangles near the middle of its widest spread, so that leaves and the lowest nodes are full."""
    axis, widest, divide = 0, -1.0, 0.0
    for candidate in range(3):
        low, high = np.inf, -np.inf
        for i in range(first, last):
            low, high = min(low, centres[i, candidate]), max(high, centres[i, candidate])
        if high - low > widest:
            axis, widest, divide = candidate, high - low, (low + high) / 2
    unit, before = WIDTH * WIDTH if last - first > WIDTH * WIDTH else WIDTH, 0
    for i in range(first, last):
        before += centres[i, axis] < divide
    middle = first + unit * max(min((before + unit // 2) // unit, (last - first - 1) // unit), 1)
    # Hoare's selection, of the triangles that belong before `middle`.
    last -= 1
    while first < last:
        pivot, i, j = centres[middle, axis], first, last
        while i <= j:
            while centres[i, axis] < pivot:
                i += 1
            while pivot < centres[j, axis]:
                j -= 1
            if i <= j:
                order[i], order[j] = order[j], order[i]
                for k in range(3):
                    centres[i, k], centres[j, k] = centres[j, k], centres[i, k]
                i, j = i + 1, j - 1
        first, last = i if j < middle else first, j if middle < i else last
    return middle


@njit(cache=True, nogil=True, _nrt=False)
def _split(centres: Floats, order: Integers, links: Integers, ends: Integers) -> int:
    """Share each node's triangles among its boxes, sorting `order` to match. Returns the node count."""
    ends[0, 1] = len(order)
    node, count = 0, 1
    while node < count:
        boxes = 1
        while node and boxes < WIDTH:
            largest = 0
            for box in range(boxes):
                if ends[node, box + 1] - ends[node, box] > ends[node, largest + 1] - ends[node, largest]:
                    largest = box
            first, last = ends[node, largest], ends[node, largest + 1]
            if last - first <= WIDTH:
                break
            for box in range(boxes, largest, -1):
                ends[node, box + 1] = ends[node, box]
            ends[node, largest + 1] = _halve(centres, order, first, last)
            boxes += 1
        for box in range(boxes):
            first, last = ends[node, box], ends[node, box + 1]
            if last - first <= WIDTH:
                links[node, box] = ~(first // WIDTH)
            else:
                links[node, box], ends[count, 0], ends[count, 1] = count, first, last
                count += 1
        node += 1
    return count


@njit(cache=True, nogil=True, _nrt=False)
def _summarise(leaves: Floats, links: Integers, nodes: Floats) -> None:
    """Fill in each box's lower and upper corner and its sums, from the leaves up."""
    for node in range(len(links) - 1, -1, -1):
        for box in range(WIDTH):
            link, own = links[node, box], nodes[node, :, box]
            for lane in range(WIDTH if link > 0 else 0):
                for k in range(3):
                    own[k], own[k + 3] = min(own[k], nodes[link, k, lane]), max(own[k + 3], nodes[link, k + 3, lane])
                for k in range(SUMS, LINES):
                    own[k] += nodes[link, k, lane]
            for lane in range(WIDTH if link < 0 else 0):
                t = leaves[~link, :, lane]
                ex, ey, ez, fx, fy, fz = t[3] - t[0], t[4] - t[1], t[5] - t[2], t[6] - t[0], t[7] - t[1], t[8] - t[2]
                normal = (ey * fz - ez * fy, ez * fx - ex * fz, ex * fy - ey * fx)
                determinant = t[0] * normal[0] + t[1] * normal[1] + t[2] * normal[2]
                own[SUMS] += determinant
                for k in range(3):
                    own[k] = min(own[k], t[k], t[k + 3], t[k + 6])
                    own[k + 3] = max(own[k + 3], t[k], t[k + 3], t[k + 6])
                    corner_sum = t[k] + t[k + 3] + t[k + 6]
                    own[SUMS + 1 + k] += normal[k]
                    own[SUMS + 4 + k] += determinant * corner_sum
                    for j in range(3):
                        own[SUMS + 7 + 3 * k + j] += corner_sum * normal[j]
