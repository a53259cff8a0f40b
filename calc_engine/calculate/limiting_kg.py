"""Limiting KG and minimum GM over the range of draught and trim, with the conditions set against them."""

from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Any

from calc_engine.calculate.condition import calculate_conditions
from calc_engine.calculate.condition_result import ConditionResult
from calc_engine.calculate.damage import DamageResult, calculate_damage
from calc_engine.calculate.instruments import WORST_STATE
from calc_engine.calculate.state import NO_TOPSIDES
from calc_engine.damage.plan import has_damage
from calc_engine.damage.subdivision.draughts import ServiceCondition, service_states
from calc_engine.errors import InputError, NoEquilibriumError
from calc_engine.limits.assumptions import assumptions, departures
from calc_engine.limits.damage import Place, has_damage_limit
from calc_engine.limits.damage_table import damage_limits
from calc_engine.limits.intact import intact_limits
from calc_engine.limits.omissions import flooding_left_out, left_out_for
from calc_engine.limits.search import Limit, envelope
from calc_engine.limits.subdivision import LimitAt, subdivision_limit, with_subdivision_draughts
from calc_engine.model import Condition
from calc_engine.processes import Divided
from calc_engine.rules.criterion import Verdict, verdict_of
from calc_engine.rules.intact.allowances import timber_buoyancy
from calc_engine.rules.intact.assessment import clauses, load_with_allowances
from calc_engine.ship import Ship
from calc_engine.statics.hydrostatics import Hydrostatics, hydrostatics
from calc_engine.statics.level_loading import LevelLoading
from calc_engine.statics.loading import every_state
from calc_engine.statics.service_range import limit_draughts, table_trims
from calc_engine.statics.stability import Stability
from calc_engine.wording import first_few
from calc_engine.work import Work, each, one, piece, together

PLAIN = Condition(name="No deck cargo")
STATIONS_A_PART = 6


@dataclass(frozen=True)
class Station:
    """One piece of the work: the intact limits on the basis of a `condition` (or of none), or the damage limit.

    The curves are for the vessel's own water. Only a condition's own station can have another `water_density`.
    """

    draught: float
    trim: float
    condition: str | None = None
    damage: bool = False
    water_density: float | None = None


@dataclass(frozen=True)
class LimitPoint:
    draught: float
    trim: float
    displacement: float
    km: float
    limits: list[Limit]
    envelope: Limit
    min_gm: float | None


@dataclass(frozen=True)
class AllTrimsPoint:
    """The strictest over the tabulated trims. `trim` has the lowest KG; `min_gm` may be that of another."""

    draught: float
    trim: float
    envelope: Limit
    min_gm: float | None


@dataclass(frozen=True)
class LimitCurves:
    """`basis` is the condition whose deck cargo, passengers or criteria the curves assume; None for the plain ship."""

    basis: str | None
    conditions: list[str]
    points: list[LimitPoint]
    all_trims: list[AllTrimsPoint] = field(default_factory=list)


@dataclass(frozen=True)
class ConditionLimit:
    """The limit at the condition's own draught and trim, in its own water. `kg` and `gm` are corrected.

    `outside` says why the limit does not cover it. `verdict` and `damage_verdict` are by its own calculations.
    `status` is a pass only if it is covered, has its KG within the limit, passes those, and has nothing `left_out` of
    its limit, unless the intact limit alone was asked for. `water_density` is given only if the curves have another.
    """

    number: int
    name: str
    kg: float
    gm: float
    point: LimitPoint
    margin: float | None
    status: str
    verdict: str
    outside: list[str] = field(default_factory=list)
    damage_verdict: Verdict | None = None
    water_density: float | None = None
    left_out: list[str] = field(default_factory=list)

    @property
    def is_beyond_limit(self) -> bool:
        """The limit covers it, and its KG is not within."""
        return not self.outside and _within(self.point.envelope, self.kg) == "fail"


@dataclass(frozen=True)
class LimitingKg:
    """`left_out` names what applies to the ship but is not wholly in the envelope; `assumptions` bound its use."""

    trims: list[float]
    curves: list[LimitCurves]
    conditions: list[ConditionLimit]
    left_out: list[str]
    assumptions: list[str]


def _basis_key(ship: Ship, condition: Condition) -> Hashable:
    """What a condition changes in the limits besides its weights."""
    given = condition.intact
    passengers = ship.vessel.passengers if given.passengers is None else given.passengers
    criteria = tuple(clause.criterion.id for clause in clauses(ship, condition))
    # MARPOL's slack ballast is no part of KG, so the limit itself depends on how it is reckoned.
    by_inertia = condition.free_surface == "inertia" and any(id.startswith("marpol27.") for id in criteria)
    return criteria, condition.windage, timber_buoyancy(ship, condition), passengers, given.roll_angle, by_inertia


def _bases(ship: Ship) -> list[tuple[str | None, list[str]]]:
    groups: dict[Hashable, tuple[str | None, list[str]]] = {_basis_key(ship, PLAIN): (None, [])}
    for condition in ship.vessel.conditions:
        if condition.voyage != "in_port":
            groups.setdefault(_basis_key(ship, condition), (condition.name, []))[1].append(condition.name)
    return list(groups.values())


def _floating_conditions(ship: Ship) -> dict[str, Stability]:
    """One that sinks upright has no draught to be plotted at; its own result says so."""
    found = {}
    for condition in ship.vessel.conditions if ship.vessel.lightship else ():
        with suppress(NoEquilibriumError):
            found[condition.name] = Stability(load_with_allowances(ship, condition))
    return found


def _grid(ship: Ship) -> list[tuple[float, float]]:
    draughts = with_subdivision_draughts(ship, limit_draughts(ship))
    return [(draught, trim) for trim, draught in product(table_trims(ship), draughts)]


def _station(condition: Condition, stability: Stability) -> Station:
    """Rounded, so that every process names the same station."""
    draught, trim = round(stability.hydrostatics.draught, 6), round(stability.hydrostatics.trim, 6)
    return Station(draught, trim, condition.name, water_density=condition.water_density)


def stations(ship: Ship, damage: bool) -> list[Station]:
    if ship.wetted_only:
        raise InputError(NO_TOPSIDES, "hull")
    grid = _grid(ship)
    work = [Station(*place, basis) for basis, _ in _bases(ship) for place in grid]
    work += [_station(ship.vessel.condition(name), found) for name, found in _floating_conditions(ship).items()]
    if damage and has_damage_limit(ship):
        work += [replace(station, condition=None, damage=True) for station in work]
    return list(dict.fromkeys(work))


def _upright(ship: Ship, draught: float, trim: float, water_density: float | None) -> Hydrostatics:
    try:
        return hydrostatics(ship, draught, trim, water_density)
    except InputError as error:
        raise error.within("tables.limit_draughts") from None


def limits_at(ship: Ship, station: Station) -> list[Limit]:
    """The intact ones."""
    water = station.water_density
    upright = _upright(ship, station.draught, station.trim, water)
    basis = ship.vessel.condition(station.condition) if station.condition else PLAIN
    return intact_limits(LevelLoading(ship, upright, water, timber_buoyancy(ship, basis)), basis)


@dataclass(frozen=True)
class _Found:
    """The answers to the pieces. With `damage`, the limits include those of the damage rules.

    `left_out` is what they lack for every loading at sea.
    """

    ship: Ship
    limits: dict[Station, list[Limit]]
    damage: bool
    intact_only: bool
    left_out: list[str]
    index: LimitAt | None = None
    flooded: DamageResult | None = None
    results: Sequence[ConditionResult] = ()

    def point(self, station: Station, index_place: tuple[float, float] | None = None) -> LimitPoint:
        """`index_place` is her draught and trim in the vessel's own water, if she floats in another."""
        ship, place = self.ship, (station.draught, station.trim)
        upright, limits = hydrostatics(ship, *place, station.water_density), list(self.limits[station])
        if not (station.condition and ship.vessel.condition(station.condition).voyage == "in_port"):
            limits += self.limits.get(replace(station, condition=None, damage=True), [])
            limits += self._index_limits(*(index_place or place))
        joined, km = envelope(limits), upright.km_transverse
        min_gm = None if joined.max_kg is None else km - joined.max_kg
        return LimitPoint(*place, upright.displacement, km, limits, joined, min_gm)

    def _index_limits(self, draught: float, trim: float) -> list[Limit]:
        return [self.index(draught, trim, hydrostatics(self.ship, draught, trim).km_transverse)] if self.index else []

    def against_limit(self, number: int, condition: Condition, stability: Stability) -> ConditionLimit:
        ship, at_sea = self.ship, condition.voyage != "in_port"
        service = service_states(ship, condition) if self.index and at_sea else []
        own = [(state.draught, state.trim) for state in service if state.name == condition.name]
        point = self.point(_station(condition, stability), own[0] if own and condition.water_density else None)
        kg, limit = stability.kg_fluid, point.envelope
        outside = list(departures(stability, condition, self.damage and at_sea))
        result = self.results[number - 1]
        verdict = result.verdict
        verdicts = [*self._damage_verdicts(condition), *self._load_line_verdicts(), *map(self._index_verdict, service)]
        damage_verdict = verdict_of(verdicts) if verdicts else None
        within = "not_evaluated" if outside else _within(limit, kg)
        left_out = [*(self.left_out if at_sea else ()), *left_out_for(ship, condition), *_beyond_kg(result)]
        lacking = "not_evaluated" if left_out and not self.intact_only else None
        status = verdict_of(filter(None, (within, verdict, damage_verdict, lacking)))
        margin = None if outside or limit.max_kg is None else limit.max_kg - kg
        return ConditionLimit(
            number,
            condition.name,
            kg,
            stability.gm_fluid,
            point,
            margin,
            status,
            verdict,
            outside,
            damage_verdict,
            None if stability.loading.water_density == ship.vessel.water_density else condition.water_density,
            left_out,
        )

    def _damage_verdicts(self, condition: Condition) -> list[Verdict]:
        """Of the condition and its later states. Cases that no rule judges count only if she is lost."""
        names = {state.name for state in every_state(self.ship, condition)}
        return [
            own.verdict
            for rule in (self.flooded.rules if self.flooded else ())
            for own in rule.conditions
            if own.name in names and any(own.outcomes) and (rule.rule or own.verdict == "fail")
        ]

    def _load_line_verdicts(self) -> Iterator[Verdict]:
        """Load Lines floods a condition of its own, on which every voyage depends."""
        if self.flooded is None:
            return
        for plan, rule in zip(self.flooded.plan.rules, self.flooded.rules, strict=True):
            if rule.rule == "load_lines":
                yield rule.conditions[0].verdict
                if plan.standard.missing or (plan.standard.generates and self.flooded.plan.gaps):
                    yield "not_evaluated"

    def _index_verdict(self, state: ServiceCondition) -> Verdict:
        kg = hydrostatics(self.ship, state.draught, state.trim).km_transverse - state.gm
        return _within(envelope(self._index_limits(state.draught, state.trim)), kg)


def _beyond_kg(result: ConditionResult) -> Iterator[str]:
    """What stands against her that no limit on KG speaks of."""
    for own in result.instruments:
        if (own.id == WORST_STATE and own.status != "met") or (own.id == "load_line" and own.status == "not_met"):
            yield f"'{own.title}', which she is not shown to meet"


def _within(limit: Limit, kg: float) -> Verdict:
    return "not_evaluated" if limit.is_unsettled else "pass" if limit.allows(kg) else "fail"


def _over_all_trims(points: Sequence[LimitPoint]) -> AllTrimsPoint:
    joined = envelope(point.envelope for point in points)
    governing = next((p for p in points if p.envelope is joined or p.envelope.max_kg == joined.max_kg), points[0])
    gms = [point.min_gm for point in points if point.min_gm is not None]
    return AllTrimsPoint(governing.draught, governing.trim, joined, None if joined.max_kg is None else max(gms))


def _curves(found: _Found, grid: Sequence[tuple[float, float]], basis: str | None, names: list[str]) -> LimitCurves:
    points = [found.point(Station(*place, basis)) for place in grid]
    draughts = dict.fromkeys(point.draught for point in points)
    all_trims = [_over_all_trims([point for point in points if point.draught == draught]) for draught in draughts]
    return LimitCurves(basis, names, points, all_trims)


def _left_out_by_condition(ship: Ship) -> list[str]:
    """What the general limits lack, and then what only the limits of some conditions do."""
    general = left_out_for(ship, PLAIN)
    names: dict[str, list[str]] = {}
    for condition in ship.vessel.conditions:
        for what in left_out_for(ship, condition):
            names.setdefault(what, []).append(f"'{condition.name}'")
    return [*general, *(f"{what} in {first_few(own, 3)}" for what, own in names.items() if what not in general)]


def _assemble(found: _Found) -> LimitingKg:
    ship, grid, floating = found.ship, _grid(found.ship), _floating_conditions(found.ship)
    curves = [_curves(found, grid, basis, names) for basis, names in _bases(ship)]
    conditions = [
        found.against_limit(number, condition, floating[condition.name])
        for number, condition in enumerate(ship.vessel.conditions, 1)
        if condition.name in floating
    ]
    left_out = [*found.left_out, *_left_out_by_condition(ship)]
    return LimitingKg(table_trims(ship), curves, conditions, left_out, assumptions(ship, found.damage))


def _at_stations(ship: Ship, damage: bool) -> Work[dict[Station, list[Limit]]]:
    work = yield from one(piece(stations, damage), "Limiting KG", until=0.05)
    intact, flooded = [own for own in work if not own.damage], [own for own in work if own.damage]
    by_criteria, by_damage = yield from together(
        each([piece(limits_at, station) for station in intact], "Limiting KG", per_part=STATIONS_A_PART),
        damage_limits([Place(own.draught, own.trim, own.water_density) for own in flooded]),
    )
    return dict(zip((*intact, *flooded), (*by_criteria, *([limit] for limit in by_damage)), strict=True))


@Divided
def limiting_kg(ship: Ship, damage: bool = True) -> Work[LimitingKg]:
    """`damage` joins the damage rules and the subdivision index."""
    works: dict[str, Work[Any]] = {"limits": _at_stations(ship, damage)}
    if ship.vessel.lightship:
        works["results"] = calculate_conditions.work(ship)
    if damage:
        works["index"] = subdivision_limit(ship)
    if damage and ship.vessel.conditions and has_damage(ship.vessel):
        works["flooded"] = calculate_damage.work(ship)
    answers = dict(zip(works, (yield from together(*works.values())), strict=True))
    by_rules, left_out = damage and has_damage_limit(ship), flooding_left_out(ship, damage)
    return _assemble(_Found(ship, damage=by_rules, intact_only=not damage, left_out=left_out, **answers))
