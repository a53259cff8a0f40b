"""The studies' lines of a vessel's overview."""

from collections.abc import Iterator
from typing import Any

from calc_engine.model import Snapshot
from stability_site.studies import services
from stability_site.vessels.models import Vessel
from stability_site.vessels.navigation import Step

_VERDICTS = {
    "pass": ("done", "All that was calculated passes."),
    "fail": ("attention", "Fails."),
    "not_applicable": ("optional", "Does not apply to this vessel."),
}


def _line(now: services.StudyStatus) -> tuple[Any, str, str]:
    if now.current:
        return *_VERDICTS.get(now.verdict or "", ("attention", "Could not be evaluated in full.")), "Open"
    if now.running:
        return "missing", "Being calculated.", "Follow"
    if now.job and now.job.state == "failed":
        return "attention", f"The calculation failed: {now.job.message}", "Open"
    if now.stored:
        return "attention", "Out of date: the inputs or the program have changed since it was calculated.", "Calculate"
    return "missing", "Not calculated yet.", "Calculate"


def steps(vessel: Vessel, snapshot: Snapshot) -> Iterator[Step]:
    for now in services.statuses(vessel, snapshot):
        if now.study.verdict:
            state, detail, action = _line(now)
            yield Step(now.study.title, state, detail, now.study.url(vessel.pk), action, 90)
