"""A bounding-box tree over a solid's triangles, with each node's share of volume and moment summed in advance.

Seen from a point p, a triangle (a, b, c) spans a tetrahedron of volume (D - p·N) / 6 and centroid (p + s) / 4,
where D = det(a, b, c), N = (b - a) x (c - a) and s = a + b + c. So the 16 numbers D, N, D·s and s⊗N, summed over
a node, give the volume and moment of all its triangles from any p.
"""

from typing import NamedTuple

import numpy as np

from calc_engine.geometry.compiling import njit
from calc_engine.geometry.mesh import Floats, Integers

LEAF_SIZE = 4
# Waterplanes run nearly along x, so a node's length hardly decides whether they cross it.
LENGTH_WEIGHT = 0.1


class Tree(NamedTuple):
    """Nodes lie in depth-first order. Several trees can be laid end to end, as links are relative."""

    boxes: Floats  # centre and half size
    sums: Floats  # D, N, D·s, s⊗N
    links: Integers  # nodes in the subtree, first triangle, number of triangles
    triangles: Floats  # nine coordinates each


def build_tree(triangles: Floats) -> Tree:
    flat = np.array(triangles.reshape(-1, 9), dtype=np.float64, order="C")
    centres = triangles.mean(axis=1) * (LENGTH_WEIGHT, 1.0, 1.0)
    order = np.arange(len(flat))
    links = np.zeros((2 * len(flat), 3), dtype=np.int64)
    count = _split(np.ascontiguousarray(centres), order, links, np.zeros((len(flat) + 1, 2), dtype=np.int64))
    corners, sums = np.empty((count, 6)), np.zeros((count, 16))
    links, flat = links[:count].copy(), flat[order]
    _summarise(flat, links, corners, sums)
    lower, upper = corners[:, :3], corners[:, 3:]
    # The padding keeps rounding from settling a node whose vertices the triangle test would place otherwise.
    padding = 1e-11 * np.abs(corners[0]).max()
    return Tree(np.hstack([(lower + upper) / 2, (upper - lower) / 2 + padding]), sums, links, flat)


@njit(cache=True, nogil=True)
def _split(centres: Floats, order: Integers, links: Integers, stack: Integers) -> int:
    """Halve each node across its widest spread of centres, sorting `order` to match. Returns the node count."""
    stack[0, 1] = len(order)
    depth, count = 1, 0
    while depth:
        depth -= 1
        first, last = stack[depth, 0], stack[depth, 1]
        links[count, 1], links[count, 2] = first, last - first
        count += 1
        if last - first <= LEAF_SIZE:
            continue
        axis, widest, divide = 0, -1.0, 0.0
        for candidate in range(3):
            low, high = np.inf, -np.inf
            for i in range(first, last):
                low, high = min(low, centres[order[i], candidate]), max(high, centres[order[i], candidate])
            if high - low > widest:
                axis, widest, divide = candidate, high - low, (low + high) / 2
        middle = first
        for i in range(first, last):
            if centres[order[i], axis] < divide:
                order[i], order[middle] = order[middle], order[i]
                middle += 1
        if middle in (first, last):
            middle = (first + last) // 2
        stack[depth, 0], stack[depth, 1] = middle, last
        stack[depth + 1, 0], stack[depth + 1, 1] = first, middle
        depth += 2
    return count


@njit(cache=True, nogil=True)
def _summarise(triangles: Floats, links: Integers, corners: Floats, sums: Floats) -> None:
    """Fill in subtree sizes, corners and sums from the leaves up."""
    for node in range(len(links) - 1, -1, -1):
        if links[node, 2] > LEAF_SIZE:
            left = node + 1
            right = left + links[left, 0]
            links[node, 0] = 1 + links[left, 0] + links[right, 0]
            for k in range(3):
                corners[node, k] = min(corners[left, k], corners[right, k])
                corners[node, k + 3] = max(corners[left, k + 3], corners[right, k + 3])
            for k in range(16):
                sums[node, k] = sums[left, k] + sums[right, k]
            continue
        links[node, 0] = 1
        for k in range(3):
            corners[node, k], corners[node, k + 3] = np.inf, -np.inf
        for index in range(links[node, 1], links[node, 1] + links[node, 2]):
            t = triangles[index]
            ex, ey, ez, fx, fy, fz = t[3] - t[0], t[4] - t[1], t[5] - t[2], t[6] - t[0], t[7] - t[1], t[8] - t[2]
            normal = (ey * fz - ez * fy, ez * fx - ex * fz, ex * fy - ey * fx)
            determinant = t[0] * normal[0] + t[1] * normal[1] + t[2] * normal[2]
            sums[node, 0] += determinant
            for k in range(3):
                corners[node, k] = min(corners[node, k], t[k], t[k + 3], t[k + 6])
                corners[node, k + 3] = max(corners[node, k + 3], t[k], t[k + 3], t[k + 6])
                corner_sum = t[k] + t[k + 3] + t[k + 6]
                sums[node, 1 + k] += normal[k]
                sums[node, 4 + k] += determinant * corner_sum
                for j in range(3):
                    sums[node, 7 + 3 * k + j] += corner_sum * normal[j]
