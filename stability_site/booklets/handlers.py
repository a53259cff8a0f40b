"""The jobs that make a draft, issue it, and verify it."""

from collections.abc import Mapping
from dataclasses import asdict, replace
from functools import lru_cache
from typing import Any

from django.contrib.auth.models import User
from django.urls import reverse
from django.utils import timezone

import calc_engine
from calc_engine.calculate.booklet import BookletResults, booklet_work, with_one_method
from calc_engine.errors import InputError
from calc_engine.formats.vessel_file import write_vessel_zip
from calc_engine.keys import engine_build
from calc_engine.model import Snapshot
from calc_engine.results import from_json, to_json
from calc_engine.review.deviations import deviations
from calc_engine.review.findings import CHECKS, Calculated, findings, nothing_to_check
from calc_engine.review.verdict_changes import VerdictChange, verdict_changes
from calc_engine.ship import Ship
from calc_engine.work import Work, stage
from stability_site.booklets import kept_files, revisions, services
from stability_site.booklets.models import Booklet, FileKind, Issue, Recipient, State, Verification, name_of
from stability_site.jobs.handlers import Outcome, OutputFile, Run
from stability_site.jobs.models import Job
from stability_site.reporting import booklet as printing
from stability_site.studies.inputs import require_engine, ship_of
from stability_site.studies.models import strict_json
from stability_site.studies.workers import Watch, divided_handler
from stability_site.vessels.editing import audit
from stability_site.vessels.storage.files import sha256

# The share of a draft's progress bar that has gone when its figures are calculated.
CALCULATED = 0.75


@lru_cache(maxsize=4)
def _by_one_method(snapshot: Snapshot) -> Snapshot:
    return replace(snapshot, vessel=with_one_method(snapshot.vessel))


def _draft_inputs(payload: Any) -> Snapshot:
    return _by_one_method(kept_files.snapshot_from(payload["inputs"]))


def _checked_inputs(payload: Any) -> Snapshot:
    booklet = Booklet.objects.get(pk=payload["booklet"])
    require_engine(booklet.engine_build)
    if damaged := kept_files.damaged_files(booklet):
        raise InputError(f"The draft's stored files are damaged ({', '.join(damaged)}). Make a new draft.")
    return kept_files.snapshot_from(booklet.content(FileKind.INPUTS).decode())


def _issued_inputs(payload: Any) -> Snapshot:
    booklet = Booklet.objects.get(pk=payload["booklet"])
    if damaged := kept_files.damaged_files(booklet):
        raise InputError(f"These stored files no longer match their SHA-256: {', '.join(damaged)}. Restore a backup.")
    digest = booklet.files.values_list("sha256", flat=True).get(kind=FileKind.VESSEL)
    return _by_one_method(kept_files.snapshot_in_zip(digest))


def _pdf_file(booklet: Booklet, kind: FileKind, content: bytes) -> OutputFile:
    return OutputFile(kept_files.file_name(booklet.vessel_name, booklet.revision, kind), "application/pdf", content)


def _answer(run: Run, booklet: Booklet, state: State) -> None:
    """Only now is the booklet's id known."""
    arguments = [booklet.vessel_id, booklet.pk]
    links = {"url": reverse("api-booklet", args=arguments), "pdf_url": reverse("api-booklet-pdf", args=arguments)}
    result = {"id": booklet.pk, "revision": booklet.revision, "state": state.value, **links}
    Job.objects.filter(pk=run.job.pk).update(result=result)


def _keep_files(booklet: Booklet, files: Mapping[FileKind, bytes]) -> None:
    for kind, content in files.items():
        kept_files.keep(booklet, kind, content)


def _check_before_issue(ship: Ship, results: BookletResults) -> tuple[list[Any], list[Any]]:
    """The findings, and the checks that were made."""
    damage = results.damage.result if results.damage else None
    inclinings = [report.result for report in results.inclinings]
    found = Calculated(results.conditions, results.limits, damage, results.subdivision, inclinings, results.omissions)
    idle = nothing_to_check(ship.vessel, found)
    checks = [{"key": key, "title": title, "made": key not in idle} for key, title in CHECKS.items()]
    return [asdict(finding) for finding in findings(ship, found)], checks


@divided_handler(services.DRAFTING, _draft_inputs, title="Draft booklet", queue="long")
def make_draft(run: Run, watch: Watch) -> Work[Outcome]:
    order, vessel, user = run.payload, run.job.vessel, run.job.user
    assert vessel is not None
    results = yield from stage(booklet_work(watch.ship), 0.0, CALCULATED)
    snapshot = kept_files.snapshot_from(order["inputs"])
    booklet = Booklet(
        vessel=vessel,
        vessel_name=snapshot.vessel.name,
        by=user,
        revision=order["revision"],
        description=order["description"],
        inputs_digest=snapshot.digest,
        engine_version=results.engine_version,
        conditions=[condition.name for condition in results.conditions],
        engine_build=engine_build(),
    )
    today = timezone.localdate()
    line = printing.Revision(booklet.revision, today, booklet.description, booklet.person, status="Draft")
    record = [*revisions.record(vessel.pk), line]
    issue = printing.Issue(line.revision, today, True, booklet.person, record=record, inputs_digest=snapshot.digest)
    pdf = yield from stage(printing.printing_work(ship_of(snapshot), results, issue), CALCULATED, 1.0)
    booklet.findings, booklet.checks = _check_before_issue(watch.ship, results)
    files = {
        FileKind.DRAFT_PDF: pdf,
        FileKind.INPUTS: order["inputs"].encode(),
        FileKind.RESULTS: kept_files.as_text(to_json(results)).encode(),
    }

    def save() -> None:
        services.lock(vessel.pk)
        # An earlier draft stays only for the sake of what was said about it.
        for earlier in Booklet.objects.filter(vessel=vessel, issue=None, comments=None):
            earlier.delete()
        booklet.save()
        _keep_files(booklet, files)
        audit.record(vessel, user, "booklet.drafted", f"Made a draft of revision {booklet.revision}")
        _answer(run, booklet, State.DRAFT)

    return Outcome(file=_pdf_file(booklet, FileKind.DRAFT_PDF, pdf), save=save)


@divided_handler(services.ISSUING, _checked_inputs, queue="long")
def issue_booklet(run: Run, watch: Watch) -> Work[Outcome]:
    booklet, user, today = Booklet.objects.get(pk=run.payload["booklet"]), run.job.user, timezone.localdate()
    results = from_json(BookletResults, kept_files.data_of(booklet, FileKind.RESULTS))
    issue = printing.Issue(
        revision=booklet.revision,
        date=today,
        draft=False,
        prepared_by=booklet.person,
        checked_by=revisions.checker_of(booklet),
        issued_by=name_of(user),
        record=[*revisions.record(booklet.vessel_id), revisions.line_of(booklet, today, State.ISSUED)],
        inputs_digest=booklet.inputs_digest,
    )
    pdf = yield from printing.printing_work(ship_of(watch.snapshot), results, issue)
    files = {FileKind.PDF: pdf, FileKind.VESSEL: write_vessel_zip(watch.snapshot)}

    def save() -> None:
        services.lock(booklet.vessel_id)
        issued = Issue.objects.create(
            booklet=booklet,
            vessel=booklet.vessel,
            revision=booklet.revision,
            by=user,
            date=today,
            acknowledgement=run.payload["acknowledgement"],
        )
        _keep_files(booklet, files)
        reviewers = list(User.objects.filter(pk__in=run.payload["reviewers"]))
        Recipient.objects.bulk_create([Recipient(issue=issued, reviewer=person, by=user) for person in reviewers])
        summary = f"Issued revision {booklet.revision} to {', '.join(map(name_of, reviewers)) or 'no reviewer'}"
        summary += f" (PDF {sha256(pdf)[:12]})"
        if booklet.findings:
            summary += f", acknowledging its findings ({len(booklet.findings)}): {issued.acknowledgement}"
        audit.record(booklet.vessel, user, "booklet.issued", summary)
        _answer(run, booklet, State.ISSUED)

    return Outcome(file=_pdf_file(booklet, FileKind.PDF, pdf), save=save)


@divided_handler(services.VERIFYING, _issued_inputs, queue="long", reuse=False)
def verify(run: Run, watch: Watch) -> Work[Outcome]:
    """Nothing that is stored is reused: the ship is built anew from the vessel file that was issued."""
    booklet, user = Booklet.objects.get(pk=run.payload["booklet"]), run.job.user
    results = yield from booklet_work(watch.ship)
    issued, recalculated = kept_files.data_of(booklet, FileKind.RESULTS), to_json(results)
    report = deviations(issued, recalculated, watch.ship.vessel.breadth)
    changes = to_json(verdict_changes(issued, recalculated), list[VerdictChange])

    def save() -> None:
        text, version = kept_files.as_text(strict_json(to_json(report))), calc_engine.__version__
        Verification.objects.create(
            booklet=booklet,
            by=user,
            engine_version=version,
            engine_build=engine_build(),
            agrees=report.agrees,
            report=text,
            changes=changes,
        )
        outcome = "agrees" if report.agrees else "does not agree"
        outcome += f". Verdicts that would now differ: {len(changes)}" if changes else ""
        audit.record(booklet.vessel, user, "booklet.verified", f"Verified revision {booklet.revision}: it {outcome}")

    address = reverse("api-booklet-verification", args=[booklet.vessel_id, booklet.pk])
    return Outcome({"agrees": report.agrees, "changes": changes, "url": address}, save=save)
