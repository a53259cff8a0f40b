"""Everything that is settled before anything is flooded: draughts, zones, cases, and what is still missing."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache

from calc_engine.damage.assessment import NO_TOPSIDES
from calc_engine.damage.breaches import Direction
from calc_engine.damage.coverage import gaps
from calc_engine.damage.easings import index_easings
from calc_engine.damage.subdivision.cases import Case, FloodedSet, Height, SetList, side_cases
from calc_engine.damage.subdivision.draughts import (
    DRAUGHT_TOLERANCE,
    Draughts,
    InitialCondition,
    ServiceCondition,
    service_conditions,
)
from calc_engine.damage.subdivision.passenger_damages import bow_damages, side_damages
from calc_engine.damage.subdivision.zones import Dimensions, ZoneLayout, dimensions, zone_contents
from calc_engine.damage.symmetry import SAME, mirror_cases
from calc_engine.errors import InputError
from calc_engine.model.joins import equalising_joins
from calc_engine.model.subdivision import Subdivision
from calc_engine.processes import Divided
from calc_engine.rules.damage import solas
from calc_engine.rules.damage.solas_probability import HIGHEST_DAMAGE
from calc_engine.ship import Ship
from calc_engine.statics.level_loading import LevelLoading
from calc_engine.work import Work, one, piece

MESSAGE = "Generating the cases"


@dataclass(frozen=True)
class Calculation:
    """The three draughts, at the regulation's own trims or all at a further `trim`.

    One that is not `in_service` only carries the limiting curves to a trim at which no condition floats.
    """

    trim: float | None
    conditions: list[InitialCondition]
    in_service: bool = True


@dataclass(frozen=True)
class Damages:
    """What the loading conditions touch only through two draughts, so that it outlasts an edit of one.

    `cases` are to starboard; there are `port_cases` only where they differ. `bow_sets` and `side_sets` are the
    places in `sets` of regulation 8's damages.
    """

    zones: list[ZoneLayout]
    sets: list[FloodedSet]
    cases: list[Case]
    port_cases: list[Case]
    bow_sets: list[int]
    side_sets: list[int]


@dataclass(frozen=True)
class Plan(Damages):
    """`missing` says what must be entered before she can pass."""

    passenger_ship: bool
    persons: int
    required_index: float
    size: Dimensions
    worse_side: bool
    calculations: list[Calculation]
    service: list[ServiceCondition]
    notes: list[str]
    missing: list[str]

    @property
    def sides(self) -> dict[str, list[Case]]:
        return {"starboard": self.cases} | ({"port": self.port_cases} if self.port_cases else {})


def settings_of(ship: Ship) -> Subdivision:
    return ship.vessel.subdivision or Subdivision()


@Divided
def subdivision_plan(ship: Ship) -> Work[Plan]:
    """Raises InputError, in whole sentences, if there is too little to calculate anything."""
    plan = yield from one(piece(plan_without_damages), MESSAGE, until=0.02)
    deepest, _, lightest = (condition.draught for condition in plan.calculations[0].conditions)
    damages = yield from one(piece(damages_between, deepest, lightest), MESSAGE, until=0.05)
    return replace(plan, **vars(damages))


def plan_without_damages(ship: Ship) -> Plan:
    if ship.wetted_only:
        raise InputError(NO_TOPSIDES, "hull")
    if not any(space.inside for space in ship.spaces.values()):
        raise InputError("Enter her watertight spaces.", "spaces")
    vessel, settings, service = ship.vessel, settings_of(ship), service_conditions(ship)
    draughts = Draughts(ship, settings, service)
    deepest = draughts.draughts[0]
    size = dimensions(ship, settings, deepest)
    return Plan(
        passenger_ship=vessel.is_passenger_ship,
        persons=solas.persons_on_board(vessel),
        required_index=required_index(ship, size),
        size=size,
        worse_side=settings.sides == "worse",
        calculations=[
            Calculation(trim, draughts.conditions(size.breadth, trim)) for trim in (None, *draughts.further_trims())
        ],
        service=service,
        notes=[*draughts.notes, *_notes(ship, settings)],
        missing=list(_missing(ship, settings, deepest)),
        **vars(Damages([], [], [], [], [], [])),
    )


def damages_between(ship: Ship, deepest: float, lightest: float) -> Damages:
    vessel, settings = ship.vessel, settings_of(ship)
    size = dimensions(ship, settings, deepest)
    zones, sets = zone_contents(ship, settings, size, deepest), SetList(ship, settings.equalising_time)
    cases = side_cases(zones, size, "starboard", lightest, sets)
    to_starboard = len(sets.sets)
    port_cases = side_cases(zones, size, "port", lightest, sets)
    twins = _twins(ship, deepest, sets.sets)
    mirror_images = [replace(flooded, spaces=twins.get(flooded.spaces, flooded.spaces)) for flooded in sets.sets]
    mirrored = bool(twins) and _spelt_out(cases, mirror_images) == _spelt_out(port_cases, sets.sets)
    if mirrored:
        sets.keep(to_starboard)
        sets.sets[:] = [replace(flooded, symmetrical=flooded.spaces not in twins) for flooded in sets.sets]

    passenger_ship, persons = vessel.is_passenger_ship, solas.persons_on_board(vessel)
    sides: list[Direction] = ["starboard"] if mirrored else ["starboard", "port"]
    bow = bow_damages(ship, deepest) if passenger_ship and persons >= solas.MANY_PERSONS else []
    side = side_damages(ship, deepest, size.breadth, sides) if passenger_ship and persons >= solas.FEW_PERSONS else []
    bow_sets, side_sets = (
        sorted({place for names in damages for place in sets.outcomes(sets.bits(names))}) for damages in (bow, side)
    )
    port_cases = [] if mirrored or port_cases == cases else port_cases
    return Damages([zone.layout for zone in zones], sets.sets, cases, port_cases, bow_sets, side_sets)


def required_index(ship: Ship, size: Dimensions) -> float:
    if ship.vessel.is_passenger_ship:
        return solas.required_for_passengers(solas.persons_on_board(ship.vessel))
    return solas.required_for_cargo(size.length)


def _twins(ship: Ship, deepest: float, sets: Sequence[FloodedSet]) -> dict[tuple[str, ...], tuple[str, ...]]:
    """Each set's mirror image, where that is another set. Empty unless the whole ship is symmetrical."""
    names = list(dict.fromkeys(flooded.spaces for flooded in sets))
    pairs = mirror_cases(LevelLoading.at(ship, deepest).with_kg(0.0), names)
    twins = {names[own]: names[twin] for pair in pairs.items() for own, twin in (pair, pair[::-1])}
    points = Counter((point.at, point.kind, point.space) for point in settings_of(ship).critical_points)
    if points != Counter(((x, -y, z), kind, space) for (x, y, z), kind, space in points.elements()):
        return {}
    sided = {space for *_, space in points if space and abs(ship.spaces[space].solid.centroid[1]) > SAME}

    @cache
    def flooding(name: str) -> tuple[float, int]:
        space = ship.spaces[name]
        return solas.permeability(space.space, "deepest"), round(space.solid.centroid[0])

    alike = all(sorted(map(flooding, own)) == sorted(map(flooding, twin)) for own, twin in twins.items())
    return twins if alike and not sided else {}


def _spelt_out(cases: Sequence[Case], sets: Sequence[FloodedSet]) -> list[object]:
    def flooded(height: Height) -> tuple[float | None, set[FloodedSet]]:
        return height.deck, {sets[place] for place in height.sets}

    return [(case.first_zone, case.last_zone, case.b_to, list(map(flooded, case.heights))) for case in cases]


def _notes(ship: Ship, settings: Subdivision) -> Iterator[str]:
    vessel = ship.vessel
    if eased := " ".join(index_easings(ship)):
        yield f"A pass here would not show that she meets SOLAS II-1. {eased}"
    if not settings.zones:
        yield "The zones, barriers and decks are proposed from the shapes of the spaces."
    if not vessel.is_passenger_ship and vessel.rule_length < solas.SHORTEST_CARGO_SHIP:
        yield "SOLAS does not require the index of a cargo ship under 80 m. R follows the formula for 80 to 100 m."
    if (vessel.summer_draught or 0.0) > (settings.deepest.draught or math.inf) + DRAUGHT_TOLERANCE:
        yield "The deepest subdivision draught is less than the summer draught. She must not be loaded deeper."
    if vessel.openings and not any(opening.kind != "watertight" for opening in vessel.openings):
        yield "She has no weathertight or unprotected openings, so the whole hull counts as watertight."
    if not vessel.is_built_from(solas.EDITION):
        yield f"Her keel was laid before {solas.EDITION}, but she is judged by that year's text, not by her own."
    if solas.weathertight_dry_at_every_stage(vessel) and any(own.kind == "weathertight" for own in vessel.openings):
        since = f"a passenger ship built from {solas.DRY_AT_EVERY_STAGE}"
        advice = " If she is older, enter when her keel was laid." if vessel.keel_laid is None else ""
        yield f"Weathertight openings must stay dry at every stage, as in {since} (MSC.474(102)).{advice}"
    if vessel.is_passenger_ship and not settings.critical_points:
        yield "No escape routes, escape hatches, controls or pipes are entered, so none is taken to go under water."


def _missing(ship: Ship, settings: Subdivision, deepest: float) -> Iterator[str]:
    vessel = ship.vessel
    if holes := [gap for gap in gaps(ship) if gap.z[0] < deepest + HIGHEST_DAMAGE]:
        volume, (aft, forward) = sum(gap.volume for gap in holes), holes[0].x
        yield (
            f"{volume:,.0f} m³ of the hull belongs to no space and so never floods; the largest part lies between "
            f"x = {aft:.1f} and {forward:.1f} m. Enter the spaces there."
        )
    if not vessel.openings:
        yield "Enter her openings. If she has none that can let water in, enter a watertight one."
    if vessel.passengers + vessel.crew > solas.persons_on_board(vessel):
        yield "The persons on board are fewer than her passengers and crew. Correct one or the other."
    if settings.equalising_time is None and equalising_joins(vessel):
        yield "Enter the equalising time of the connected spaces. It is taken as 10 minutes."
    if not vessel.is_passenger_ship:
        return
    if not vessel.passengers:
        yield "Enter the number of passengers."
    if not vessel.windage:
        yield "Enter the windage, for the heeling moment of the wind."
    if settings.survival_craft_moment is None:
        yield "Enter the heeling moment of the survival craft, or 0 if none is launched by davit."
