"""The forms of spaces, openings and sections, each with drawings that follow what is typed."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST, require_safe

from calc_engine import model as inputs
from calc_engine.errors import InputError
from calc_engine.model import Snapshot
from calc_engine.ship.deck_edge import proposal
from stability_site.core.errors import Conflict
from stability_site.core.users import signed_in
from stability_site.reporting import drawings, web
from stability_site.reporting.blocks import Block
from stability_site.vessels import navigation, services
from stability_site.vessels.access import vessel_page
from stability_site.vessels.building import built
from stability_site.vessels.editing import sections
from stability_site.vessels.editing.changes import EditConflict, version_of
from stability_site.vessels.forms import SchemaForm, SectionForm, posted
from stability_site.vessels.models import Part, Vessel
from stability_site.vessels.presenting import listings, previews
from stability_site.vessels.presenting.model_status import section_url, ship_of, space_advice_of
from stability_site.vessels.storage.snapshots import snapshot_of
from stability_site.vessels.views.overview import links_to, model_context

PREVIEW_WIDTH = 230
_TABLES = {"spaces": listings.space_tables, "openings": listings.opening_tables}


def _wants_preview(request: HttpRequest) -> bool:
    return request.method == "POST" and "preview" in request.GET


def _drawn(blocks: list[Block]) -> str:
    return web.render(blocks, width=PREVIEW_WIDTH)


@require_safe
@vessel_page()
def part_list(request: HttpRequest, vessel: Vessel, key: str) -> HttpResponse:
    snapshot = snapshot_of(vessel)
    context = model_context(vessel, snapshot)
    ship, links = context["ship"], links_to(vessel, key)
    context["tables"] = _TABLES[key](snapshot.vessel, ship, links)
    context["advice"] = listings.advice_table(ship, links) if key == "spaces" else []
    if ship:
        shown: dict[str, Any] = (
            {"links": links, "piping": True}
            if key == "spaces"
            else {"openings": snapshot.vessel.openings, "spaces": False}
        )
        context["drawing"] = [drawings.overview(drawings.Scene(ship, **shown), plans=1)]
    return render(request, f"vessels/{key}.html", context)


def _blank_part(request: HttpRequest, vessel: Vessel, given: inputs.Vessel, key: str) -> dict[str, Any]:
    """A new space starts as a slice of the whole ship, or as a copy of the one named by `like`."""
    if request.GET.get("like", "").isdecimal():
        original = get_object_or_404(getattr(vessel, key), pk=request.GET["like"])
        return services.part_of(original, given).model_dump(mode="json") | {"name": ""}
    if key != "spaces":
        return {}
    box = {"y": (given.breadth / 2, -given.breadth / 2), "z": (0, given.depth)}
    return {"boxes": [box], "tank": {} if "tank" in request.GET else None}


def _part_preview(snapshot: Snapshot, key: str, form: SchemaForm, row: Part | None, mirrored: bool) -> list[Block]:
    try:
        # Only the shape is drawn, so a name or a content that is still missing does not hold it up.
        data = form.data() | {"name": row.name if row else "New P" if mirrored else "New"}
        if data.get("tank") and not {"content", "density"} <= set(data["tank"]):
            data["tank"] = {"content": "other", "density": 1} | data["tank"]
        if key == "openings":
            data.setdefault("kind", "unprotected")
        parts = services.new_parts(snapshot.vessel, key, data, mirrored)
        names = [part.name for part in parts]
        others = [part for part in getattr(snapshot.vessel, key) if part.name not in names]
        return previews.draft(snapshot, {key: [*others, *parts]}, key, names)
    except InputError as error:
        return previews.unfinished(snapshot, key, error)


@vessel_page()
def part_form(request: HttpRequest, vessel: Vessel, key: str, pk: int | None = None) -> HttpResponse:
    user, snapshot = signed_in(request), snapshot_of(vessel)
    row = None if pk is None else get_object_or_404(getattr(vessel, key), pk=pk)
    part = services.part_of(row, snapshot.vessel) if row else _blank_part(request, vessel, snapshot.vessel, key)
    form = SchemaForm(
        services.SCHEMAS[key], posted(request), initial=part, vessel=snapshot.vessel, version=version_of(part)
    )
    mirrored = row is None and "_mirrored" in request.POST
    if _wants_preview(request):
        return HttpResponse(_drawn(_part_preview(snapshot, key, form, row, mirrored)))

    def save(data: Any) -> None:
        if row:
            saved = [services.save_part(row, user, data, version=form.version, accept_faults=form.accept_faults)]
        else:
            saved = services.add_part(vessel, user, key, data, mirrored=mirrored, accept_faults=form.accept_faults)
        messages.success(request, f"Saved {' and '.join(part.name for part in saved)}.")

    if form.submit(save):
        return redirect(
            request.get_full_path() if "_another" in request.POST else reverse(f"vessels:{key}", args=[vessel.pk])
        )
    noun = key.removesuffix("s")
    if form.post is None:
        preview = previews.stored(snapshot, key, [row.name] if row else [])
    else:
        preview = _part_preview(snapshot, key, form, row, mirrored)
    context = {
        "vessel": vessel,
        "form": form,
        "row": row,
        "noun": noun,
        "title": row.name if row else f"New {'tank' if 'tank' in request.GET else noun}",
        "mirrored": mirrored,
        "advice": space_advice_of(ship_of(snapshot), row.name) if row and key == "spaces" else [],
        "original": vessel.spaces.filter(name=getattr(part, "mirror_of", None) or "").first(),
        "list_url": reverse(f"vessels:{key}", args=[vessel.pk]),
        "new_url": reverse(f"vessels:new_{noun}", args=[vessel.pk]),
        "preview": _drawn(preview),
    }
    return render(request, "vessels/part.html", context)


@require_POST
@vessel_page()
def delete_part(request: HttpRequest, vessel: Vessel, key: str, pk: int) -> HttpResponse:
    row = get_object_or_404(getattr(vessel, key), pk=pk)
    try:
        services.delete_part(row, signed_in(request), version=request.POST.get("_version", ""))
    except (Conflict, EditConflict) as error:
        messages.error(request, str(error.detail))
    except InputError as error:
        messages.error(request, str(error))
    else:
        messages.success(request, f"Deleted {row.name}.")
        return redirect(f"vessels:{key}", vessel.pk)
    return redirect(f"vessels:{key.removesuffix('s')}", vessel.pk, pk)


def _blank_section(given: inputs.Vessel, key: str) -> Any:
    if key == "hull":
        return {
            "boxes": [{"x": (0, given.length_bp), "y": (given.breadth / 2, -given.breadth / 2), "z": (0, given.depth)}]
        }
    return {"spacings": [{"from_frame": 0}]} if key == "frames" else None


def _section_preview(snapshot: Snapshot, key: str, form: SchemaForm) -> list[Block]:
    if form.post is None:
        return previews.stored(snapshot, key)
    try:
        value = sections.parse_section(snapshot.vessel, key, form.data())
        return previews.draft(snapshot, {key: value}, key)
    except InputError as error:
        return previews.unfinished(snapshot, key, error)


@vessel_page()
def section_form(request: HttpRequest, vessel: Vessel, key: str) -> HttpResponse:
    if key not in sections.all_keys():
        raise Http404
    snapshot = snapshot_of(vessel)
    given, title, is_drawn = snapshot.vessel, sections.title_of(key), key in previews.DRAWN_SECTIONS
    form = SectionForm(key, posted(request), given, request.FILES, _blank_section(given, key))
    if _wants_preview(request):
        return HttpResponse(_drawn(_section_preview(snapshot, key, form) if is_drawn else []))
    removing = "_remove" in request.POST

    def save(data: Any) -> None:
        value = None if removing else data
        if key == "deck_edge" and "_adopt" in request.POST:
            value = proposal(built(snapshot).found_deck_lines)
        user = signed_in(request)
        services.save_section(vessel, user, key, value, version=form.version, accept_faults=form.accept_faults)

    if form.submit(save):
        messages.success(request, f"{title}: {'removed' if removing else 'saved'}.")
        # Someone who is building the model for the first time is shown what comes next.
        first_time = key in ("hull", "lightship") and sections.value_of(given, key) is None
        return redirect(vessel.get_absolute_url() if first_time else request.path)
    tabs = [{"title": sections.title_of(tab), "url": section_url(vessel, tab)} for tab in navigation.tabs_of(key)]
    context = {
        "vessel": vessel,
        "given": given,
        "form": form,
        "title": title,
        "introduction": sections.introduction_of(key) or form.node.help.replace("`", ""),
        "tabs": tabs,
        "sidebar_path": tabs[0]["url"],
        "preview": _drawn(_section_preview(snapshot, key, form)) if is_drawn else "",
    }
    return render(request, [f"vessels/sections/{key}.html", "vessels/section.html"], context)
