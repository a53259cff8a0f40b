"""Every figure that a booklet prints, calculated once so that it can be frozen beside the PDF."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

from calc_engine import __version__
from calc_engine.calculate import ConditionResult
from calc_engine.calculate.compliance import Flooded
from calc_engine.calculate.condition import calculate_conditions
from calc_engine.calculate.damage_report import DamageReport, damage_report
from calc_engine.calculate.inclining import IncliningResult, calculate_inclining
from calc_engine.calculate.limiting_kg import LimitingKg, limiting_kg
from calc_engine.calculate.second_generation import SecondGenerationResult, calculate_second_generation
from calc_engine.calculate.subdivision import calculate_subdivision
from calc_engine.calculate.tables import CrossCurves, HydrostaticTable, cross_curves, hydrostatic_table, tabulated
from calc_engine.calculate.tank_tables import TankTables, tank_tables
from calc_engine.calculate.worked_example.example import Tables, WorkedExample, worked_example
from calc_engine.calculate.worst_state import WorstState, applicable_worst_state
from calc_engine.damage.subdivision.result import SubdivisionResult
from calc_engine.errors import InputError
from calc_engine.model import Vessel
from calc_engine.processes import finish
from calc_engine.progress import Progress, unreported
from calc_engine.ship import Ship
from calc_engine.wording import capitalised
from calc_engine.work import Work, one, piece, together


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
    marpol_27: WorstState | None = None


def _in_words(error: InputError) -> str:
    messages = (problem.message.rstrip(".") for problem in error.problems)
    return " ".join(f"{capitalised(message)}." for message in messages)


def _inclinings(ship: Ship) -> list[IncliningReport]:
    reports = []
    for inclining in ship.vessel.inclinings:
        try:
            reports.append(IncliningReport(calculate_inclining(ship, inclining)))
        except InputError as error:
            reports.append(IncliningReport(None, _in_words(error)))
    return reports


def presented_method(vessel: Vessel) -> str:
    used = Counter(condition.free_surface for condition in vessel.conditions)
    return vessel.booklet.free_surface or (used.most_common(1)[0][0] if used else "actual")


def with_one_method(vessel: Vessel) -> Vessel:
    """LL61 7.2: a booklet presents one way of correcting GZ. The vessel herself if her conditions already agree."""
    method = presented_method(vessel)
    if all(condition.free_surface == method for condition in vessel.conditions):
        return vessel
    conditions = tuple(condition.model_copy(update={"free_surface": method}) for condition in vessel.conditions)
    return vessel.model_copy(update={"conditions": conditions})


def booklet_work(ship: Ship) -> Work[BookletResults]:
    """For a ship that is `with_one_method`."""
    vessel, omissions = ship.vessel, {}
    if vessel.lightship is None:
        raise InputError("a booklet needs the lightship", "lightship")

    def if_possible(name: str, work: Work[Any]) -> Work[Any]:
        try:
            return (yield from work)
        except InputError as error:
            omissions[name] = _in_words(error)

    essential: dict[str, Work[Any]] = {
        "conditions": calculate_conditions.work(ship),
        "tanks": one(piece(tank_tables), "Tables", until=0.1),
        "hydrostatics": tabulated(hydrostatic_table),
        "inclinings": one(piece(_inclinings)),
        "marpol_27": one(piece(applicable_worst_state)),
    }
    others: dict[str, Work[Any]] = {
        "cross_curves": tabulated(cross_curves),
        "damage": damage_report.work(ship),
        "subdivision": calculate_subdivision.work(ship),
        "limits": limiting_kg.work(ship),
    }
    if vessel.booklet.annex_second_generation:
        others["second_generation"] = one(piece(calculate_second_generation, {}))
    parts = essential | {name: if_possible(name, work) for name, work in others.items()}
    found = dict(zip(parts, (yield from together(*parts.values())), strict=True))
    flooded = Flooded(found["damage"] and found["damage"].result, found["subdivision"])
    found["conditions"] = list(map(flooded.joined, found["conditions"]))
    tables = Tables(found["tanks"], found["hydrostatics"], found["cross_curves"], found["limits"])
    example, reason = worked_example(ship, found["conditions"], tables)
    omissions |= {"example": reason} if reason else {}
    return BookletResults(__version__, presented_method(vessel), **found, example=example, omissions=omissions)


def calculate_booklet(ship: Ship, progress: Progress = unreported) -> BookletResults:
    ship = ship.with_vessel(with_one_method(ship.vessel))
    return finish(ship, booklet_work(ship), progress)
