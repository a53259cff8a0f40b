"""Limiting KG, spread over the workers."""

from dataclasses import astuple
from typing import Any

from pydantic import Field

from calc_engine.calculate.limiting_kg import LimitingKg, Station, assemble, limits_at, stations
from calc_engine.damage.subdivision.rounds import PieceResult, round_ends
from calc_engine.limits.search import Limit
from calc_engine.limits.subdivision import LimitPlan, limit_plan
from calc_engine.model.base import Model
from calc_engine.progress import Progress, counted
from calc_engine.results import from_json, to_json
from calc_engine.ship import Ship
from stability_site.reporting.presenters.limiting_kg import limit_blocks
from stability_site.studies.kinds.subdivision import flood
from stability_site.studies.study import Gathered, Parts, Study, register

STATIONS_A_PART = 12


class LimitingKgOptions(Model):
    damage: bool = Field(
        True, title="Include damage", description="Join the limits of the damage rules and the subdivision index."
    )


def _plan(ship: Ship, options: LimitingKgOptions, progress: Progress) -> Parts:
    """A payload is a list of stations, or a piece of the subdivision index."""
    work = [astuple(station) for station in stations(ship, options.damage)]
    payloads: list[Any] = [work[at : at + STATIONS_A_PART] for at in range(0, len(work), STATIONS_A_PART)]
    if not (options.damage and ship.vessel.subdivision):
        return Parts(payloads, message="Limiting KG")
    plan = limit_plan(ship)
    pieces = flooding.pieces() if (flooding := plan.work(ship)) else []
    return Parts([*map(to_json, pieces), *payloads], to_json(plan), "Limiting KG", round_ends(0))


def _part(ship: Ship, options: LimitingKgOptions, work: Any, progress: Progress) -> Any:
    if isinstance(work, dict):
        return flood(ship, options, work, progress)
    return [(entry, to_json(limits_at(ship, Station(*entry)), list[Limit])) for entry in counted(work, progress, "")]


def _merge(ship: Ship, options: LimitingKgOptions, gathered: Gathered, progress: Progress) -> LimitingKg | Parts:
    parts = [part for round in gathered.rounds for part in round]
    plan = from_json(LimitPlan, gathered.carry) if gathered.carry else None
    if flooding := plan.work(ship) if plan else None:
        flooding.add(from_json(PieceResult, part) for part in parts if isinstance(part, dict))
        if pieces := flooding.pieces():
            return Parts([*map(to_json, pieces)], gathered.carry, "Minimum GM", round_ends(pieces[0].round))
    limits = (entry for part in parts if isinstance(part, list) for entry in part)
    found = {Station(*station): from_json(list[Limit], own) for station, own in limits}
    return assemble(ship, found, options.damage, [plan.limit(flooding)] if plan else [])


register(
    Study(
        slug="limiting-kg",
        title="Limiting KG",
        description="Maximum KG and minimum GM against draught and trim, with the conditions plotted on them.",
        order=40,
        options=LimitingKgOptions,
        result=LimitingKg,
        run=_plan,
        run_part=_part,
        merge=_merge,
        present=lambda result, view: limit_blocks(result),
        sections=["tables", "criteria"],
        ignores=("booklet", "inclinings", "second_generation"),
        needs_lightship=False,
    )
)
