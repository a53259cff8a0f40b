"""The editor's page, and the requests that its script makes."""

from dataclasses import asdict
from itertools import islice
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.template.loader import render_to_string
from django.urls import reverse
from django.views.decorators.http import require_POST, require_safe

from calc_engine import model
from calc_engine.errors import InputError
from calc_engine.model import Snapshot
from calc_engine.model.base import Angle, Model
from stability_site.conditions import services
from stability_site.conditions.editor import grid, pasting
from stability_site.conditions.editor.answer import answer
from stability_site.conditions.editor.picture import picture
from stability_site.core.users import signed_in
from stability_site.reporting.presenters.condition import content_name
from stability_site.studies import inputs
from stability_site.studies.inputs import ship_of
from stability_site.vessels import services as vessels
from stability_site.vessels.access import vessel_page
from stability_site.vessels.editing import audit
from stability_site.vessels.editing.changes import EditConflict, version_of
from stability_site.vessels.models import Vessel
from stability_site.vessels.storage.snapshots import snapshot_as_read, snapshot_of


class _Viewpoint(Model):
    heel: Angle | None = None
    tank: str = ""
    profile: bool = False


def _tank_groups(snapshot: Snapshot) -> list[dict[str, Any]]:
    try:
        capacities = {name: tank.capacity for name, tank in inputs.ship_of(snapshot).tanks.items()}
    except InputError:
        capacities = {}
    groups: dict[str, list[dict[str, Any]]] = {}
    for space in snapshot.vessel.spaces:
        if space.tank:
            line = {"name": space.name, "tank": space.tank, "capacity": capacities.get(space.name)}
            groups.setdefault(space.tank.content, []).append(line)
    return [{"content": content, "title": content_name(content), "tanks": tanks} for content, tanks in groups.items()]


@require_safe
@vessel_page()
def editor(request: HttpRequest, vessel: Vessel, pk: int) -> HttpResponse:
    snapshot, row = snapshot_of(vessel), get_object_or_404(vessel.conditions, pk=pk)
    condition = vessels.part_of(row, snapshot.vessel)
    context = {
        "vessel": vessel,
        "row": row,
        "version": version_of(condition),
        "cells": grid.cells_of(condition).model_dump(),
        "groups": _tank_groups(snapshot),
        "settings": grid.settings_form(None, condition, snapshot.vessel),
        "usual_fillings": (0, 10, 50, 98),
        "has_frames": snapshot.vessel.frames is not None,
    }
    return render(request, "conditions/editor.html", context)


def _read(request: HttpRequest, vessel: Vessel) -> tuple[Snapshot, grid.Entered]:
    snapshot = snapshot_as_read(vessel)
    return snapshot, grid.read(request.POST, snapshot.vessel)


def _refusal(faults: list[grid.Fault]) -> JsonResponse:
    return JsonResponse({"faults": list(map(asdict, faults))}, status=400)


def _refused(error: InputError) -> JsonResponse:
    return _refusal(list(map(grid.fault_of, error.problems)))


@require_POST
@vessel_page(checkers_may_post=True)
def live(request: HttpRequest, vessel: Vessel) -> HttpResponse:
    """Stores nothing, so a checker can try a change too."""
    snapshot, entered = _read(request, vessel)
    return JsonResponse(answer(vessel, snapshot, entered, with_stages=bool(request.POST.get("stages"))))


@require_POST
@vessel_page(checkers_may_post=True)
def live_picture(request: HttpRequest, vessel: Vessel) -> HttpResponse:
    snapshot, entered = _read(request, vessel)
    if entered.condition is None:
        return _refusal(entered.faults)
    try:
        asked = model.parse(
            _Viewpoint, {key: request.POST[key] for key in _Viewpoint.model_fields if request.POST.get(key)}
        )
        return JsonResponse(picture(ship_of(snapshot), entered.condition, **dict(asked)))
    except InputError as error:
        return _refused(error)


@require_POST
@vessel_page(checkers_may_post=True)
def paste(request: HttpRequest, vessel: Vessel) -> HttpResponse:
    post = request.POST
    try:
        pasted = pasting.read(
            post.get("text", ""), post.get("grid", ""), post.getlist("column"), snapshot_of(vessel).vessel
        )
    except InputError as error:
        return _refusal([grid.Fault(str(problem)) for problem in error.problems])
    return JsonResponse(asdict(pasted))


def _conflict(vessel: Vessel, pk: int, mine: model.Condition) -> JsonResponse:
    """What saving again would do to the version that someone else has stored. No version if they deleted it."""
    try:
        theirs = vessels.part_of(get_object_or_404(vessel.conditions, pk=pk))
    except Http404:
        return JsonResponse({"version": None, "changes": ""}, status=412)
    changes = list(islice(audit.differences(model.dump(theirs), model.dump(mine)), 12))
    table = render_to_string("vessels/changes.html", {"changes": changes, "before": "Stored now", "after": "Yours"})
    return JsonResponse({"version": version_of(theirs), "changes": table}, status=412)


@require_POST
@vessel_page()
def save(request: HttpRequest, vessel: Vessel, pk: int) -> HttpResponse:
    (snapshot, entered), user = _read(request, vessel), signed_in(request)
    condition, row = entered.condition, vessel.conditions.filter(pk=pk).first()
    if condition is None:
        return _refusal(entered.faults)
    try:
        if request.POST.get("as_copy"):
            row = services.add_copy(vessel, user, condition)
        elif row is None:
            raise EditConflict
        else:
            condition = vessels.save_part(row, user, condition, version=request.POST.get("version", ""))
    except EditConflict:
        return _conflict(vessel, pk, condition)
    except InputError as error:
        return _refused(error)
    if not services.lacks(snapshot.vessel):
        services.refresh(vessel, user)
    return JsonResponse({"version": version_of(condition), "url": reverse("conditions:edit", args=[vessel.pk, row.pk])})
