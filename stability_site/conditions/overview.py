"""The conditions' line of a vessel's overview."""

from collections.abc import Iterator, Sequence
from typing import Any

from django.urls import reverse

from calc_engine.model import Snapshot
from calc_engine.wording import first_few
from stability_site.conditions import services
from stability_site.conditions.services import StoredCondition
from stability_site.vessels.models import Vessel
from stability_site.vessels.navigation import Step


def _named(label: str, found: Sequence[StoredCondition]) -> str:
    names = first_few([now.row.name for now in found], 3)
    return f"{label}: {names}." if found else ""


def _line(found: Sequence[StoredCondition]) -> tuple[Any, str, str]:
    if not found:
        return "missing", "Fill the tanks and add the weights of a first condition.", "Add a condition"
    current = [now for now in found if now.current]
    summaries = [(now, now.stored.summary) for now in current if now.stored and now.stored.summary]
    remarks = [
        _named("Failing", [now for now in current if now.verdict == "fail"]),
        _named("No verdict", [now for now in current if now.verdict == "not_evaluated"]),
        _named("Overloaded", [now for now, summary in summaries if summary["overloaded"]]),
        f"{len(found) - len(current)} of {len(found)} not calculated for the present inputs." * (current != found),
    ]
    if any(remarks):
        return "attention", " ".join(filter(None, remarks)), "Open" if current == found else "Calculate"
    return (
        "done",
        f"All {len(found)} meet the intact criteria." if found[1:] else "It meets the intact criteria.",
        "Open",
    )


def steps(vessel: Vessel, snapshot: Snapshot) -> Iterator[Step]:
    state, detail, action = _line(services.stored_conditions(vessel, snapshot))
    yield Step("Loading conditions", state, detail, reverse("conditions:list", args=[vessel.pk]), action, 80)
