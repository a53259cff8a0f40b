"""The jobs that make a draft, issue it, and verify it."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from django.contrib.auth.models import User
from django.urls import reverse
from django.utils import timezone

import calc_engine
from calc_engine.errors import InputError
from calc_engine.formats.vessel_file import write_vessel_zip
from calc_engine.model import Snapshot
from calc_engine.results import from_json, to_json
from calc_engine.review.deviations import deviations
from calc_engine.review.findings import CHECKS, Calculated, findings, nothing_to_check
from stability_site.booklets import calculating, kept_files, revisions, services
from stability_site.booklets.calculating import CALCULATED, between
from stability_site.booklets.models import Booklet, FileKind, Issue, Recipient, State, Verification, name_of
from stability_site.jobs.handlers import Outcome, OutputFile, Run, Split, handler
from stability_site.jobs.models import Job
from stability_site.reporting import booklet as printing
from stability_site.studies.inputs import require_engine
from stability_site.studies.models import strict_json
from stability_site.vessels.editing import audit
from stability_site.vessels.storage.files import sha256


def _order(run: Run) -> dict[str, Any]:
    """The payload of the job, or of the one that it is a part of."""
    whole = run.job.parent_id
    order: dict[str, Any] = Job.objects.values_list("payload", flat=True).get(pk=whole) if whole else run.payload
    require_engine(order["engine_version"])
    return order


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


def _check_before_issue(snapshot: Snapshot, results: printing.BookletResults) -> dict[str, Any]:
    damage = results.damage.result if results.damage else None
    inclinings = [report.result for report in results.inclinings]
    found = Calculated(results.conditions, results.limits, damage, results.subdivision, inclinings, results.omissions)
    idle = nothing_to_check(snapshot.vessel, found)
    return {
        "findings": [asdict(finding) for finding in findings(calculating.ship_of(snapshot), found)],
        "checks": [{"key": key, "title": title, "made": key not in idle} for key, title in CHECKS.items()],
    }


@handler(services.DRAFTING, title="Draft booklet", queue="long")
def make_draft(run: Run) -> Outcome | Split:
    order, vessel, user = _order(run), run.job.vessel, run.job.user
    assert vessel is not None
    snapshot = kept_files.snapshot_from(order["inputs"])
    results = calculating.calculate(run, snapshot, "booklet_part", calculating.stored_results(vessel, snapshot))
    if isinstance(results, Split):
        return results
    booklet = Booklet(
        vessel=vessel,
        vessel_name=snapshot.vessel.name,
        by=user,
        revision=order["revision"],
        description=order["description"],
        inputs_digest=snapshot.digest,
        engine_version=results.engine_version,
        conditions=[condition.name for condition in results.conditions],
        part_keys=calculating.part_keys(snapshot),
        **_check_before_issue(snapshot, results),
    )
    today = timezone.localdate()
    line = printing.Revision(booklet.revision, today, booklet.description, booklet.person, status="Draft")
    record = [*revisions.record(vessel.pk), line]
    issue = printing.Issue(line.revision, today, True, booklet.person, record=record, inputs_digest=snapshot.digest)
    pdf = printing.booklet_pdf(calculating.ship_of(snapshot), results, issue, between(run.progress, CALCULATED, 1))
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


@handler("booklet_part", title="Part of a booklet")
def calculate_part(run: Run) -> Outcome:
    return Outcome(calculating.calculate_part(run, kept_files.snapshot_from(_order(run)["inputs"])))


@handler(services.ISSUING, queue="long")
def issue_booklet(run: Run) -> Outcome:
    booklet, user, today = Booklet.objects.get(pk=run.payload["booklet"]), run.job.user, timezone.localdate()
    require_engine(booklet.engine_version)
    if damaged := kept_files.damaged_files(booklet):
        raise InputError(f"The draft's stored files are damaged ({', '.join(damaged)}). Make a new draft.")
    snapshot = kept_files.snapshot_from(booklet.content(FileKind.INPUTS).decode())
    results = from_json(printing.BookletResults, kept_files.data_of(booklet, FileKind.RESULTS))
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
    pdf = printing.booklet_pdf(calculating.ship_of(snapshot), results, issue, run.progress)
    files = {FileKind.PDF: pdf, FileKind.VESSEL: write_vessel_zip(snapshot)}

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


def _issued_snapshot(booklet_id: int) -> Snapshot:
    files = Booklet.objects.get(pk=booklet_id).files
    return kept_files.snapshot_in_zip(files.values_list("sha256", flat=True).get(kind=FileKind.VESSEL))


@handler(services.VERIFYING, queue="long")
def verify(run: Run) -> Outcome | Split:
    """Nothing that is stored is reused: the ship is built anew from the vessel file that was issued."""
    booklet, user = Booklet.objects.get(pk=_order(run)["booklet"]), run.job.user
    if not run.round and (damaged := kept_files.damaged_files(booklet)):
        raise InputError(f"These stored files no longer match their SHA-256: {', '.join(damaged)}. Restore a backup.")
    snapshot = _issued_snapshot(booklet.pk)
    results = calculating.calculate(run, snapshot, "booklet_verification_part", {})
    if isinstance(results, Split):
        return results
    report = deviations(kept_files.data_of(booklet, FileKind.RESULTS), to_json(results), snapshot.vessel.breadth)

    def save() -> None:
        text, version = kept_files.as_text(strict_json(to_json(report))), calc_engine.__version__
        Verification.objects.create(booklet=booklet, by=user, engine_version=version, agrees=report.agrees, report=text)
        outcome = "agrees" if report.agrees else "does not agree"
        audit.record(booklet.vessel, user, "booklet.verified", f"Verified revision {booklet.revision}: it {outcome}")

    address = reverse("api-booklet-verification", args=[booklet.vessel_id, booklet.pk])
    return Outcome({"agrees": report.agrees, "url": address}, save=save)


@handler("booklet_verification_part", title="Part of a verification")
def verify_part(run: Run) -> Outcome:
    return Outcome(calculating.calculate_part(run, _issued_snapshot(_order(run)["booklet"])))
