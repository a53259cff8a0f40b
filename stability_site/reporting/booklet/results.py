"""Every figure that a booklet prints, calculated once so that it can be frozen beside the PDF."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from calc_engine import __version__
from calc_engine.calculate import ConditionResult, calculate_condition
from calc_engine.calculate.damage_report import DamageReport, damage_report
from calc_engine.calculate.inclining import IncliningResult, calculate_inclining
from calc_engine.calculate.limiting_kg import LimitingKg, limiting_kg
from calc_engine.calculate.second_generation import SecondGenerationResult, calculate_second_generation
from calc_engine.calculate.subdivision import calculate_subdivision
from calc_engine.calculate.tables import CrossCurves, HydrostaticTable, cross_curves, hydrostatic_table
from calc_engine.calculate.tank_tables import TankTables, tank_tables
from calc_engine.damage.subdivision.result import SubdivisionResult
from calc_engine.errors import InputError
from calc_engine.model import Vessel
from calc_engine.progress import Progress, counted, unreported
from calc_engine.ship import Ship
from stability_site.reporting.booklet.example import Tables, WorkedExample, worked_example
from stability_site.reporting.formatting import capitalised


@dataclass(frozen=True)
class IncliningReport:
    """Without a `result`, `reason` says which reading is missing."""

    result: IncliningResult | None
    reason: str = ""


@dataclass(frozen=True)
class BookletResults:
    """A part that is None does not apply to the ship, unless `omissions` gives, by its name, why it is missing."""

    engine_version: str
    free_surface: str
    conditions: list[ConditionResult]
    tanks: TankTables
    hydrostatics: HydrostaticTable
    cross_curves: CrossCurves | None = None
    limits: LimitingKg | None = None
    damage: DamageReport | None = None
    subdivision: SubdivisionResult | None = None
    second_generation: SecondGenerationResult | None = None
    inclinings: list[IncliningReport] = field(default_factory=list)
    example: WorkedExample | None = None
    omissions: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class _Part:
    """`effort` is its usual share of the time. Without an `essential` part there is no booklet.

    `uses` names earlier parts that it takes as keywords.
    """

    calculate: Callable[..., Any]
    effort: float
    essential: bool = False
    uses: tuple[str, ...] = ()


def _conditions(ship: Ship, progress: Progress) -> list[ConditionResult]:
    return [calculate_condition(ship, c) for c in counted(ship.vessel.conditions, progress, "Loading conditions")]


def _in_words(error: InputError) -> str:
    messages = (problem.message.rstrip(".") for problem in error.problems)
    return " ".join(f"{capitalised(message)}." for message in messages)


def _inclinings(ship: Ship, progress: Progress) -> list[IncliningReport]:
    reports = []
    for inclining in counted(ship.vessel.inclinings, progress, "Inclining experiment"):
        try:
            reports.append(IncliningReport(calculate_inclining(ship, inclining)))
        except InputError as error:
            reports.append(IncliningReport(None, _in_words(error)))
    return reports


def _second_generation(ship: Ship, progress: Progress) -> SecondGenerationResult | None:
    return calculate_second_generation(ship, progress) if ship.vessel.booklet.annex_second_generation else None


PARTS = {
    "conditions": _Part(_conditions, 1, essential=True),
    "tanks": _Part(tank_tables, 1, essential=True),
    "hydrostatics": _Part(hydrostatic_table, 1, essential=True),
    "cross_curves": _Part(cross_curves, 2),
    "inclinings": _Part(_inclinings, 0.2, essential=True),
    "damage": _Part(damage_report, 6),
    "subdivision": _Part(calculate_subdivision, 6),
    "limits": _Part(limiting_kg, 10, uses=("subdivision",)),
    "second_generation": _Part(_second_generation, 1),
}


def presented_method(vessel: Vessel) -> str:
    used = Counter(condition.free_surface for condition in vessel.conditions)
    return vessel.booklet.free_surface or (used.most_common(1)[0][0] if used else "actual")


def with_one_method(ship: Ship) -> Ship:
    """LL61 7.2: a booklet presents one way of correcting GZ. The ship itself if her conditions already agree."""
    vessel, method = ship.vessel, presented_method(ship.vessel)
    if all(condition.free_surface == method for condition in vessel.conditions):
        return ship
    conditions = tuple(condition.model_copy(update={"free_surface": method}) for condition in vessel.conditions)
    return ship.with_vessel(vessel.model_copy(update={"conditions": conditions}))


def _within(progress: Progress, start: float, share: float) -> Progress:
    return lambda done, message: progress(start + share * done, message)


def calculate_booklet(
    ship: Ship, progress: Progress | None = None, known: Mapping[str, Any] | None = None
) -> BookletResults:
    """`known` holds parts that are at hand already, by their names. They must be those of `with_one_method(ship)`."""
    if ship.vessel.lightship is None:
        raise InputError("a booklet needs the lightship", "lightship")
    ship, report = with_one_method(ship), progress or unreported
    found = {name: part for name, part in (known or {}).items() if part is not None}
    if unknown := found.keys() - PARTS.keys():
        raise ValueError(f"a booklet has no part named {', '.join(sorted(unknown))}")
    wanted = {name: part for name, part in PARTS.items() if name not in found}
    omissions, done, total = {}, 0.0, sum(part.effort for part in wanted.values())
    for name, part in wanted.items():
        try:
            earlier = {used: found[used] for used in part.uses}
            found[name] = part.calculate(ship, _within(report, done / total, part.effort / total), **earlier)
        except InputError as error:
            if part.essential:
                raise
            found[name], omissions[name] = None, _in_words(error)
        done += part.effort
    tables = Tables(found["tanks"], found["hydrostatics"], found["cross_curves"], found["limits"])
    example, reason = worked_example(ship, found["conditions"], tables)
    omissions |= {"example": reason} if reason else {}
    return BookletResults(__version__, presented_method(ship.vessel), **found, example=example, omissions=omissions)
