"""The pages of a geometry import: upload, preview and confirm, and the report that is kept."""

from collections.abc import Iterator
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_POST, require_safe

from calc_engine.errors import InputError
from stability_site.core.downloads import download
from stability_site.core.users import signed_in
from stability_site.imports import geometry
from stability_site.imports.forms import (
    OPENING_KINDS,
    UNITS,
    ConfirmForm,
    PlacementForm,
    UploadForm,
    read_upload,
    show_problems,
)
from stability_site.imports.models import Content, GeometryImport, Target
from stability_site.vessels.access import vessel_page
from stability_site.vessels.models import GeometryFile, Vessel
from stability_site.vessels.storage.files import StoredFiles

_TITLES = {
    "hull": "Import a hull",
    "space": "Import the shape of a tank or compartment",
    "appendage": "Import an appendage",
}


@vessel_page()
def upload(request: HttpRequest, vessel: Vessel) -> HttpResponse:
    target = request.GET.get("target", Target.HULL)
    if target not in Target.values:
        raise Http404
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if form.is_valid():
        file = form.cleaned_data["file"]
        try:
            return redirect(geometry.upload(vessel, signed_in(request), file.name, read_upload(file), target))
        except InputError as error:
            show_problems(form, error)
    context = {
        "vessel": vessel,
        "form": form,
        "title": _TITLES[target],
        "target": target,
        "drafts": vessel.geometry_imports.select_related("job"),
        "files": vessel.files.exclude(original_name=""),
    }
    return render(request, "imports/upload.html", context, status=400 if form.errors else 200)


@vessel_page()
def preview(request: HttpRequest, vessel: Vessel, pk: int) -> HttpResponse:
    draft = get_object_or_404(vessel.geometry_imports.select_related("job"), pk=pk)
    found, posted = draft.preview, request.POST if request.method == "POST" else None
    is_confirming = bool(posted and "confirm" in posted)
    placement = PlacementForm(found, posted) if found and found["placement"] else None
    details = ConfirmForm(draft, posted if is_confirming else None)
    if posted is not None and placement is None:
        if draft.state == "interrupted":
            geometry.start_preview(draft, signed_in(request), draft.job.payload["placement"] if draft.job else {})
        return redirect(draft)
    if placement and placement.is_valid():
        # What is confirmed must be what was seen, even if someone else has changed the preview since.
        is_seen = not placement.has_changed() and request.POST.get("seen") == str(draft.job_id)
        try:
            if not (is_confirming and is_seen and draft.state == "ready"):
                geometry.start_preview(draft, signed_in(request), placement.placement())
                if is_confirming:
                    messages.warning(request, "The placement has changed. Check the new preview, and confirm again.")
                return redirect(draft)
            if details.is_valid():
                return _confirm(request, draft, details)
        except InputError as error:
            show_problems(details if is_confirming and is_seen else placement, error)
    context = {
        "vessel": vessel,
        "draft": draft,
        "found": found,
        "title": _TITLES[draft.target],
        "placement": placement,
        "details": details,
        "opening_kinds": OPENING_KINDS,
        "is_tall": draft.target == Target.HULL
        and found
        and found["bounds"]
        and found["bounds"][1][2] > 1.6 * vessel.depth,
        "dimensions": list(_dimensions(found, vessel, draft.target)) if found and found["bounds"] else [],
    }
    return render(request, "imports/preview.html", context, status=200 if posted is None else 400)


def _confirm(request: HttpRequest, draft: GeometryImport, form: ConfirmForm) -> HttpResponse:
    names = [point["name"] for point in (draft.preview or {})["points"]]
    points = {name: kind for name, kind in zip(names, request.POST.getlist("point"), strict=False) if kind}
    details = form.details()
    reaches_deck = details.pop("reaches_deck", False)
    user, tanks = signed_in(request), request.POST.getlist("tank")
    geometry.confirm(draft, user, details=details, tanks=tanks, points=points, reaches_deck=reaches_deck)
    messages.success(request, f"Imported {draft.name}.")
    if draft.target == Target.APPENDAGE:
        return redirect("vessels:section", draft.vessel_id, "appendages")
    return redirect("vessels:spaces" if draft.target == Target.SPACE else "vessels:overview", draft.vessel_id)


def _dimensions(found: dict[str, Any], vessel: Vessel, target: str) -> Iterator[dict[str, Any]]:
    """Each extent of the file beside the particular that it should resemble."""
    length, breadth, depth = vessel.length_bp, vessel.breadth, vessel.depth
    (aft, starboard, bottom), (forward, port, top) = found["bounds"]
    agrees = (
        0.95 < (forward - aft) / length < 1.3 and abs(aft + forward - length) < 0.2 * length,
        0.95 < (port - starboard) / breadth < 1.25 and abs(port + starboard) < 0.02 * breadth,
        -0.4 * depth < bottom < 0.05 * depth and (top > 0.95 * depth or found["wetted_only"]),
    )
    titles = ("Length, x", "Breadth, y", "Depth, z")
    for title, low, high, given, fits in zip(titles, *found["bounds"], (length, breadth, depth), agrees, strict=True):
        sizes = {"low": round(low, 2) + 0.0, "high": round(high, 2) + 0.0, "extent": high - low, "given": given}
        yield {"title": title, **sizes, "agrees": fits or target != Target.HULL}


@require_safe
@gzip_page
@vessel_page()
def scene(request: HttpRequest, vessel: Vessel, pk: int) -> HttpResponse:
    data = geometry.content(get_object_or_404(vessel.geometry_imports, pk=pk), Content.Role.SCENE)
    if data is None:
        raise Http404
    return HttpResponse(data, content_type="application/json")


@require_POST
@vessel_page()
def discard(request: HttpRequest, vessel: Vessel, pk: int) -> HttpResponse:
    geometry.discard(get_object_or_404(vessel.geometry_imports, pk=pk))
    return redirect("imports:geometry", vessel.pk)


@vessel_page()
def report(request: HttpRequest, vessel: Vessel, pk: int) -> HttpResponse:
    """Posting starts the import again from the original upload, with the placement that was confirmed."""
    file = get_object_or_404(vessel.files.exclude(original_name=""), pk=pk)
    found = file.report
    if request.method == "POST" and "target" in found:
        user, data = signed_in(request), _original(file)
        return redirect(geometry.upload(vessel, user, file.original_name, data, found["target"], found["placement"]))
    units = UNITS.get(found.get("placement", {}).get("units"))
    return render(request, "imports/report.html", {"vessel": vessel, "file": file, "found": found, "units": units})


@require_safe
@vessel_page()
def original(request: HttpRequest, vessel: Vessel, pk: int) -> HttpResponse:
    file = get_object_or_404(vessel.files, pk=pk)
    return download(_original(file), file.original_name, "application/octet-stream")


def _original(file: GeometryFile) -> bytes:
    if file.original_id is None:
        raise Http404
    return StoredFiles({file.name: file.original_id})[file.name]
