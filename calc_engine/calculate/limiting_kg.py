"""Limiting KG and minimum GM over the range of draught and trim, with the conditions set against them."""

from collections.abc import Hashable
from contextlib import suppress
from dataclasses import dataclass
from itertools import product

from calc_engine.calculate.condition import NO_TOPSIDES, calculate_condition
from calc_engine.errors import InputError, NoEquilibriumError
from calc_engine.limits.damage import assumption, damage_limit, has_damage_limit
from calc_engine.limits.intact import intact_limits
from calc_engine.limits.search import Limit, envelope
from calc_engine.limits.subdivision import LimitAt, subdivision_limit, with_subdivision_draughts
from calc_engine.model import Condition
from calc_engine.processes import Divided
from calc_engine.rules.intact.allowances import timber_buoyancy
from calc_engine.rules.intact.assessment import clauses, load_with_allowances
from calc_engine.ship import Ship
from calc_engine.statics.hydrostatics import Hydrostatics, hydrostatics
from calc_engine.statics.level_loading import LevelLoading
from calc_engine.statics.service_range import limit_draughts, table_trims
from calc_engine.statics.stability import Stability
from calc_engine.work import Work, each, one, piece, together

PLAIN = Condition(name="No deck cargo")
STATIONS_A_PART = 6


@dataclass(frozen=True)
class Station:
    """One piece of the work: the intact limits on the basis of a `condition` (or of none), or the damage limit."""

    draught: float
    trim: float
    condition: str | None = None
    damage: bool = False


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
class LimitCurves:
    """`basis` is the condition whose deck cargo, passengers or criteria the curves assume; None for the plain ship."""

    basis: str | None
    conditions: list[str]
    points: list[LimitPoint]


@dataclass(frozen=True)
class ConditionLimit:
    """The limit at the condition's own draught and trim. `kg` and `gm` are corrected for free surfaces.

    `status` says only whether KG is within it. `verdict` is the condition's own by the intact criteria, which a list
    or a stage of transfer can fail even so.
    """

    number: int
    name: str
    kg: float
    gm: float
    point: LimitPoint
    margin: float | None
    status: str
    verdict: str


@dataclass(frozen=True)
class LimitingKg:
    """`left_out` names what applies to the ship but is not in the envelope; `assumptions` bound its use."""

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
    return criteria, condition.windage, timber_buoyancy(ship, condition), passengers, given.roll_angle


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


def _place(stability: Stability) -> tuple[float, float]:
    """Rounded, so that every process names the same station."""
    return round(stability.hydrostatics.draught, 6), round(stability.hydrostatics.trim, 6)


def stations(ship: Ship, damage: bool) -> list[Station]:
    if ship.wetted_only:
        raise InputError(NO_TOPSIDES, "hull")
    grid, conditions = _grid(ship), {name: _place(found) for name, found in _floating_conditions(ship).items()}
    work = [Station(*place, basis) for basis, _ in _bases(ship) for place in grid]
    work += [Station(*place, name) for name, place in conditions.items()]
    if damage and has_damage_limit(ship):
        work += [Station(*place, damage=True) for place in (*grid, *conditions.values())]
    return list(dict.fromkeys(work))


def _upright(ship: Ship, draught: float, trim: float) -> Hydrostatics:
    try:
        return hydrostatics(ship, draught, trim)
    except InputError as error:
        raise error.within("tables.limit_draughts") from None


def limits_at(ship: Ship, station: Station) -> list[Limit]:
    upright = _upright(ship, station.draught, station.trim)
    if station.damage:
        return [damage_limit(ship, station.draught, station.trim)]
    basis = ship.vessel.condition(station.condition) if station.condition else PLAIN
    if basis.water_density:
        upright = hydrostatics(ship, station.draught, station.trim, basis.water_density)
    return intact_limits(LevelLoading(ship, upright, basis.water_density, timber_buoyancy(ship, basis)), basis)


def _assemble(ship: Ship, found: dict[Station, list[Limit]], damage: bool, index: LimitAt | None = None) -> LimitingKg:
    def point(draught: float, trim: float, basis: str | None) -> LimitPoint:
        upright = hydrostatics(ship, draught, trim)
        km, limits = upright.km_transverse, list(found[Station(draught, trim, basis)])
        if not (basis and ship.vessel.condition(basis).voyage == "in_port"):
            limits += found.get(Station(draught, trim, damage=True), [])
            limits += [index(draught, trim, km)] if index else []
        joined = envelope(limits)
        min_gm = None if joined.max_kg is None else km - joined.max_kg
        return LimitPoint(draught, trim, upright.displacement, km, limits, joined, min_gm)

    grid = _grid(ship)
    curves = [LimitCurves(basis, names, [point(*place, basis) for place in grid]) for basis, names in _bases(ship)]
    numbers = {condition.name: number for number, condition in enumerate(ship.vessel.conditions, 1)}
    conditions = [
        _against_limit(numbers[name], name, stability, point(*_place(stability), name))
        for name, stability in _floating_conditions(ship).items()
    ]
    left_out = ["damage stability"] if not damage and has_damage_limit(ship) else []
    left_out += ["the subdivision index of SOLAS II-1"] if ship.vessel.subdivision and not index else []
    assumptions = [assumption(ship)] if damage and has_damage_limit(ship) else []
    return LimitingKg(table_trims(ship), curves, conditions, left_out, assumptions)


def _against_limit(number: int, name: str, stability: Stability, point: LimitPoint) -> ConditionLimit:
    kg, limit = stability.kg_fluid, point.envelope
    unsettled = limit.status in ("not_evaluated", "not_converged")
    status = "not_evaluated" if unsettled else "pass" if limit.allows(kg) else "fail"
    margin = None if limit.max_kg is None else limit.max_kg - kg
    verdict = calculate_condition(stability.ship, stability.vessel.condition(name), ()).verdict
    return ConditionLimit(number, name, kg, stability.gm_fluid, point, margin, status, verdict)


def _at_stations(ship: Ship, damage: bool) -> Work[dict[Station, list[Limit]]]:
    work = yield from one(piece(stations, damage), "Limiting KG", until=0.05)
    limits = yield from each([piece(limits_at, station) for station in work], "Limiting KG", per_part=STATIONS_A_PART)
    return dict(zip(work, limits, strict=True))


@Divided
def limiting_kg(ship: Ship, damage: bool = True) -> Work[LimitingKg]:
    """`damage` joins the damage rules and the subdivision index."""
    found, *index = yield from together(_at_stations(ship, damage), *([subdivision_limit(ship)] if damage else []))
    return _assemble(ship, found, damage, *index)
