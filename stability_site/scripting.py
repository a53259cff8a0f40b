"""The public Python API, for scripts and notebooks. It needs no database or server. See docs/python.md."""

import datetime
from collections.abc import Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from pydantic_core import to_jsonable_python

from calc_engine import warm_up
from calc_engine.calculate import ConditionResult, SpaceResult, calculate_condition, check_inputs, space_results
from calc_engine.calculate.booklet import BookletResults, calculate_booklet
from calc_engine.calculate.compliance import calculate_compliance
from calc_engine.calculate.damage import DamageResult, calculate_damage
from calc_engine.calculate.free_surface_study import MethodComparison, TankStudy, compare_methods, study_tank
from calc_engine.calculate.inclining import IncliningResult, calculate_inclining
from calc_engine.calculate.limiting_kg import LimitingKg, limiting_kg
from calc_engine.calculate.second_generation import SecondGenerationResult, calculate_second_generation
from calc_engine.calculate.subdivision import calculate_subdivision
from calc_engine.calculate.tables import CrossCurves, HydrostaticTable, cross_curves, hydrostatic_table
from calc_engine.calculate.tank_tables import TankTables, tank_tables
from calc_engine.calculate.vessel import VesselResult, calculate_vessel, vessel_json
from calc_engine.calculate.worst_state import WorstState, calculate_worst_state
from calc_engine.damage.subdivision.result import SubdivisionResult
from calc_engine.errors import InputError
from calc_engine.formats.vessel_file import read_vessel_path, write_vessel_zip
from calc_engine.lightship.roll_test import RollTestResult, roll_test
from calc_engine.lightship.simple_roll import SimpleRollResult, simple_roll_test
from calc_engine.model import Condition, Snapshot, Vessel, dump, parse_vessel
from calc_engine.processes import on_every_core
from calc_engine.progress import Progress, between, unreported
from calc_engine.results import from_json, to_json
from calc_engine.rules.compliance import Instrument
from calc_engine.ship import Ship, build_ship
from stability_site.examples import example, example_names
from stability_site.reporting.booklet import Issue, booklet_pdf, condition_pdf

__all__ = [
    "BookletResults", "Condition", "ConditionResult", "CrossCurves", "DamageResult", "HydrostaticTable",
    "IncliningResult", "InputError", "Instrument", "LimitingKg", "MethodComparison", "RollTestResult",
    "SecondGenerationResult", "Ship", "SimpleRollResult", "Snapshot", "SpaceResult", "SubdivisionResult", "TankStudy",
    "TankTables", "Vessel", "VesselResult", "WorstState", "build_ship", "calculate_booklet", "calculate_compliance",
    "calculate_condition", "calculate_damage", "calculate_inclining", "calculate_second_generation",
    "calculate_subdivision", "calculate_vessel", "calculate_worst_state", "changed", "check_inputs", "compare_methods",
    "cross_curves", "example", "example_names", "from_json", "hydrostatic_table", "limiting_kg", "on_every_core",
    "open_vessel", "roll_test", "simple_roll_test", "space_results", "study_tank", "tank_tables", "to_json",
    "vessel_json", "warm_up", "with_condition", "write_booklet", "write_condition_report", "write_vessel",
]  # fmt: skip


def open_vessel(path: str | PathLike[str]) -> Snapshot:
    """A vessel file (YAML, JSON or zip) with the geometry files that it names."""
    return read_vessel_path(Path(path))


def changed(snapshot: Snapshot, **keys: Any) -> Snapshot:
    """A copy with these top-level keys replaced, each written as in a vessel file and checked as one is."""
    # NaN must reach the check as it is, and NumPy's values become plain ones.
    given = to_jsonable_python(keys, inf_nan_mode="constants", fallback=lambda value: np.asarray(value).tolist())
    return replace(snapshot, vessel=parse_vessel(dump(snapshot.vessel) | given))


def with_condition(
    snapshot: Snapshot, name: str, *, like: str | None = None, tanks: Mapping[str, Any] | None = None, **keys: Any
) -> Snapshot:
    """A copy in which the condition `name` has these keys, and these tanks beside its others.

    With `like`, it starts as a copy of that condition, and is added if there is none called `name` yet.
    """
    start = dump(snapshot.vessel.condition(like or name))
    conditions: dict[str, Any] = {condition.name: dump(condition) for condition in snapshot.vessel.conditions}
    fillings = start.get("tanks", {}) | {tank: 0 if held is None else held for tank, held in (tanks or {}).items()}
    conditions[name] = start | keys | {"name": name, "tanks": fillings}
    return changed(snapshot, conditions=list(conditions.values()))


def write_vessel(snapshot: Snapshot, path: str | PathLike[str]) -> None:
    """As a zip with her geometry files, which the site can import."""
    if Path(path).suffix.lower() != ".zip":
        raise InputError(f"'{path}' must end in .zip", "path")
    Path(path).write_bytes(write_vessel_zip(snapshot))


def write_condition_report(snapshot: Snapshot, name: str, path: str | PathLike[str]) -> ConditionResult:
    ship = build_ship(snapshot)
    (result,) = calculate_compliance(ship, [ship.vessel.condition(name)])
    Path(path).write_bytes(condition_pdf(ship, result))
    return result


def write_booklet(
    snapshot: Snapshot,
    path: str | PathLike[str],
    *,
    revision: str = "A",
    draft: bool = True,
    progress: Progress = unreported,
) -> BookletResults:
    """Calculates and prints it, and returns its figures. A `draft` has a watermark."""
    ship, issue = build_ship(snapshot), Issue(revision, datetime.date.today(), draft, inputs_digest=snapshot.digest)
    results = calculate_booklet(ship, between(progress, 0.0, 0.75))
    Path(path).write_bytes(booklet_pdf(ship, results, issue, between(progress, 0.75, 1.0)))
    return results
