"""The steps of the review. Each locks the vessel's row first, so no two can pass one another, nor pass an edit.

They raise PermissionDenied for the wrong person, Conflict for the wrong moment, and InputError for what was said.
"""

from collections.abc import Iterable
from typing import Any

from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet
from django.http import Http404
from django.urls import reverse

from calc_engine.errors import InputError
from calc_engine.keys import engine_build
from calc_engine.model import Snapshot, parse
from stability_site.booklets import kept_files, revisions, step_inputs
from stability_site.booklets.access import Member
from stability_site.booklets.models import Booklet, Checking, Comment, Decision, Recipient, State, name_of
from stability_site.conditions.services import lacks
from stability_site.core.errors import Conflict
from stability_site.jobs import services as jobs
from stability_site.jobs.models import UNFINISHED, Job
from stability_site.reporting.booklet import SECTIONS
from stability_site.vessels.editing import audit
from stability_site.vessels.models import Role, Vessel
from stability_site.vessels.storage.snapshots import snapshot_of

DRAFTING, ISSUING, VERIFYING = "booklet", "booklet_issue", "booklet_verification"


def lock(vessel_id: int) -> None:
    if not list(Vessel.objects.filter(pk=vessel_id).select_for_update(no_key=True).values_list("pk")):
        raise Http404("This vessel has been deleted.")


def _locked(member: Member, pk: int) -> Booklet:
    lock(member.vessel.pk)
    return member.booklet(pk)


def _require(allowed: bool, message: str) -> None:
    if not allowed:
        raise PermissionDenied(message)


def jobs_of(vessel: Vessel, kind: str) -> QuerySet[Job]:
    return Job.objects.filter(vessel=vessel, kind=kind).defer("payload").order_by("-created_at")


def _running(vessel: Vessel, kind: str) -> QuerySet[Job]:
    return jobs_of(vessel, kind).filter(state__in=UNFINISHED)


def staleness(booklet: Booklet, snapshot: Snapshot) -> str:
    """Why it no longer shows the vessel as she is, or nothing."""
    if booklet.inputs_digest != snapshot.digest:
        return "The vessel has changed since this booklet was made."
    if booklet.engine_build != engine_build() and not booklet.is_issued:
        earlier = booklet.engine_build or booklet.engine_version
        return f"It was calculated by version {earlier}, and this is {engine_build()}."
    return ""


def _require_current(member: Member, booklet: Booklet) -> None:
    if booklet.superseded:
        raise Conflict("A newer draft has replaced this one.")
    if stale := staleness(booklet, snapshot_of(member.vessel)):
        raise Conflict(f"{stale} Make a new draft, and have that checked.")


def make_draft(member: Member, data: Any) -> Job:
    """A job that is already making this very draft is joined, and one that is making another is stopped."""
    _require(member.designs, "Only a designer of this vessel may make a booklet.")
    order, vessel = parse(step_inputs.BookletDraft, data), member.vessel
    snapshot = snapshot_of(vessel)
    if lacking := lacks(snapshot.vessel):
        raise InputError(lacking)
    _require_unused(vessel, order.revision)
    wanted = kept_files.as_text(
        [snapshot.digest, order.revision or revisions.next_revision(vessel.pk), order.description]
    )
    # Before the lock: a job that is ending holds its own row while it waits for the vessel's.
    for job in _running(vessel, DRAFTING).exclude(payload__wanted=wanted):
        jobs.cancel(job)
    for job in _running(vessel, DRAFTING):
        jobs.promote(job)
    with transaction.atomic():
        lock(vessel.pk)
        if _running(vessel, ISSUING).exists():
            raise Conflict("A revision is being issued. Make the next draft when that is done.")
        if _running(vessel, DRAFTING).exclude(payload__wanted=wanted).exists():
            raise Conflict("Someone else has just started another draft.")
        _require_unused(vessel, order.revision)
        payload = {
            "wanted": wanted,
            "inputs": kept_files.inputs_text(snapshot),
            "engine_version": engine_build(),
            "revision": order.revision or revisions.next_revision(vessel.pk),
            "description": order.description,
        }
        page = reverse("booklets:list", args=[vessel.pk])
        joined = _running(vessel, DRAFTING).first()
        return joined or jobs.submit(DRAFTING, user=member.user, vessel=vessel, payload=payload, page_url=page)


def _require_unused(vessel: Vessel, revision: str) -> None:
    if revision.casefold() in map(str.casefold, revisions.issued_names(vessel.pk)):
        raise InputError(f"revision {revision} has been issued already", "revision")


@transaction.atomic
def discard(member: Member, pk: int) -> None:
    booklet = _locked(member, pk)
    _require(member.designs, "Only a designer of this vessel may discard a draft.")
    if booklet.is_issued or _running(member.vessel, ISSUING).filter(payload__booklet=pk).exists():
        raise Conflict("An issued revision is never deleted. Issue another to supersede it.")
    audit.record(member.vessel, member.user, "booklet.discarded", f"Discarded the draft of revision {booklet.revision}")
    booklet.delete()


@transaction.atomic
def check(member: Member, pk: int, data: Any) -> None:
    booklet = _locked(member, pk)
    _require(member.checks, "Only a checker of this vessel may check a booklet.")
    order, own = parse(step_inputs.BookletCheck, data), booklet.by == member.user
    if booklet.state != State.DRAFT:
        raise Conflict(f"It has been checked already, by {booklet.checking.person}.")
    _require(not own or member.user.is_superuser, "A draft is checked by someone other than its author.")
    if own and not order.working_alone:
        raise InputError("you made this draft; to check it too, say that you are working alone", "working_alone")
    _require_current(member, booklet)
    Checking.objects.create(booklet=booklet, by=member.user, note=order.note, working_alone=own)
    alone = ", as its own author, working alone" if own else ""
    summary = f"Checked revision {booklet.revision} (inputs {booklet.inputs_digest[:12]}){alone}"
    audit.record(member.vessel, member.user, "booklet.checked", summary)


def reviewers_of(vessel: Vessel) -> QuerySet[User]:
    reviewers = User.objects.filter(memberships__vessel=vessel, memberships__role=Role.REVIEWER, is_active=True)
    return reviewers.order_by("username")


def _reviewers(vessel: Vessel, names: Iterable[str] | None, field: str) -> list[User]:
    known = {person.username: person for person in reviewers_of(vessel)}
    for name in names or ():
        if name not in known:
            raise InputError(f"'{name}' is not a class reviewer of this vessel", field)
    return [known[name] for name in dict.fromkeys(known if names is None else names)]


@transaction.atomic
def issue(member: Member, pk: int, data: Any) -> Job:
    """The job prints the checked results without the watermark, and freezes them. Nothing is calculated again."""
    booklet, vessel = _locked(member, pk), member.vessel
    _require(member.designs, "Only a designer of this vessel may issue a booklet.")
    order = parse(step_inputs.BookletIssue, data)
    if booklet.state != State.CHECKED:
        raise Conflict("It has been issued already." if booklet.is_issued else "It must be checked first.")
    _require_current(member, booklet)
    if _running(vessel, DRAFTING).exists():
        raise Conflict("A new draft is being made, which will replace this one. Cancel that first.")
    if booklet.findings and not order.acknowledgement:
        raise InputError("the check before issue has findings; say why it is issued despite them", "acknowledgement")
    payload = {
        "booklet": pk,
        "engine_version": engine_build(),
        "reviewers": [person.pk for person in _reviewers(vessel, order.reviewers, "reviewers")],
        "acknowledgement": order.acknowledgement,
    }
    if running := _running(vessel, ISSUING).first():
        if running.payload != payload:
            raise Conflict("It is being issued already.")
        return running
    title, page = f"Issue of revision {booklet.revision}", booklet.get_absolute_url()
    return jobs.submit(ISSUING, user=member.user, vessel=vessel, payload=payload, title=title, page_url=page)


@transaction.atomic
def send(member: Member, pk: int, data: Any) -> None:
    """Issue it to one more reviewer."""
    booklet = _locked(member, pk)
    _require(member.designs, "Only a designer of this vessel may send a booklet.")
    (reviewer,) = _reviewers(member.vessel, [parse(step_inputs.BookletRecipient, data).reviewer], "reviewer")
    if not booklet.is_issued:
        raise Conflict("It must be issued first.")
    if not booklet.issue.recipients.filter(reviewer=reviewer).exists():
        Recipient.objects.create(issue=booklet.issue, reviewer=reviewer, by=member.user)
        summary = f"Sent revision {booklet.revision} to {name_of(reviewer)}"
        audit.record(member.vessel, member.user, "booklet.sent", summary)


def had_a_hand_in(user: User, booklet: Booklet) -> bool:
    return user.pk in (booklet.by_id, booklet.checking.by_id, booklet.issue.by_id)


@transaction.atomic
def decide(member: Member, pk: int, data: Any) -> None:
    booklet = _locked(member, pk)
    _require(member.reviews(booklet), "Only a class reviewer to whom it was issued may approve or return it.")
    _require(not had_a_hand_in(member.user, booklet), "Whoever made, checked or issued it cannot review it.")
    order = parse(step_inputs.BookletDecision, data)
    if booklet.state != State.ISSUED:
        raise Conflict(f"It has been {booklet.state} already, by {booklet.issue.decision.person}.")
    if booklet.superseded:
        raise Conflict("A later revision has superseded it.")
    if order.outcome == State.RETURNED and not order.remarks:
        raise InputError("say why it is returned", "remarks")
    Decision.objects.create(issue=booklet.issue, by=member.user, **order.model_dump())
    summary = f"{order.outcome.capitalize()} revision {booklet.revision}. {order.remarks}".strip()
    audit.record(member.vessel, member.user, f"booklet.{order.outcome}", summary)


@transaction.atomic
def comment(member: Member, pk: int, data: Any) -> Comment:
    """The same words again, straight after themselves, are taken for a second click."""
    booklet, order = _locked(member, pk), parse(step_inputs.BookletComment, data)
    if not order.text:
        raise InputError("write the comment", "text")
    if order.section and order.section not in SECTIONS:
        raise InputError(f"is not one of {', '.join(SECTIONS)}", "section")
    if order.condition and order.condition not in booklet.conditions:
        raise InputError(f"this revision has no condition named '{order.condition}'", "condition")
    place: dict[str, Any] = {"section": order.section, "condition": order.condition, "internal": not booklet.is_issued}
    if order.reply_to:
        if not (first := member.comments(booklet).filter(pk=order.reply_to).first()):
            raise InputError("this revision has no such comment", "reply_to")
        place = {key: getattr(first, key) for key in place} | {"reply_to_id": first.reply_to_id or first.pk}
    values = {"by_id": member.user.pk, "text": order.text, "reply_to_id": None, **place}
    last = booklet.comments.last()
    if last and all(getattr(last, key) == value for key, value in values.items()):
        return last
    audit.record(member.vessel, member.user, "booklet.commented", f"Commented on revision {booklet.revision}")
    return booklet.comments.create(**values)


def verification_jobs(member: Member, booklet: Booklet) -> QuerySet[Job]:
    own = Job.objects.filter(kind=VERIFYING, user=member.user, payload__booklet=booklet.pk)
    return own.order_by("-created_at")


@transaction.atomic
def verify(member: Member, pk: int) -> Job:
    booklet = _locked(member, pk)
    if not booklet.is_issued:
        raise Conflict("Only an issued revision is verified.")
    running = verification_jobs(member, booklet).filter(state__in=UNFINISHED, payload__engine_version=engine_build())
    return running.first() or jobs.submit(
        VERIFYING,
        user=member.user,
        # A reviewer may not see the vessel's jobs, so theirs belongs to them alone.
        vessel=member.vessel if member.in_office else None,
        payload={"booklet": pk, "engine_version": engine_build()},
        title=f"Verification of revision {booklet.revision}",
        page_url=reverse("booklets:verification", args=[member.vessel.pk, pk]),
    )
