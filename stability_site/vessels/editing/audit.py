"""The audit trail."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from django.contrib.auth.models import User

from stability_site.vessels.models import AuditEvent, Vessel

MOST_CHANGES = 200
Change = dict[str, Any]


def record(vessel: Vessel, user: User | None, action: str, summary: str, changes: Iterable[Change] = ()) -> AuditEvent:
    """`action` is for programs (`booklet.issued`) and `summary` for people (`Issued revision B`)."""
    kept = list(islice(changes, MOST_CHANGES))
    return AuditEvent.objects.create(
        vessel=vessel, vessel_name=vessel.name, user=user, action=action, summary=summary, changes=kept
    )


def differences(before: Any, after: Any, path: str = "") -> Iterator[Change]:
    """Each value that differs between two sets of plain data. None stands for absent, or the default."""
    if before == after:
        return
    if isinstance(before, dict) and isinstance(after, dict):
        for key in before | after:
            yield from differences(before.get(key), after.get(key), f"{path}.{key}" if path else key)
    elif _are_rows(before) and _are_rows(after):
        old, new = _by_name(before or []), _by_name(after or [])
        for name in old | new:
            yield from differences(old.get(name), new.get(name), f"{path}[{name}]")
    else:
        yield {"field": path, "before": _without_pictures(before), "after": _without_pictures(after)}


def _without_pictures(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _without_pictures(inner) for key, inner in value.items()}
    return "a picture" if isinstance(value, str) and value.startswith("data:image/") else value


def _are_rows(value: Any) -> bool:
    return value is None or (isinstance(value, list) and all(isinstance(row, dict) for row in value))


def _by_name(rows: list[dict[str, Any]]) -> dict[str, Any]:
    named = {row["name"]: row for row in rows if "name" in row}
    return named if len(named) == len(rows) else {str(place): row for place, row in enumerate(rows, 1)}
