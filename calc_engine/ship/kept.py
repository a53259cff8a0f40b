"""Slow work on solids, kept in the store under the shapes and values that it was given."""

import json
import math
from collections.abc import Callable
from functools import wraps
from inspect import signature
from typing import Any, ParamSpec, TypeVar

from pydantic import BaseModel

from calc_engine.formats.packing import kept_bytes
from calc_engine.geometry.mesh import Mesh
from calc_engine.model import Box, Shape
from calc_engine.results import from_json, to_json

Given = ParamSpec("Given")
Result = TypeVar("Result")
# Work on fewer triangles than this is done again about as quickly as it is stored.
FEW_TRIANGLES = 100


def is_slight(given: tuple[Any, ...]) -> bool:
    return _triangles(given) < FEW_TRIANGLES


def _triangles(value: Any) -> float:
    if isinstance(value, tuple):
        return sum(map(_triangles, value))
    if isinstance(value, Shape):
        return math.inf if value.file else _triangles(value.boxes)
    if isinstance(value, Box):
        return 12 * (1 + len(value.slopes))
    return len(mesh.faces) if isinstance(mesh := getattr(value, "mesh", None), Mesh) else 0


def described(value: Any) -> Any:
    """As plain data, with a hash in place of each body or solid. A ship is refused, so no read of her is hidden."""
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, tuple):
        return [described(each) for each in value]
    if isinstance(mesh := getattr(value, "mesh", None), Mesh):
        return mesh.digest
    if isinstance(value, BaseModel):
        return value.model_dump(mode="json")
    raise TypeError(f"a {type(value).__name__} cannot be part of a key")


def kept(work: Callable[Given, Result]) -> Callable[Given, Result]:
    """As `always_kept`, for work that is quick on a few boxes."""
    stored = always_kept(work)

    @wraps(work)
    def recall(*args: Given.args, **kwargs: Given.kwargs) -> Result:
        return (work if is_slight((*args, *kwargs.values())) else stored)(*args, **kwargs)

    return recall


def always_kept(work: Callable[Given, Result]) -> Callable[Given, Result]:
    """For a function of bodies, solids and plain values. Its annotation says how its result is stored."""
    kind = signature(work).return_annotation

    @wraps(work)
    def recall(*args: Given.args, **kwargs: Given.kwargs) -> Result:
        recipe = work.__module__, work.__qualname__, args, tuple(kwargs.items())
        stored = kept_bytes(described(recipe), lambda: json.dumps(to_json(work(*args, **kwargs), kind)).encode())
        return from_json(kind, json.loads(stored))

    return recall
