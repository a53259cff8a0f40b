"""The subdivision index, spread over the workers, with pages for each group of zones and each flooding."""

from typing import Annotated, Literal

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from pydantic import Field

from calc_engine import model
from calc_engine.calculate.subdivision import calculate_subdivision
from calc_engine.calculate.subdivision_case import FloodingDetail, ZoneDamages, flooding_detail, zone_damages
from calc_engine.damage.subdivision.proposal import proposed_settings
from calc_engine.damage.subdivision.result import SubdivisionResult
from calc_engine.errors import InputError
from calc_engine.model.base import Count, Model
from calc_engine.rules.damage.solas import DRAUGHTS, DraughtName
from stability_site.core.users import signed_in
from stability_site.reporting.blocks import Block, Details
from stability_site.reporting.presenters.subdivision import (
    Links,
    annex_blocks,
    groups_table,
    summary_blocks,
    zones_table,
)
from stability_site.reporting.presenters.subdivision_case import cases_table, flooding_blocks
from stability_site.reporting.presenters.subdivision_triangles import zones_name
from stability_site.schema_forms.wording import LAYOUTS, Panel
from stability_site.studies.study import Action, Detail, Study, View, register
from stability_site.vessels import navigation, services
from stability_site.vessels.building import built
from stability_site.vessels.editing import changes, sections
from stability_site.vessels.models import Vessel
from stability_site.vessels.storage.snapshots import snapshot_of

ZoneNumber = Annotated[Count, Field(ge=1)]


class SubdivisionOptions(Model):
    minimum_gm: bool = Field(True, title="Find the minimum GM", description="It takes about as long again.")


class WhichFlooding(Model):
    set: Count = Field(description="The place of the flooded spaces in the result's `sets`, from 0.")
    draught: DraughtName = "deepest"
    calculation: Count | None = Field(None, description="Its place in `calculations`. If not given, the governing one.")


class WhichZones(Model):
    first: ZoneNumber
    last: ZoneNumber
    side: Literal["starboard", "port"] = "starboard"


def _links(view: View) -> Links:
    return Links(
        lambda number, draught, place: view.link("flooding", set=place, draught=DRAUGHTS[draught], calculation=number),
        lambda side, first, last: view.link("zones", first=first, last=last, side=side),
    )


def _present(result: SubdivisionResult, view: View) -> list[Block]:
    if view.printed or not result.zones:
        return [*summary_blocks(result, view.ship), *annex_blocks(result)]
    links = _links(view)
    return [
        *summary_blocks(result, view.ship, links),
        Details("Zones, barriers and decks", [zones_table(result)]),
        Details("Each group of zones", [groups_table(result, side, links.zones) for side in result.sides]),
    ]


def _flooding(result: SubdivisionResult, view: View) -> FloodingDetail:
    asked: WhichFlooding = view.parameters
    number = result.governing if asked.calculation is None else asked.calculation
    if asked.set >= len(result.sets):
        raise InputError(f"there are only {len(result.sets)} sets of flooded spaces", "set")
    if number >= len(result.calculations):
        raise InputError(f"there are only {len(result.calculations)} calculations", "calculation")
    condition = result.calculations[number].conditions[DRAUGHTS.index(asked.draught)]
    return flooding_detail(view.ship, condition, result.sets[asked.set])


def _zones(result: SubdivisionResult, view: View) -> ZoneDamages:
    asked: WhichZones = view.parameters
    return zone_damages(result, asked.side, asked.first, asked.last)


def _adopt(request: HttpRequest, vessel: Vessel) -> HttpResponse:
    """Writes what is proposed into the settings, where it can be edited."""
    snapshot = snapshot_of(vessel)
    version = changes.version_of(sections.value_of(snapshot.vessel, "subdivision"))
    try:
        proposal = model.dump(proposed_settings(built(snapshot)))
        summary = "Copied the proposed zones and draughts into the subdivision"
        services.save_section(vessel, signed_in(request), "subdivision", proposal, version=version, summary=summary)
    except InputError as error:
        messages.error(request, " ".join(problem.message for problem in error.problems))
        return redirect(SUBDIVISION.url(vessel.pk))
    messages.success(request, f"{summary}. They no longer follow changes to the spaces and conditions.")
    return redirect("vessels:section", vessel.pk, "subdivision")


SUBDIVISION = register(
    Study(
        slug="subdivision",
        title="Subdivision index",
        description="Probabilistic damage stability to SOLAS II-1: A against R, where it is lost, and the minimum GM.",
        group="Damage",
        order=40,
        options=SubdivisionOptions,
        result=SubdivisionResult,
        work=lambda ship, options: calculate_subdivision.work(ship, options.minimum_gm),
        present=_present,
        sections=["subdivision"],
        needs_lightship=False,
        missing=lambda vessel: (
            "" if vessel.subdivision else "Save the subdivision settings to switch it on. They may all be left empty."
        ),
        verdict=lambda result: result.verdict,
        details=[
            Detail(
                slug="flooding",
                title="Flooding",
                parameters=WhichFlooding,
                result=FloodingDetail,
                run=_flooding,
                present=lambda detail, view: flooding_blocks(detail, view.ship),
                heading=lambda detail: f"Flooding at the {detail.condition.name} draught",
            ),
            Detail(
                slug="zones",
                title="Damage to a group of zones",
                parameters=WhichZones,
                result=ZoneDamages,
                run=_zones,
                present=lambda found, view: [cases_table(found, _links(view))],
                heading=lambda found: f"Damage to zones {zones_name(found.first_zone, found.last_zone)}",
            ),
        ],
        actions=[
            Action(
                slug="adopt",
                title="Edit the proposal",
                view=_adopt,
                post=True,
                confirm="Copy the proposed zones, draughts and GM into the settings? They then stay as they are.",
            )
        ],
    )
)

sections.describe(
    "subdivision",
    "Subdivision settings",
    "For the index of SOLAS II-1. What is left empty is proposed from the spaces and the loading conditions.",
)
navigation.add_section("Damage", "Subdivision settings", "subdivision", 50)
LAYOUTS["Subdivision"] = [
    Panel("", "deepest partial light"),
    Panel("Trims and sides", "trims sides equalising_time"),
    Panel("Passenger ships", "persons passenger_moment survival_craft_moment intermediate_stages"),
    Panel("Zones", "aft_terminal forward_terminal zones"),
    Panel("", "critical_points"),
]
