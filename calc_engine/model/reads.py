"""Which keys of a vessel a calculation really reads. Its result holds for as long as those stay as they are."""

from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel

from calc_engine.model.vessel import Vessel

KEYS = frozenset(Vessel.model_fields)


class _Watched(Vessel):
    __slots__ = ("_read", "_vessel")

    def __getattribute__(self, name: str) -> Any:
        if name in KEYS:
            self._read.add(name)
        elif name == "__dict__":  # dumping, comparing and hashing take every key at once
            self._read.update(KEYS)
        else:
            return object.__getattribute__(self, name)
        return getattr(self._vessel, name)

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Any:
        return watched(self._vessel.model_copy(update=update, deep=deep), self._read)


def watched(vessel: Vessel, read: set[str]) -> Vessel:
    """The same vessel, which adds to `read` each key that is asked of her, or of a copy of her."""
    twin = object.__new__(_Watched)
    for name, value in (("_read", read), ("_vessel", vessel)):
        object.__setattr__(twin, name, value)
    # Past any watch that is on `vessel` already, to which this would look like reading everything.
    for name in BaseModel.__slots__:
        object.__setattr__(twin, name, object.__getattribute__(vessel, name))
    return twin
