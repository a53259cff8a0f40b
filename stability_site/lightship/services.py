"""Reading, saving, adopting and printing measurements. The caller has checked the person's role."""

import json
from typing import Any

from django.contrib.auth.models import User
from django.http import Http404

from calc_engine import model as inputs
from calc_engine.calculate.inclining import IncliningResult
from calc_engine.formats.readings import read_roll_log
from calc_engine.lightship.roll_log import RollLog, fit_roll_log
from calc_engine.model import Lightship, dump, parse
from calc_engine.results import from_json, to_json
from stability_site.jobs import services as jobs
from stability_site.jobs.handlers import Outcome, OutputFile, Run, handler
from stability_site.jobs.models import Job
from stability_site.lightship.measurements import INCLINING, LOG_TITLE, MEASUREMENTS, Measurement
from stability_site.reporting.pdf import report_pdf
from stability_site.reporting.presenters.roll_period import roll_log_blocks
from stability_site.vessels.editing import changes
from stability_site.vessels.models import Vessel
from stability_site.vessels.services import relative_to, save_section
from stability_site.vessels.storage.snapshots import snapshot_of


def stored(given: inputs.Vessel, kind: Measurement, name: str = "") -> Any:
    """What is entered, or None."""
    section = getattr(given, kind.key)
    return next((entry for entry in section if entry.name == name), None) if kind.named else section


def calculated(vessel: Vessel, kind: Measurement, name: str = "") -> tuple[Any, Any]:
    """The readings and their result."""
    snapshot = snapshot_of(vessel)
    if (entered := stored(snapshot.vessel, kind, name)) is None:
        raise Http404("There are no such readings.")
    return entered, kind.calculate(snapshot, entered)


def save(vessel: Vessel, user: User, kind: Measurement, name: str, data: Any, version: str | None) -> Any:
    """Store the readings, or with `data` None remove them. They need not give a result yet."""
    new = None if data is None else parse(kind.model, data, snapshot_of(vessel).vessel.frames)

    def edit(old: inputs.Vessel) -> dict[str, Any]:
        before = stored(old, kind, name)
        changes.check_version(before, version)
        if not kind.named:
            return {kind.key: new}
        entries = [new if entry is before else entry for entry in getattr(old, kind.key)]
        return {kind.key: tuple(filter(None, entries if before else [*entries, new]))}

    subject = f"{kind.key}[{getattr(new, 'name', name)}]" if kind.named else kind.key
    summary = f"{'Saved' if new else 'Removed'} {kind.title.lower()} {getattr(new, 'name', name)}".strip()
    with relative_to(subject):
        changes.change(vessel, user, edit, action=f"{kind.key}.changed", summary=summary, subject=subject)
    return new


def with_table(
    given: inputs.Vessel, kind: Measurement, data: Any, key: str, source: bytes | str
) -> tuple[Any, tuple[str, ...]]:
    """`data` with one of its lists replaced by a table, and the reader's notes."""
    rows, notes = kind.tables[key].read(source, given.frames)
    return (data or {}) | {key: [dump(row) for row in rows]}, notes


def lightship_of(result: IncliningResult) -> Lightship:
    found = result.lightship
    centre = {key: round(getattr(found, key), 4) + 0.0 for key in ("lcg", "tcg", "vcg")}
    return parse(
        Lightship, {"mass": round(found.mass, 3), **centre, "source": "inclining" if result.heeled else "survey"}
    )


def adopt(vessel: Vessel, user: User, name: str, version: str | None = None) -> Lightship:
    """`version` is that of the readings which the person saw."""
    entered, result = calculated(vessel, INCLINING, name)
    changes.check_version(entered, version)
    lightship, summary = lightship_of(result), f"Adopted the lightship from {name}"
    # A measured lightship stands even if a condition then proves too heavy; the overview says so.
    save_section(vessel, user, "lightship", dump(lightship), summary=summary, accept_faults=True)
    return lightship


def fit_log(source: bytes | str) -> RollLog:
    return fit_roll_log(*read_roll_log(source))


def start_report(vessel: Vessel, user: User, kind: Measurement, name: str = "") -> Job:
    entered, result = calculated(vessel, kind, name)
    return _submit(vessel, user, name or kind.title, kind.slug, [dump(entered), to_json(result)])


def start_log_report(vessel: Vessel, user: User, log: RollLog) -> Job:
    return _submit(vessel, user, LOG_TITLE, "", [None, to_json(log)])


def _submit(vessel: Vessel, user: User, title: str, slug: str, content: list[Any]) -> Job:
    payload = {"title": title, "kind": slug, "content": json.dumps(content)}
    return jobs.submit("measurement_pdf", user=user, vessel=vessel, payload=payload, title=f"{title}, PDF")


@handler("measurement_pdf")
def print_report(run: Run) -> Outcome:
    assert run.job.vessel is not None
    given, title = snapshot_of(run.job.vessel).vessel, run.payload["title"]
    entered, result = json.loads(run.payload["content"])
    if kind := MEASUREMENTS.get(run.payload["kind"]):
        blocks = kind.present(from_json(kind.result, result), parse(kind.model, entered))
    else:
        blocks = roll_log_blocks(from_json(RollLog, result))
    content = report_pdf(blocks, title=title, vessel=given, subtitle=given.name)
    return Outcome(file=OutputFile(f"{given.name} - {title}.pdf", "application/pdf", content))
