"""The pages of booklets and their review."""

import json
from collections.abc import Callable
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from calc_engine.errors import InputError
from stability_site.booklets import comparing, kept_files, rechecking, review_status, revisions, services
from stability_site.booklets.access import Member, member_of
from stability_site.booklets.models import FileKind
from stability_site.booklets.recheck_blocks import recheck_blocks
from stability_site.conditions.services import lacks
from stability_site.core.errors import Conflict
from stability_site.core.users import administrator, signed_in
from stability_site.jobs.models import Job
from stability_site.reporting.presenters.review import comparison_blocks, verification_blocks
from stability_site.vessels.storage.snapshots import snapshot_of

get_or_post = require_http_methods(["GET", "HEAD", "POST"])
Refusal = InputError | Conflict | None


def _page(request: HttpRequest, member: Member, template: str, refusal: Refusal = None, **context: Any) -> HttpResponse:
    """A refusal is shown above the page, whose forms keep what was typed."""
    status, problems = 200, []
    if isinstance(refusal, InputError):
        status, problems = 400, [(p.field.replace("_", " "), p.message) for p in refusal.problems]
    elif refusal:
        status, problems = 409, [("", str(refusal.detail))]
    context |= {"member": member, "vessel": member.vessel, "problems": problems, "typed": request.POST}
    context["layout"] = "vessels/base.html" if member.in_office else "booklets/reviewer_base.html"
    if not member.in_office:
        context["received"] = member.booklets()
    return render(request, f"booklets/{template}.html", context, status=status)


def _said(request: HttpRequest, *fields: str) -> dict[str, Any]:
    return {field: request.POST[field] for field in fields if field in request.POST}


def _unless_succeeded(job: Job | None) -> Job | None:
    return job if job and job.state not in ("succeeded", "cancelled") else None


@get_or_post
def booklets(request: HttpRequest, vessel_id: int) -> HttpResponse:
    member, refusal = member_of(signed_in(request), vessel_id), None
    if request.method == "POST":
        try:
            services.make_draft(member, _said(request, "revision", "description"))
            return redirect("booklets:list", vessel_id)
        except (InputError, Conflict) as error:
            refusal = error
    # The job first: one that ends in between must not leave the page without both it and its booklet.
    job = _unless_succeeded(services.jobs_of(member.vessel, services.DRAFTING).first()) if member.in_office else None
    listed = review_status.of_each(member, member.booklets())
    context: dict[str, Any] = {"listed": listed, "latest": listed[0] if listed else None, "job": job}
    if member.in_office:
        context |= {"lacking": lacks(snapshot_of(member.vessel).vessel), "next": revisions.next_revision(vessel_id)}
    return _page(request, member, "list", refusal, **context)


def _detail(request: HttpRequest, member: Member, pk: int, refusal: Refusal = None, step: str = "") -> HttpResponse:
    issuing = services.jobs_of(member.vessel, services.ISSUING).filter(payload__booklet=pk)
    job = _unless_succeeded(issuing.first()) if member.in_office else None
    if member.in_office and not member.booklets().filter(pk=pk).exists():
        gone = Conflict("That draft has been replaced or discarded.")
        response = _page(request, member, "gone", gone)
        response.status_code = 404
        return response
    (now,) = review_status.of_each(member, [member.booklet(pk)])
    form = {"step": step, "ticked": request.POST.getlist("reviewers")}
    return _page(request, member, "detail", refusal, now=now, booklet=now.booklet, job=job, **form)


@require_safe
def detail(request: HttpRequest, vessel_id: int, pk: int) -> HttpResponse:
    return _detail(request, member_of(signed_in(request), vessel_id), pk)


def _comment(request: HttpRequest, member: Member, pk: int) -> str:
    kind, _, name = request.POST.get("about", "").partition(":")
    place = {kind: name} if kind in ("section", "condition") else {}
    return f"#comment-{services.comment(member, pk, _said(request, 'text', 'reply_to') | place).pk}"


def _issue(request: HttpRequest, member: Member, pk: int) -> None:
    services.issue(member, pk, _said(request, "acknowledgement") | {"reviewers": request.POST.getlist("reviewers")})


# Each may answer with the part of the page to go back to.
STEPS: dict[str, Callable[[HttpRequest, Member, int], str | None]] = {
    "check": lambda request, member, pk: services.check(member, pk, _said(request, "note", "working_alone")),
    "issue": _issue,
    "send": lambda request, member, pk: services.send(member, pk, _said(request, "reviewer")),
    "decide": lambda request, member, pk: services.decide(
        member, pk, _said(request, "outcome", "remarks", "reference")
    ),
    "comment": _comment,
    "discard": lambda request, member, pk: services.discard(member, pk),
}


@require_POST
def take_step(request: HttpRequest, vessel_id: int, pk: int, step: str) -> HttpResponse:
    member = member_of(signed_in(request), vessel_id)
    try:
        anchor = STEPS[step](request, member, pk)
    except (InputError, Conflict) as error:
        return _detail(request, member, pk, error, step)
    except Http404:
        return _detail(request, member, pk)
    if step == "discard":
        return redirect("booklets:list", vessel_id)
    return redirect(reverse("booklets:detail", args=[vessel_id, pk]) + (anchor or ""))


@require_safe
def file(request: HttpRequest, vessel_id: int, pk: int, kind: FileKind) -> HttpResponse:
    booklet = member_of(signed_in(request), vessel_id).booklet(pk)
    return kept_files.file_response(booklet, kind, inline=kind == FileKind.PDF and "view" in request.GET)


@get_or_post
def verification(request: HttpRequest, vessel_id: int, pk: int) -> HttpResponse:
    member = member_of(signed_in(request), vessel_id)
    booklet = member.booklet(pk)
    if not booklet.is_issued:
        raise Http404
    if request.method == "POST":
        services.verify(member, pk)
        return redirect("booklets:verification", vessel_id, pk)
    job = _unless_succeeded(services.verification_jobs(member, booklet).first())
    latest = booklet.verifications.last()
    blocks = verification_blocks(json.loads(latest.report)) if latest else []
    now = review_status.ReviewStatus(member, booklet, stale="")
    return _page(request, member, "verification", now=now, booklet=booklet, job=job, latest=latest, blocks=blocks)


@get_or_post
def recheck(request: HttpRequest) -> HttpResponse:
    user = administrator(request)
    if request.method == "POST":
        rechecking.start(user)
        return redirect("booklets:recheck")
    found = rechecking.of_all()
    outcomes = [booklet.outcome for booklet in found.booklets]
    due = outcomes.count("not_checked") + outcomes.count("not_calculated")
    context = {"blocks": recheck_blocks(found), "running": "running" in outcomes, "due": due}
    return render(request, "booklets/recheck.html", context)


@require_safe
def compare(request: HttpRequest, vessel_id: int) -> HttpResponse:
    member = member_of(signed_in(request), vessel_id)
    offered = {str(booklet.pk): booklet for booklet in member.booklets()}
    if len(offered) < 2:
        return _page(request, member, "compare")
    newest = list(offered)
    try:
        before, after = offered[request.GET.get("before", newest[1])], offered[request.GET.get("after", newest[0])]
    except KeyError:
        raise Http404 from None
    comparison = comparing.compare(before, after)
    changes = [(change.place, change.before, change.after) for change in comparison.inputs]
    blocks = comparison_blocks(changes, comparison.effects, before.title, after.title)
    return _page(request, member, "compare", offered=offered.values(), before=before, after=after, blocks=blocks)


@get_or_post
def identify(request: HttpRequest) -> HttpResponse:
    context: dict[str, Any] = {}
    if request.method == "POST":
        try:
            context["identity"] = comparing.identify(signed_in(request), request.FILES.get("file"))
        except InputError:
            context["no_file"] = True
    return render(request, "booklets/identify.html", context, status=400 if "no_file" in context else 200)
