"""A triangle mesh as two arrays."""

import hashlib
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Mesh:
    """`vertices` (n, 3) and `faces` (m, 3). A solid's faces run anticlockwise seen from outside."""

    vertices: Floats
    faces: Integers

    @property
    def triangles(self) -> Floats:
        return self.vertices.take(self.faces, axis=0)

    @cached_property
    def digest(self) -> str:
        digest = hashlib.sha256(f"{len(self.vertices)} vertices".encode())
        digest.update(np.ascontiguousarray(self.vertices, dtype=np.float64).data)
        digest.update(np.ascontiguousarray(self.faces, dtype=np.int64).data)
        return digest.hexdigest()

    @property
    def bounds(self) -> Floats:
        """Lower and upper corner, (2, 3)."""
        columns = np.ascontiguousarray(self.vertices.T)  # NumPy reduces rows of three slowly
        return np.array([columns.min(axis=1), columns.max(axis=1)])

    @property
    def volume(self) -> float:
        """Signed volume; it has a meaning only for a closed mesh."""
        if not len(self.faces):
            return 0.0
        a, b, c = (self.triangles - self.vertices.mean(axis=0)).transpose(1, 0, 2)
        return float(np.einsum("ij,ij->", a, np.cross(b, c)) / 6)
