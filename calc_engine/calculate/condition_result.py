"""The results of one loading condition. A value that could not be found is None, and `reason` says why."""

from dataclasses import dataclass, field

from calc_engine.advice import AdviceLine
from calc_engine.errors import FloatingStatus
from calc_engine.geometry.plane import Plane
from calc_engine.rules.compliance import Instrument
from calc_engine.rules.criterion import CriterionResult, Verdict
from calc_engine.rules.intact.assessment import Details
from calc_engine.statics.hydrostatics import Hydrostatics


@dataclass(frozen=True)
class WeightLine:
    name: str
    mass: float
    lcg: float
    tcg: float
    vcg: float
    free_surface_moment: float


@dataclass(frozen=True)
class TankLine(WeightLine):
    """`level` is the surface's height on an even keel. `rule` names what set the moment, and `rule_text` says it."""

    content: str
    density: float
    percent: float
    volume: float
    sounding: float
    level: float
    rule: str
    rule_text: str


@dataclass(frozen=True)
class CurvePoint:
    """`trim_angle` is positive by the stern; `area` is under GZ from upright, positive to either side when stable."""

    heel: float
    gz: float | None
    trim_angle: float | None = None
    area: float | None = None


@dataclass(frozen=True)
class SideResult:
    """Angles are towards that side, and None if not reached. The maximum is that of the part the criteria count."""

    side: str
    downflooding_angle: float | None = None
    downflooding_opening: str | None = None
    deck_edge_angle: float | None = None
    max_gz: float | None = None
    angle_of_max_gz: float | None = None
    vanishing_angle: float | None = None
    deck_edge_point: tuple[float, float, float] | None = None


@dataclass(frozen=True)
class OpeningLine:
    """`freeboard` is the height above the water at rest; the angles are those at which it goes under."""

    name: str
    kind: str
    freeboard: float | None
    angle_to_starboard: float | None
    angle_to_port: float | None


@dataclass(frozen=True)
class MarkReading:
    """To the underside of the keel, on the centreline."""

    name: str
    x: float
    draught: float


@dataclass(frozen=True)
class ConditionResult:
    """`side` is the one she lists to, or starboard; `downflooding_angle` and `deck_edge_angle` are towards it.

    `weights` begins with the lightship. `gz` is at the heels that were asked for, and `curve` is close enough to
    draw. `hydrostatics` and GM are for zero heel at free trim. `verdict` is that of the intact criteria, over
    the `stages` of a transfer too. `compliance` is over all the `instruments` that apply; a stage has none of its own.
    """

    name: str
    status: FloatingStatus
    verdict: Verdict
    free_surface: str
    water_density: float
    displacement: float
    deadweight: float
    lcg: float
    tcg: float
    vcg: float
    weights: list[WeightLine]
    tanks: list[TankLine]
    free_surface_moment: float
    free_surface_correction: float
    reason: str = ""
    heel: float | None = None
    loll: bool = False
    side: str = "starboard"
    draught_aft: float | None = None
    draught_fwd: float | None = None
    draught_mid: float | None = None
    trim: float | None = None
    overloaded: bool = False
    waterplane: Plane | None = None
    draught_marks: list[MarkReading] = field(default_factory=list)
    hydrostatics: Hydrostatics | None = None
    gm_solid: float | None = None
    gm_fluid: float | None = None
    downflooding_angle: float | None = None
    deck_edge_angle: float | None = None
    sides: list[SideResult] = field(default_factory=list)
    openings: list[OpeningLine] = field(default_factory=list)
    gz: list[CurvePoint] = field(default_factory=list)
    curve: list[CurvePoint] = field(default_factory=list)
    criteria: list[CriterionResult] = field(default_factory=list)
    details: Details | None = None
    warnings: list[str] = field(default_factory=list)
    # Those of the warnings, its stages' too, that are for the modeller.
    advice: list[AdviceLine] = field(default_factory=list)
    stages: list["ConditionResult"] = field(default_factory=list)
    compliance: Verdict = "not_evaluated"
    instruments: list[Instrument] = field(default_factory=list)

    @property
    def state_names(self) -> list[str]:
        return [self.name, *(stage.name for stage in self.stages)]

    @property
    def tanks_in_use(self) -> list[TankLine]:
        """An empty tank counts if the rules take it as slack."""
        return [tank for tank in self.tanks if tank.mass or tank.free_surface_moment]
