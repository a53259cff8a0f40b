"""Result dataclasses to JSON and back."""

from collections.abc import Hashable
from functools import cache
from typing import Any, TypeVar, cast

from pydantic import TypeAdapter

Result = TypeVar("Result")


@cache
def _adapter(kind: Any) -> TypeAdapter[Any]:
    return TypeAdapter(kind)


def to_json(result: Any, kind: Any = None) -> Any:
    """Plain dicts and lists. Give `kind` for a container, such as `list[CriterionResult]`."""
    kind = kind or type(result)
    return _adapter(kind).dump_python(result, mode="json")


def from_json(kind: type[Result], data: Any) -> Result:
    result: Result = _adapter(cast(Hashable, kind)).validate_python(data)
    return result
