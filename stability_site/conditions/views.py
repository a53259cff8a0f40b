"""The list of conditions, one condition's results, and several compared."""

from collections.abc import Sequence
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from calc_engine.calculate.rounded_tables import mass_decimals
from calc_engine.errors import InputError
from calc_engine.model import Snapshot
from stability_site.conditions import presenting, services, standard
from stability_site.conditions.services import StoredCondition
from stability_site.core.errors import Conflict
from stability_site.core.users import signed_in
from stability_site.reporting import web
from stability_site.reporting.presenters.comparison import comparison_blocks
from stability_site.reporting.presenters.compliance import outstanding
from stability_site.schema_forms.rendering import sentence
from stability_site.studies import downloads
from stability_site.studies.study import with_query
from stability_site.studies.views import after_starting
from stability_site.vessels import services as vessels
from stability_site.vessels.access import vessel_page
from stability_site.vessels.editing.changes import EditConflict, version_of
from stability_site.vessels.models import Vessel
from stability_site.vessels.storage.snapshots import snapshot_of

MOST_COMPARED = 8
calculating_page = require_http_methods(["GET", "HEAD", "POST"])


def _refresh(request: HttpRequest, vessel: Vessel) -> HttpResponse:
    snapshot = snapshot_of(vessel)
    if "damage" in request.POST:
        for now in services.stored_conditions(vessel, snapshot)[:1]:
            now.studies.start(signed_in(request))
        return after_starting(request, None)
    ready = not services.lacks(snapshot.vessel)
    return after_starting(request, services.refresh(vessel, signed_in(request)) if ready else None)


def _progress(vessel: Vessel, snapshot: Snapshot, shown: Sequence[StoredCondition]) -> dict[str, Any]:
    """A page whose conditions are not all current starts their calculation, unless that has just been tried."""
    lacking = services.lacks(snapshot.vessel)
    outdated = not lacking and not all(now.current for now in shown)
    job = services.latest_refresh(vessel, snapshot) if outdated else None
    context = {"vessel": vessel, "lacking": lacking, "job": job, "starts_itself": outdated and job is None}
    return context | {"awaited": shown[0].studies.outdated if shown and not outdated else []}


def _in_the_way(now: StoredCondition) -> str:
    """What is still to be calculated is said once, above the list."""
    return outstanding([instrument for instrument in now.instruments if instrument.status != "not_calculated"])


def report(request: HttpRequest, error: InputError) -> None:
    for problem in error.problems:
        messages.error(request, sentence(problem.field, problem.message))


@calculating_page
@vessel_page(checkers_may_post=True)
def condition_list(request: HttpRequest, vessel: Vessel) -> HttpResponse:
    if request.method == "POST":
        return _refresh(request, vessel)
    snapshot = snapshot_of(vessel)
    found = services.stored_conditions(vessel, snapshot)
    summaries = [now.stored.summary for now in found if now.stored and now.stored.summary]
    context = {
        "stored_conditions": [(now, version_of(now.condition), _in_the_way(now)) for now in found],
        "decimals": mass_decimals(max((summary["displacement"] for summary in summaries), default=0.0)),
    }
    return render(request, "conditions/list.html", context | _progress(vessel, snapshot, found))


@require_POST
@vessel_page()
def create(request: HttpRequest, vessel: Vessel) -> HttpResponse:
    name = request.POST.get("name", "").strip() or services.unused_name(snapshot_of(vessel).vessel, "New condition")
    try:
        (row,) = vessels.add_part(vessel, signed_in(request), "conditions", {"name": name})
    except InputError as error:
        report(request, error)
        return redirect("conditions:list", vessel.pk)
    return redirect("conditions:edit", vessel.pk, row.pk)


@require_POST
@vessel_page()
def copy(request: HttpRequest, vessel: Vessel, pk: int) -> HttpResponse:
    condition = vessels.part_of(get_object_or_404(vessel.conditions, pk=pk))
    try:
        row = services.add_copy(vessel, signed_in(request), condition)
    except InputError as error:
        report(request, error)
        return redirect("conditions:list", vessel.pk)
    return redirect("conditions:edit", vessel.pk, row.pk)


@require_http_methods(["GET", "HEAD", "POST"])
@vessel_page(designers_only=True)
def add_standard(request: HttpRequest, vessel: Vessel, pk: int) -> HttpResponse:
    row = get_object_or_404(vessel.conditions, pk=pk)
    choice = standard.StandardConditions(iced=request.GET.get("iced") == "true")
    context: dict[str, Any] = {"vessel": vessel, "row": row, "iced": choice.iced}
    try:
        if request.method == "POST":
            added = standard.add(row, signed_in(request), choice)
            messages.success(request, f"Added {'; '.join(map(str, added))}.")
            return redirect("conditions:list", vessel.pk)
        context["conditions"] = standard.derived(row, choice)
    except InputError as error:
        context["problems"] = [sentence(problem.field, problem.message) for problem in error.problems]
    return render(request, "conditions/standard.html", context)


@require_POST
@vessel_page()
def delete(request: HttpRequest, vessel: Vessel, pk: int) -> HttpResponse:
    row = get_object_or_404(vessel.conditions, pk=pk)
    try:
        vessels.delete_part(row, signed_in(request), version=request.POST.get("version", ""))
    except EditConflict:
        messages.error(request, f"Not deleted: someone else has just changed {row.name}. Look at it first.")
    except Conflict as error:
        messages.error(request, str(error))
    except InputError as error:
        report(request, error)
    else:
        messages.success(request, f"Deleted {row.name}.")
    return redirect("conditions:list", vessel.pk)


@calculating_page
@vessel_page(checkers_may_post=True)
def results(request: HttpRequest, vessel: Vessel, pk: int) -> HttpResponse:
    snapshot = snapshot_of(vessel)
    now = presenting.stored_condition(vessel, snapshot, pk)
    if request.method == "POST":
        return _refresh(request, vessel)

    def address(form: str, **more: str) -> str:
        return with_query(reverse("conditions:tables", args=[vessel.pk, pk, form]), None, **more)

    context = _progress(vessel, snapshot, [now]) | {"now": now}
    if not context["starts_itself"] and (blocks := presenting.blocks_of(now, snapshot)):
        context |= {"html": web.render(blocks, downloads.table_links(blocks, address)), "xlsx_url": address("xlsx")}
        context["decimals"] = mass_decimals(
            now.stored.summary["displacement"] if now.stored and now.stored.summary else 0
        )
        context["pdf_url"] = reverse("conditions:pdf", args=[vessel.pk, pk]) if now.current else ""
    return render(request, "conditions/results.html", context)


@require_safe
@vessel_page()
def tables(request: HttpRequest, vessel: Vessel, pk: int, form: str) -> HttpResponse:
    return presenting.spreadsheet(vessel, pk, form, request.GET.get("table", ""))


@require_POST
@vessel_page(checkers_may_post=True)
def pdf(request: HttpRequest, vessel: Vessel, pk: int) -> HttpResponse:
    condition = vessels.part_of(get_object_or_404(vessel.conditions, pk=pk))
    try:
        return redirect(services.submit(vessel, signed_in(request), condition, pdf=True))
    except InputError as error:
        report(request, error)
        return redirect("conditions:results", vessel.pk, pk)


@calculating_page
@vessel_page(checkers_may_post=True)
def compare(request: HttpRequest, vessel: Vessel) -> HttpResponse:
    if request.method == "POST":
        return _refresh(request, vessel)
    snapshot = snapshot_of(vessel)
    offered, asked = list(vessel.conditions.all()), request.GET.getlist("condition")
    ids = [row.pk for row in offered if str(row.pk) in asked]
    chosen = services.stored_conditions(vessel, snapshot, ids[:MOST_COMPARED], with_data=True)
    found = [(now, now.result()) for now in chosen if now.current]
    compared = [result for _, result in found if result]
    blocks = comparison_blocks(compared) if len(found) == len(chosen) and len(compared) > 1 else []
    if form := request.GET.get("download"):
        if not blocks:
            raise Http404("There is nothing to compare.")
        table = request.GET.get("table", "")
        return downloads.spreadsheet(blocks, form, table, vessel_name=vessel.name, title="Comparison", current=True)

    def address(form: str, table: str) -> str:
        return f"{request.get_full_path()}&download={form}&table={table}"

    context = {
        "offered": offered,
        "ids": ids,
        "most": MOST_COMPARED,
        "refused": [now.row.name for now, result in found if result is None],
        "html": blocks and web.render(blocks, downloads.table_links(blocks, address)),
    }
    return render(request, "conditions/compare.html", context | _progress(vessel, snapshot, chosen))
