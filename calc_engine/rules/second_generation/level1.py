"""Second generation intact stability, level 1: the five modes of MSC.1/Circ.1627, or four of the 2013 draft.

The draft is SDC 1/INF.8 as Ariffin, Mansor and Laurens report it.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from calc_engine.errors import NoEquilibriumError
from calc_engine.model import Condition, Vessel
from calc_engine.rules.clause import MissingInputError
from calc_engine.rules.criterion import Comparison, Criterion, CriterionResult, verdict_of, worst
from calc_engine.rules.intact import is2008_weather as weather
from calc_engine.rules.second_generation import level1_formulas as formulas
from calc_engine.rules.second_generation.level1_waves import InWaves, full_load, in_waves
from calc_engine.statics.stability import Stability

ModeStatus = Literal["vulnerable", "not_vulnerable", "not_applicable", "not_evaluated"]
DEAD_SHIP = weather.WeatherRule(steepness=weather.EXTENDED_STEEPNESS)
DRAFT = "SDC 1/INF.8"
# The circular's level 1 has only the formulas, so a check by GM on the wave cites no paragraph of it.
ON_THE_WAVE = "Direct calculation"
LEAST_GM, PURE_LOSS_FROM_FROUDE, DRAFT_PARAMETRIC_STANDARD = 0.05, 0.24, 0.5
GREATEST_ACCELERATION, STIFF, HIGH = 4.64, 0.08, 0.7
LOW_DECK = "She has an extended low weather deck."
_STATUSES: dict[str, ModeStatus] = {"pass": "not_vulnerable", "fail": "vulnerable", "not_evaluated": "not_evaluated"}


class NotApplicableError(Exception):
    """The mode does not apply. The message says why."""


@dataclass(frozen=True)
class Mode:
    """One way of losing stability. She is not vulnerable to it if she passes all its `checks`."""

    id: str
    title: str
    status: ModeStatus
    checks: list[CriterionResult]
    note: str = ""


@dataclass(frozen=True)
class Acceleration:
    """At one place. `height` is above the axis of roll, and `amplitude` is in degrees."""

    place: str
    period: float
    wave_slope: float
    steepness: float
    amplitude: float
    position_factor: float
    height: float
    acceleration: float


def is_draft(vessel: Vessel) -> bool:
    return vessel.second_generation.edition == "draft_2013"


def length_of(vessel: Vessel) -> float:
    return vessel.length_bp if is_draft(vessel) else vessel.rule_length


class Level1:
    """`like` is the same loading with another KG, whose hull in waves is taken over."""

    def __init__(self, stability: Stability, condition: Condition, like: "Level1 | None" = None) -> None:
        self.stability, self.condition, self.like = stability, condition, like
        self.vessel, self.settings = stability.vessel, stability.vessel.second_generation
        self.draft, self.length = is_draft(self.vessel), length_of(self.vessel)

    def modes(self) -> list[Mode]:
        return [self.mode(id) for id in MODES if not (self.draft and id == "excessive_acceleration")]

    def mode(self, id: str) -> Mode:
        title, check = MODES[id]
        try:
            checks = check(self)
        except NotApplicableError as reason:
            return Mode(id, title, "not_applicable", [], str(reason))
        except (MissingInputError, NoEquilibriumError) as error:
            return Mode(id, title, "not_evaluated", [], str(error))
        status = _STATUSES[verdict_of(check.status for check in checks)]
        return Mode(id, title, status, checks, "" if status == "not_vulnerable" else worst(checks).note)

    @cached_property
    def waves(self) -> InWaves:
        return self.like.waves if self.like else in_waves(self.stability, self.length, level_trim=self.draft)

    @property
    def froude(self) -> float:
        if self.vessel.service_speed is None:
            raise MissingInputError("Enter the service speed among the particulars.")
        return formulas.froude_number(self.vessel.service_speed, self.length)

    @cached_property
    def damping(self) -> float:
        """RPR of the circular."""
        if self.like:
            return self.like.damping
        vessel, midship = self.vessel, full_load(self.stability.ship).midship_coefficient or 0.0
        return formulas.parametric_standard(
            vessel.sharp_bilge, vessel.bilge_keel_area, self.length, vessel.breadth, midship
        )

    @property
    def pure_loss_kg(self) -> float:
        """The draft leaves out free surfaces."""
        return self.stability.kg if self.draft else self.stability.kg_fluid

    def least_gm(self, on_wave: bool) -> float:
        return (self.waves.pure_loss_wave.extremes[0] if on_wave else self.waves.least_km) - self.pure_loss_kg

    def gm_amplitude(self, on_wave: bool) -> float:
        if not on_wave:
            return self.waves.gm_amplitude
        least, greatest = self.waves.parametric_wave.extremes
        return (greatest - least) / 2

    def criterion(
        self, id: str, paragraph: str, title: str, unit: str, limit: float, comparison: Comparison = "at_least"
    ) -> Criterion:
        clause = DRAFT if self.draft else f"Circ.1627 {paragraph}" if paragraph else ON_THE_WAVE
        return Criterion(f"level1.{id}", clause, title, unit, limit, comparison, unconfirmed=True)

    def flare(self, mode: str, paragraph: str) -> CriterionResult:
        criterion = self.criterion(f"{mode}_flare", paragraph, "Flare: (∇D − ∇) / (AW (D − d))", "", 1.0)
        # Wall sides give exactly 1, but for the rounding of a mesh.
        return criterion.judge(round(self.waves.flare, 6))


def _strictly(result: CriterionResult) -> CriterionResult:
    return replace(result, status="fail") if result.margin == 0 else result


def dead_ship(level: Level1) -> list[CriterionResult]:
    if level.settings.low_weather_deck and not level.draft:
        raise NotApplicableError(LOW_DECK)
    heel = level.criterion("dead_ship_heel", "2.2.2", weather.HEEL.title, "°", weather.GREATEST_STEADY_HEEL, "at_most")
    areas = level.criterion("dead_ship_area_ratio", "2.2.2", "Area b over area a", "", 1.0)
    clauses = weather.weather_clauses(DEAD_SHIP, heel, areas)[::-1]
    return [clause.evaluate(level.stability, level.condition) for clause in clauses[: 1 if level.draft else 2]]


def pure_loss(level: Level1) -> list[CriterionResult]:
    on_wave = level.settings.gm_in_waves == "wave"
    if level.draft:
        flared = level.flare("pure_loss", "").status == "pass"
        note = "" if flared or on_wave else "Her sides tumble home, so the formula does not hold."
        limit = formulas.draft_pure_loss_standard(level.stability.hydrostatics.draught, level.froude)
        return [_strictly(_least_gm(level, on_wave or not flared, limit, note))]
    if level.settings.low_weather_deck:
        raise NotApplicableError(LOW_DECK)
    if level.froude <= PURE_LOSS_FROM_FROUDE:
        raise NotApplicableError(f"Her Froude number, {level.froude:.3f}, is not over 0.24.")
    return [_least_gm(level, on_wave, LEAST_GM), level.flare("pure_loss", "2.4.2")]


def _by(on_wave: bool) -> str:
    return "on the wave" if on_wave else "by formula"


def _least_gm(level: Level1, on_wave: bool, limit: float, note: str = "") -> CriterionResult:
    criterion = level.criterion("pure_loss_gm", "" if on_wave else "2.4.2", f"Least GM, {_by(on_wave)}", "m", limit)
    return criterion.judge(level.least_gm(on_wave), note=note)


def parametric_rolling(level: Level1) -> list[CriterionResult]:
    on_wave, gm = level.settings.gm_in_waves == "wave", level.stability.gm_fluid
    limit = DRAFT_PARAMETRIC_STANDARD if level.draft else level.damping
    title = f"Amplitude of GM over GM, {_by(on_wave)}"
    criterion = level.criterion("parametric_rolling", "" if on_wave else "2.5.2", title, "", limit, "at_most")
    amplitude = level.gm_amplitude(on_wave)
    ratio = criterion.judge(amplitude / gm) if gm > 0 else criterion.without_value("fail", "GM is not positive.")
    return [ratio] if level.draft else [ratio, level.flare("parametric_rolling", "2.5.2")]


def is_long(vessel: Vessel) -> bool:
    """Too long to surf-ride at any speed."""
    length = length_of(vessel)
    return length > formulas.SURF_RIDING_LENGTH if is_draft(vessel) else length >= formulas.SURF_RIDING_LENGTH


def surf_riding(level: Level1) -> list[CriterionResult]:
    if is_long(level.vessel):
        criterion = level.criterion("surf_riding_length", "2.6.2", "Length", "m", formulas.SURF_RIDING_LENGTH)
        return [criterion.judge(level.length)]
    criterion = level.criterion("surf_riding", "2.6.2", "Froude number", "", formulas.SURF_RIDING_FROUDE, "at_most")
    result = criterion.judge(level.froude, note=f"The limit is {formulas.surf_riding_speed(level.length):.1f} knots.")
    return [_strictly(result) if level.draft else result]


def accelerations(level: Level1) -> list[Acceleration]:
    """In this mode alone GM and KG are solid: a free surface would make her seem less stiff."""
    stability, vessel = level.stability, level.vessel
    if stability.gm_solid <= STIFF * vessel.breadth:
        raise NotApplicableError(f"Solid GM is not over 8% of the breadth, {STIFF * vessel.breadth:.2f} m.")
    if not (places := level.settings.places):
        raise MissingInputError("Enter the highest places with people in the second generation settings.")
    if max(place.z - stability.upright.z_at(place.x) for place in places) <= HIGH * vessel.breadth:
        raise NotApplicableError(f"Nobody is more than 70% of the breadth, {HIGH * vessel.breadth:.2f} m, above water.")
    roll, kg = weather.roll_of(stability, level.condition), stability.kg
    period = level.condition.intact.roll_period or weather.roll_period(roll.c, vessel.breadth, stability.gm_solid)
    block = stability.hydrostatics.volume / (level.length * vessel.breadth * roll.draught)
    slope = formulas.effective_wave_slope(vessel.breadth, roll.draught, block, kg, period)
    if slope is None or slope <= 0:
        raise MissingInputError("The formula for the effective wave slope has no positive value for this hull and KG.")
    steepness = weather.look_up(weather.EXTENDED_STEEPNESS, period)
    amplitude, found = formulas.roll_amplitude(slope, steepness, level.damping), []
    for place in places:
        # The length is taken to end at the forward perpendicular.
        factor = formulas.position_factor(place.x - (vessel.length_bp - level.length), level.length)
        height = place.z - (roll.draught + kg) / 2
        lateral = formulas.lateral_acceleration(amplitude, factor, height, period)
        found.append(
            Acceleration(place.name, period, slope, steepness, math.degrees(amplitude), factor, height, lateral)
        )
    return found


def excessive_acceleration(level: Level1) -> list[CriterionResult]:
    greatest = max(accelerations(level), key=lambda found: found.acceleration)
    criterion = level.criterion(
        "excessive_acceleration", "2.3.2", "Lateral acceleration", "m/s²", GREATEST_ACCELERATION, "at_most"
    )
    return [criterion.judge(greatest.acceleration, note=f"Greatest at: {greatest.place}.")]


MODES: dict[str, tuple[str, Callable[[Level1], list[CriterionResult]]]] = {
    "dead_ship": ("Dead ship", dead_ship),
    "pure_loss": ("Pure loss of stability", pure_loss),
    "parametric_rolling": ("Parametric rolling", parametric_rolling),
    "surf_riding": ("Surf-riding and broaching", surf_riding),
    "excessive_acceleration": ("Excessive acceleration", excessive_acceleration),
}
