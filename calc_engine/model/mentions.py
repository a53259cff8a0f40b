"""Where one part of a vessel names another.

A key holds such names if it is called `space`, `tank`, `opening` or `condition`, in the singular or the plural, or
ends in one of them (`subtract_spaces`). So a section that is added to the schema takes part without being listed here.
"""

from collections.abc import Callable, Iterator
from typing import Any

_NAMED = {"space": "spaces", "tank": "spaces", "opening": "openings", "condition": "conditions"}
_OTHER_KEYS = {
    "mirror_of": "spaces",
    "connected_to": "spaces",
    "criteria": "criteria_sets",
}


def list_named_by(key: str) -> str | None:
    """The list of the vessel whose entries `key` names, if it names any."""
    return _OTHER_KEYS.get(key) or _NAMED.get(key.rpartition("_")[2].removesuffix("s"))


def _visit(value: Any, listed: str, replace: Callable[[str, str], str], path: str = "", names: bool = False) -> Any:
    if isinstance(value, str):
        return replace(value, path) if names else value
    if isinstance(value, list):
        return [_visit(entry, listed, replace, path + _row(entry, at), names) for at, entry in enumerate(value, 1)]
    if not isinstance(value, dict):
        return value
    visited = {}
    for key, inner in value.items():
        inner_path = f"{path}.{key}" if path else key
        holds_names = list_named_by(key) == listed
        if holds_names and key.endswith("s") and isinstance(inner, dict):
            visited[key] = {replace(name, inner_path): entry for name, entry in inner.items()}
        else:
            visited[key] = _visit(inner, listed, replace, inner_path, holds_names)
    return visited


def _row(entry: Any, place: int) -> str:
    return f"[{entry.get('name', place)}]" if isinstance(entry, dict) else ""


def renamed(data: dict[str, Any], listed: str, old: str, new: str) -> dict[str, Any]:
    """A vessel's plain data with every mention of `old`, an entry of the list `listed`, changed to `new`."""
    return _visit(data, listed, lambda name, path: new if name == old else name)


def uses(data: dict[str, Any], listed: str, wanted: str) -> Iterator[str]:
    """The path of each mention of `wanted`."""
    found: dict[str, None] = {}

    def note(name: str, path: str) -> str:
        if name == wanted:
            found[path] = None
        return name

    _visit(data, listed, note)
    return iter(found)
