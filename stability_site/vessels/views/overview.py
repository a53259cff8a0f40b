"""The vessel at a glance, and in drawings."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_safe

from calc_engine.model import Snapshot
from stability_site.reporting import drawings
from stability_site.vessels import navigation
from stability_site.vessels.access import vessel_page
from stability_site.vessels.models import Vessel
from stability_site.vessels.presenting import scene3d
from stability_site.vessels.presenting.model_status import faults_of, ship_of, warnings_of
from stability_site.vessels.storage.snapshots import snapshot_of


def links_to(vessel: Vessel, key: str) -> dict[str, str]:
    """The page of each space or opening, by its name."""
    rows = getattr(vessel, key).values_list("name", "pk")
    return {name: reverse(f"vessels:{key.removesuffix('s')}", args=[vessel.pk, pk]) for name, pk in rows}


def model_context(vessel: Vessel, snapshot: Snapshot) -> dict[str, Any]:
    """What `vessels/faults.html` needs, and the ship if she can be built."""
    ship = ship_of(snapshot)
    return {
        "vessel": vessel,
        "given": snapshot.vessel,
        "ship": ship,
        "warnings": warnings_of(vessel, ship),
        "faults": faults_of(vessel, snapshot),
    }


@require_safe
@vessel_page()
def overview(request: HttpRequest, vessel: Vessel) -> HttpResponse:
    snapshot = snapshot_of(vessel)
    context = model_context(vessel, snapshot)
    steps = navigation.steps(vessel, snapshot)
    context |= {"steps": steps, "next": navigation.next_step(steps)}
    if ship := context["ship"]:
        scene = drawings.Scene(ship, windage=ship.vessel.windage, links=links_to(vessel, "spaces"))
        context["drawing"] = [drawings.profile(scene)]
    return render(request, "vessels/overview.html", context)


@require_safe
@vessel_page()
def arrangement(request: HttpRequest, vessel: Vessel) -> HttpResponse:
    context = model_context(vessel, snapshot_of(vessel))
    if ship := context["ship"]:
        given = ship.vessel
        scene = drawings.Scene(
            ship,
            openings=given.openings,
            windage=given.windage,
            draught_marks=True,
            piping=True,
            deck_edge=True,
            links=links_to(vessel, "spaces"),
        )
        context["drawing"] = [drawings.overview(scene, plans=3, height=200), drawings.sections(scene, title="Sections")]
    return render(request, "vessels/arrangement.html", context)


@require_safe
@gzip_page
@vessel_page()
def scene(request: HttpRequest, vessel: Vessel) -> HttpResponse:
    ship = ship_of(snapshot_of(vessel))
    if ship is None:
        raise Http404
    return JsonResponse(scene3d.scene_of(ship), json_dumps_params={"separators": (",", ":")})
