"""Level 1 of the second generation criteria for every loading condition, and how each mode goes with KG."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache, partial
from typing import TypeVar

import numpy as np

from calc_engine.calculate.liquid_notes import leak_reason, supposing
from calc_engine.calculate.state import NO_TOPSIDES
from calc_engine.errors import InputError, NoEquilibriumError
from calc_engine.limits.intact import pitch_limits
from calc_engine.limits.search import Limit, envelope, find_limit
from calc_engine.model import Condition, dump, parse
from calc_engine.model.intact import SecondGenerationSettings
from calc_engine.progress import Progress, counted, unreported
from calc_engine.rules.clause import Clause, MissingInputError
from calc_engine.rules.criterion import Criterion, CriterionResult, worst
from calc_engine.rules.intact.assessment import clauses, load_with_allowances
from calc_engine.rules.pitch import pitch_failures
from calc_engine.rules.second_generation.level1 import (
    Acceleration,
    Level1,
    Mode,
    NotApplicableError,
    accelerations,
    is_long,
    length_of,
)
from calc_engine.rules.second_generation.level1_formulas import froude_number, surf_riding_speed
from calc_engine.rules.second_generation.level1_waves import InWaves
from calc_engine.ship import Ship
from calc_engine.statics.plumbing import leaks, suppositions
from calc_engine.statics.stability import Stability

Found = TypeVar("Found")
CHART_STEPS, SEARCH_STEPS = 30, 6
SAFE = ("not_vulnerable", "not_applicable")
SAY_WHICH = "Enter whether her ducts are open at sea (`open_at_sea`), and where her tanks spill (`overflow`)."


@dataclass(frozen=True)
class AtKg:
    """Each mode's quantity with G at another height; None where it has no value or does not apply."""

    kg: float
    area_ratio: float | None
    least_gm_by_formula: float | None
    least_gm_on_wave: float | None
    variation_by_formula: float | None
    variation_on_wave: float | None
    acceleration: float | None


@dataclass(frozen=True)
class ConditionModes:
    """KG and GM are corrected for free surfaces. `reason` says why there are no modes.

    `limits` are the ranges of KG in which she is not vulnerable, by mode, and `mandatory_limit` that in which she
    meets her intact criteria. They hold from the first KG of `against_kg` to the last.
    """

    name: str
    reason: str = ""
    draught: float | None = None
    kg: float | None = None
    gm: float | None = None
    modes: list[Mode] = field(default_factory=list)
    waves: InWaves | None = None
    accelerations: list[Acceleration] = field(default_factory=list)
    at_own_kg: AtKg | None = None
    against_kg: list[AtKg] = field(default_factory=list)
    limits: list[Limit] = field(default_factory=list)
    mandatory_limit: Limit | None = None


@dataclass(frozen=True)
class SecondGenerationResult:
    """Speeds are in knots. `surf_riding_speed` is None for a ship too long to surf-ride."""

    edition: str
    gm_in_waves: str
    length: float
    service_speed: float | None
    froude_number: float | None
    surf_riding_speed: float | None
    conditions: list[ConditionModes]


def calculate_second_generation(
    ship: Ship, instead: dict[str, str] | None = None, progress: Progress = unreported
) -> SecondGenerationResult:
    """`instead` stands in for some keys of the vessel's `second_generation`."""
    if ship.wetted_only:
        raise InputError(NO_TOPSIDES, "hull")
    settings = parse(SecondGenerationSettings, dump(ship.vessel.second_generation) | (instead or {}))
    ship = ship.with_vessel(ship.vessel.model_copy(update={"second_generation": settings}))
    vessel, length = ship.vessel, length_of(ship.vessel)
    conditions = counted(vessel.conditions, progress, "Second generation criteria")
    return SecondGenerationResult(
        edition=vessel.second_generation.edition,
        gm_in_waves=vessel.second_generation.gm_in_waves,
        length=length,
        service_speed=vessel.service_speed,
        froude_number=None if vessel.service_speed is None else froude_number(vessel.service_speed, length),
        surf_riding_speed=None if is_long(vessel) else surf_riding_speed(length),
        conditions=[condition_modes(ship, condition) for condition in conditions if condition.voyage != "in_port"],
    )


def condition_modes(ship: Ship, condition: Condition) -> ConditionModes:
    try:
        stability = Stability(load_with_allowances(ship, condition))
        draught = stability.hydrostatics.draught
    except NoEquilibriumError as error:
        return ConditionModes(condition.name, error.reason)
    for failure in pitch_failures(stability.gm_longitudinal):
        return ConditionModes(condition.name, failure.note)
    level = Level1(stability, condition)
    modes, with_kg = level.modes(), cache(partial(_with_kg, level))
    doubts = dict(_doubts(ship, condition, modes))
    modes = [Mode(m.id, m.title, "not_evaluated", [], doubts[m.id]) if m.id in doubts else m for m in modes]
    lowest, highest = _span(stability)
    heights = np.linspace(lowest, highest, CHART_STEPS + 1).tolist()
    trials = heights[:: CHART_STEPS // SEARCH_STEPS]
    in_pitch = pitch_limits(stability.kg_fluid + stability.gm_longitudinal, trials)

    def mandatory(clause: Clause) -> Limit:
        id, title = clause.criterion.id, clause.criterion.title
        return find_limit(id, title, lambda kg: clause.evaluate(with_kg(kg).stability, condition), trials)

    return ConditionModes(
        name=condition.name,
        draught=draught,
        kg=stability.kg_fluid,
        gm=stability.gm_fluid,
        modes=modes,
        waves=_if_found(lambda: level.waves),
        accelerations=[] if level.draft else _if_found(lambda: accelerations(level)) or [],
        at_own_kg=_at_kg(level),
        against_kg=list(filter(None, (_if_found(partial(_at_height, with_kg, kg)) for kg in heights))),
        limits=[
            find_limit(mode.id, mode.title, partial(_governing, with_kg, mode.id), trials)
            for mode in modes
            if mode.id != "surf_riding"
        ],
        mandatory_limit=envelope([*map(mandatory, clauses(ship, condition)), *in_pitch]),
    )


def _doubts(ship: Ship, condition: Condition, modes: list[Mode]) -> Iterator[tuple[str, str]]:
    """By mode, why she cannot be called safe from it while the model leaves her liquids in doubt."""
    # Surf-riding goes by her length and speed alone.
    safe = [mode for mode in modes if mode.status in SAFE and mode.id != "surf_riding"]
    if found := leaks(ship, condition):
        yield from ((mode.id, leak_reason(found)) for mode in safe if mode.status == "not_vulnerable")
    for supposed in suppositions(ship, condition):
        words, others = supposing(supposed.name, condition.name), {}
        with suppress(InputError, NoEquilibriumError):
            stability = Stability(load_with_allowances(ship, supposed))
            if not any(pitch_failures(stability.gm_longitudinal)):
                others = {mode.id: mode.status for mode in Level1(stability, supposed).modes()}
        for mode in safe:
            if (status := others.get(mode.id)) not in SAFE:
                outcome = "is vulnerable" if status == "vulnerable" else "cannot be judged"
                yield mode.id, f"{words}, '{condition.name}' {outcome}. {SAY_WHICH}"


def _span(stability: Stability) -> tuple[float, float]:
    """From well below her own KG to just past the metacentre."""
    kg, breadth = stability.kg_fluid, stability.vessel.breadth
    km = kg + stability.gm_fluid
    return max(min(kg, km) - 0.15 * breadth, min(kg, 0.0)), max(kg, km) + 0.01 * breadth


def _with_kg(level: Level1, kg: float) -> Level1:
    """G moves along the vertical, so that she floats as before, and with the same free surfaces."""
    stability, loading = level.stability, level.stability.loading
    first, *others = loading.weights
    rise = (kg - stability.kg_fluid) * stability.displacement / first.mass
    x, y, z = first.centre
    moved = replace(first, centre=(x + rise * math.tan(math.radians(stability.upright.trim_angle)), y, z + rise))
    # A period or an angle of roll that was measured holds only for her own KG.
    condition = level.condition
    if condition.intact.roll_period or condition.intact.roll_angle:
        intact = condition.intact.model_copy(update={"roll_period": None, "roll_angle": None})
        condition = condition.model_copy(update={"intact": intact})
    loading = replace(loading, weights=(moved, *others)).with_tanks_of(loading)
    return Level1(Stability(loading, stability), condition, level)


def _if_found(find: Callable[[], Found]) -> Found | None:
    with suppress(MissingInputError, NoEquilibriumError, NotApplicableError):
        return find()
    return None


def _at_height(with_kg: Callable[[float], Level1], kg: float) -> AtKg:
    return _at_kg(with_kg(kg))


def _at_kg(level: Level1) -> AtKg:
    gm = level.stability.gm_fluid

    def first_check(mode: str) -> float | None:
        return next((check.actual for check in level.mode(mode).checks), None)

    def variation(on_wave: bool) -> float | None:
        return _if_found(lambda: level.gm_amplitude(on_wave) / gm) if gm > 0 else None

    return AtKg(
        kg=level.stability.kg_fluid,
        area_ratio=first_check("dead_ship"),
        least_gm_by_formula=_if_found(lambda: level.least_gm(on_wave=False)),
        least_gm_on_wave=_if_found(lambda: level.least_gm(on_wave=True)),
        variation_by_formula=variation(on_wave=False),
        variation_on_wave=variation(on_wave=True),
        acceleration=None if level.draft else first_check("excessive_acceleration"),
    )


def _governing(with_kg: Callable[[float], Level1], id: str, kg: float) -> CriterionResult:
    mode = with_kg(kg).mode(id)
    if mode.checks:
        return worst(mode.checks)
    criterion = Criterion(id, "", mode.title, "", None)
    return criterion.without_value("not_applicable" if mode.status == "not_applicable" else "not_evaluated", mode.note)
