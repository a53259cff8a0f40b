"""What is built from geometry, as entries of the store: under which key, and in what form."""

import json
import math
import platform
from collections.abc import Callable, Sequence
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from typing import Any

import numpy as np
from numpy.typing import NDArray

from calc_engine.keys import engine_build
from calc_engine.model.snapshot import digest_of
from calc_engine.progress import check_cancelled
from calc_engine.store import store

# Whatever reads, repairs, cuts or measures a solid.
LIBRARIES = (
    "cascadio", "charset-normalizer", "manifold3d", "numba", "numpy", "openpyxl", "rhino3dm", "scipy", "shapely",
    "trimesh",
)  # fmt: skip


@cache
def _builders() -> str:
    def installed(name: str) -> str | None:
        try:
            return version(name)
        except PackageNotFoundError:
            return None

    return digest_of([platform.python_version(), platform.machine(), *map(installed, LIBRARIES)])


def kept_bytes(recipe: Any, make: Callable[[], bytes]) -> bytes:
    """`recipe` is plain data that names every input of `make`. The code and the libraries are added here."""

    def made() -> bytes:
        check_cancelled()
        return make()

    return store().fetch(digest_of([engine_build(), _builders(), recipe]), made, check_cancelled)


def packed(facts: Any, arrays: Sequence[NDArray[Any]]) -> bytes:
    """A line of JSON, and then the arrays' own bytes. `numpy.load` takes longer than a small space does to build."""
    header = json.dumps([facts, [(array.dtype.str, array.shape) for array in arrays]])
    return b"".join([header.encode(), b"\n", *(array.tobytes() for array in arrays)])


def unpacked(data: bytes) -> tuple[Any, list[NDArray[Any]]]:
    start = data.index(b"\n") + 1
    facts, layouts = json.loads(data[:start])
    arrays = []
    for kind, shape in layouts:
        arrays.append(np.frombuffer(data, kind, math.prod(shape), start).reshape(shape).copy())
        start += arrays[-1].nbytes
    return facts, arrays
