"""The page on which a table is previewed and imported, and its templates."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from calc_engine.errors import InputError
from calc_engine.model.snapshot import digest_of
from stability_site.core.downloads import download
from stability_site.core.users import signed_in
from stability_site.imports import tables
from stability_site.imports.forms import TableForm
from stability_site.reporting.spreadsheets import table_csv, tables_xlsx
from stability_site.studies.downloads import XLSX
from stability_site.vessels.access import vessel_page
from stability_site.vessels.models import Vessel
from stability_site.vessels.storage.snapshots import snapshot_of


@vessel_page(designers_only=True)
def table(request: HttpRequest, vessel: Vessel, kind: str) -> HttpResponse:
    if kind not in tables.KINDS:
        raise Http404
    given = snapshot_of(vessel).vessel
    chosen = {str(pk): name for pk, name in vessel.conditions.values_list("pk", "name")}.get(
        request.GET.get("condition", "")
    )
    posted = (request.POST, request.FILES) if request.method == "POST" else (None, None)
    form = TableForm(kind, given, *posted, initial={"condition": chosen or ""})
    context = {"vessel": vessel, "form": form, "slug": kind, "kind": tables.KINDS[kind], "kinds": tables.KINDS}
    if form.is_valid():
        try:
            wanted = form.request()
            found = tables.check(vessel, wanted)
            # Only what has been previewed is imported.
            seen = digest_of([repr(found.entries), wanted.condition, wanted.replace])
            if "import" in request.POST and request.POST.get("seen") == seen:
                tables.apply(vessel, signed_in(request), wanted)
                messages.success(request, f"Imported {tables.KINDS[kind].title.lower()}: {len(found.entries)}.")
                return redirect(_destination(vessel, wanted))
            context |= {"found": found, "preview": [tables.preview_table(kind, found)], "seen": seen}
        except InputError as error:
            context["problems"] = error.problems
    return render(request, "imports/table.html", context, status=400 if form.errors or "problems" in context else 200)


def _destination(vessel: Vessel, wanted: tables.Request) -> str:
    kind = tables.KINDS[wanted.kind]
    if not kind.in_condition:
        return reverse(f"vessels:{kind.key}", args=[vessel.pk])
    condition = vessel.conditions.filter(name=wanted.condition).first()
    return reverse("conditions:edit", args=[vessel.pk, condition.pk]) if condition else vessel.get_absolute_url()


def template_file(vessel: Vessel, kind: str, suffix: str) -> HttpResponse:
    if kind not in tables.KINDS or suffix not in ("csv", "xlsx"):
        raise Http404
    sample = tables.template_table(kind, snapshot_of(vessel).vessel)
    if suffix == "csv":
        return download(table_csv(sample), f"{kind}.csv", "text/csv; charset=utf-8")
    return download(tables_xlsx([sample]), f"{kind}.xlsx", XLSX)


@require_safe
@vessel_page()
def template(request: HttpRequest, vessel: Vessel, kind: str, suffix: str) -> HttpResponse:
    return template_file(vessel, kind, suffix)
