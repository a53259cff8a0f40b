"""Which keys of a vessel a calculation really reads. Its result holds for as long as those stay as they are."""

from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel

from calc_engine.model.vessel import Vessel

KEYS = frozenset(Vessel.model_fields)


def is_question(read: str) -> bool:
    return read == "free_surface_methods" or read.startswith("conditions_named:")


def value_of(vessel: Vessel, read: str) -> Any:
    """What she gives for something that was read: a key, or one of the narrower questions that `_Watched` records."""
    if not is_question(read):
        return getattr(vessel, read)
    question, *arguments = read.split(":", 1)
    return getattr(vessel, question)(*arguments)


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

    # These two are recorded in place of `conditions`, so that an edit of one condition does not undo the work on the
    # others. They may look at nothing but `conditions`, or a copy with other keys would answer differently.

    def conditions_named(self, name: str) -> Any:
        self._read.add(f"conditions_named:{name}")
        return self._vessel.conditions_named(name)

    def free_surface_methods(self) -> Any:
        self._read.add("free_surface_methods")
        return self._vessel.free_surface_methods()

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
