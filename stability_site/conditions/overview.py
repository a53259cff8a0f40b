"""The conditions' line of a vessel's overview."""

from collections.abc import Iterator, Sequence
from typing import Any

from django.urls import reverse

from calc_engine.model import Snapshot
from calc_engine.wording import first_few
from stability_site.conditions import services
from stability_site.conditions.services import StoredCondition
from stability_site.reporting.presenters.compliance import outstanding
from stability_site.vessels.models import Vessel
from stability_site.vessels.navigation import Step


def _named(label: str, found: Sequence[StoredCondition]) -> str:
    names = first_few([now.row.name for now in found], 3, "; ")
    return f"{label}: {names}." if found else ""


def _line(found: Sequence[StoredCondition]) -> tuple[Any, str, str]:
    if not found:
        return "missing", "Fill the tanks and add the weights of a first condition.", "Add a condition"
    current = [now for now in found if now.current]
    remarks = [
        _named("Failing", [now for now in current if now.compliance == "fail"]),
        _named("Compliance is not shown", [now for now in current if now.compliance == "not_evaluated"]),
        outstanding([instrument for now in current for instrument in now.instruments]),
        f"{len(found) - len(current)} of {len(found)} not calculated for the present inputs." * (current != found),
    ]
    if any(remarks):
        return "attention", " ".join(filter(None, remarks)), "Open" if current == found else "Calculate"
    checked = "; ".join(dict.fromkeys(instrument.title for now in found for instrument in now.instruments))
    return "done", f"{f'All {len(found)} comply' if found[1:] else 'It complies'}. Checked: {checked}.", "Open"


def steps(vessel: Vessel, snapshot: Snapshot) -> Iterator[Step]:
    state, detail, action = _line(services.stored_conditions(vessel, snapshot))
    yield Step("Loading conditions", state, detail, reverse("conditions:list", args=[vessel.pk]), action, 80)
