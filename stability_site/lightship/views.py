"""A page for each kind of measurement: its result above, its readings below."""

from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import urlencode
from django.views.decorators.http import require_http_methods, require_POST

from calc_engine.errors import InputError, Problem
from calc_engine.model import dump
from stability_site.core.users import signed_in
from stability_site.lightship import services
from stability_site.lightship.measurements import INCLINING, LOG_TITLE, MEASUREMENTS, ROLL_TEST, Measurement
from stability_site.reporting import web
from stability_site.reporting.presenters.roll_period import roll_log_blocks
from stability_site.vessels.access import vessel_page
from stability_site.vessels.editing.changes import EditConflict, version_of
from stability_site.vessels.forms import SchemaForm, posted
from stability_site.vessels.models import Vessel
from stability_site.vessels.storage.snapshots import snapshot_of

NEW_INCLINING = {"name": "Inclining experiment", "pendulums": [{"name": "Forward"}, {"name": "Aft"}]}


def page_url(vessel: Vessel, kind: Measurement, name: str = "") -> str:
    page = reverse("lightship:measurement", args=[vessel.pk, kind.slug])
    return f"{page}?{urlencode({'name': name})}" if name else page


def _kind(slug: str) -> Measurement:
    if slug not in MEASUREMENTS:
        raise Http404
    return MEASUREMENTS[slug]


def _roll_tabs(vessel: Vessel) -> list[tuple[str, str]]:
    tabs = [(kind.title, page_url(vessel, kind)) for kind in MEASUREMENTS.values() if not kind.named]
    return [*tabs, (LOG_TITLE, reverse("lightship:log", args=[vessel.pk]))]


def _table(request: HttpRequest) -> bytes | str:
    upload = request.FILES.get("_file")
    return upload.read() if upload else request.POST.get("_pasted", "")


def _outcome(vessel: Vessel, kind: Measurement, entered: Any) -> dict[str, Any]:
    snapshot = snapshot_of(vessel)
    try:
        result = kind.calculate(snapshot, entered)
        lightship = services.lightship_of(result) if kind is INCLINING else None
    except InputError as error:
        return {"lacking": [Problem(problem.field.rpartition("].")[2], problem.message) for problem in error.problems]}
    context: dict[str, Any] = {"html": web.render(kind.present(result, entered)), "version": version_of(entered)}
    if lightship:
        context |= {"adopted": lightship == snapshot.vessel.lightship, "doubtful": result.verdict != "pass"}
    return context


@require_http_methods(["GET", "HEAD", "POST"])
@vessel_page()
def measurement(request: HttpRequest, vessel: Vessel, slug: str) -> HttpResponse:
    kind, given = _kind(slug), snapshot_of(vessel).vessel
    name = request.GET.get("name", "") if kind.named else ""
    if kind.named and given.inclinings and not name and "new" not in request.GET and request.method != "POST":
        return redirect(page_url(vessel, kind, given.inclinings[-1].name))
    entered = services.stored(given, kind, name)
    if name and entered is None and request.method != "POST":
        raise Http404
    initial = entered or (NEW_INCLINING if kind.named else None)
    form = SchemaForm(kind.model, posted(request), initial=initial, vessel=given, version=version_of(entered))
    table_problems: list[Problem] = []
    saved: list[Any] = []

    def save(data: Any) -> None:
        notes: tuple[str, ...] = ()
        if (source := _table(request)).strip() and request.POST.get("_table") in kind.tables:
            try:
                data, notes = services.with_table(given, kind, data, request.POST["_table"], source)
            except InputError as error:
                table_problems.extend(error.problems)
                raise InputError("The table could not be read, so nothing was saved.") from None
        data = None if "_remove" in request.POST else data or {}
        saved.append(services.save(vessel, signed_in(request), kind, name, data, form.version))
        messages.success(request, " ".join(["Saved." if saved[0] else "Removed.", *notes]))

    if form.submit(save):
        return redirect(page_url(vessel, kind, getattr(saved[0], "name", "")))
    inclinings = [(entry.name, page_url(vessel, kind, entry.name)) for entry in given.inclinings]
    context = {
        "vessel": vessel,
        "kind": kind,
        "name": name,
        "entered": entered,
        "form": form,
        "table_problems": table_problems,
        "pasted": request.POST.get("_pasted", ""),
        "tables": list(kind.tables.items()),
        "chosen_table": request.POST.get("_table", ""),
        "tabs": inclinings if kind.named else _roll_tabs(vessel),
        "here": page_url(vessel, kind, name),
        "sidebar_path": page_url(vessel, kind) if kind.named else _roll_tabs(vessel)[0][1],
    }
    # A result beside readings that were refused would seem to be theirs.
    if entered and form.post is None:
        context |= _outcome(vessel, kind, entered)
    return render(request, "lightship/measurement.html", context)


@require_POST
@vessel_page(checkers_may_post=True)
def report(request: HttpRequest, vessel: Vessel, slug: str) -> HttpResponse:
    kind, name = _kind(slug), request.POST.get("name", "")
    try:
        return redirect(services.start_report(vessel, signed_in(request), kind, name))
    except InputError as error:
        messages.error(request, str(error))
    return redirect(page_url(vessel, kind, name))


@require_POST
@vessel_page()
def adopt(request: HttpRequest, vessel: Vessel) -> HttpResponse:
    name = request.POST.get("name", "")
    try:
        services.adopt(vessel, signed_in(request), name, request.POST.get("version", ""))
    except EditConflict:
        messages.error(request, "Someone has changed these readings since you opened them. Look again, then adopt.")
    except InputError as error:
        messages.error(request, str(error))
    else:
        messages.success(request, "This is now the vessel's lightship. Her conditions need calculating again.")
    return redirect(page_url(vessel, INCLINING, name))


def _add_reading(request: HttpRequest, vessel: Vessel) -> None:
    if not vessel.can_edit:
        raise PermissionDenied("Only a designer of this vessel may do that.")
    test = snapshot_of(vessel).vessel.roll_test
    if test is None:
        raise InputError("Enter the mass of the weights under “Roll test with weights” first.")
    reading = {key: request.POST.get(key, "") for key in ("offset", "height", "period")}
    data = dump(test) | {"readings": [*dump(test).get("readings", ()), reading]}
    services.save(vessel, signed_in(request), ROLL_TEST, "", data, version_of(test))


@require_http_methods(["GET", "HEAD", "POST"])
@vessel_page(checkers_may_post=True)
def log(request: HttpRequest, vessel: Vessel) -> HttpResponse:
    tabs = _roll_tabs(vessel)
    context: dict[str, Any] = {
        "vessel": vessel,
        "title": LOG_TITLE,
        "tabs": tabs,
        "here": request.path,
        "sidebar_path": tabs[0][1],
    }
    context["pasted"] = request.POST.get("_pasted", "")
    try:
        if "period" in request.POST:
            context["period"] = request.POST["period"]
            _add_reading(request, vessel)
            messages.success(request, "The reading is added.")
            return redirect(page_url(vessel, ROLL_TEST))
        if request.method == "POST":
            fitted = services.fit_log(_table(request))
            if "_pdf" in request.POST:
                return redirect(services.start_log_report(vessel, signed_in(request), fitted))
            context |= {"html": web.render(roll_log_blocks(fitted)), "period": f"{fitted.period.value:.4f}"}
    except InputError as error:
        context["table_problems"] = error.problems
    return render(request, "lightship/log.html", context)
