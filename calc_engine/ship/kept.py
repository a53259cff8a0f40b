"""Slow work on solids, kept in the store under the shapes and values that it was given."""

import json
from collections.abc import Callable
from functools import wraps
from inspect import signature
from typing import Any, ParamSpec, TypeVar

from pydantic import BaseModel

from calc_engine.formats.packing import kept_bytes
from calc_engine.geometry.mesh import Mesh
from calc_engine.results import from_json, to_json

Given = ParamSpec("Given")
Result = TypeVar("Result")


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
    """For a function of bodies, solids and plain values. Its annotation says how its result is stored."""
    kind = signature(work).return_annotation

    @wraps(work)
    def recall(*args: Given.args, **kwargs: Given.kwargs) -> Result:
        recipe = [work.__module__, work.__qualname__, described(args), described(tuple(kwargs.items()))]
        stored = kept_bytes(recipe, lambda: json.dumps(to_json(work(*args, **kwargs), kind)).encode())
        return from_json(kind, json.loads(stored))

    return recall
