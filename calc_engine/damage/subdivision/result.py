"""The subdivision index as it is stored and shown. Lists by draught run deepest, partial, light."""

from dataclasses import dataclass, field

from calc_engine.damage.subdivision.cases import Case, FloodedSet
from calc_engine.damage.subdivision.draughts import InitialCondition, ServiceCondition
from calc_engine.damage.subdivision.losses import Loss
from calc_engine.damage.subdivision.minimum_gm import MinimumGm
from calc_engine.damage.subdivision.survival import Survival
from calc_engine.damage.subdivision.zones import Dimensions, ZoneLayout
from calc_engine.rules.criterion import CriterionResult, Status


@dataclass(frozen=True)
class IndexCurve:
    """The estimated partial index of one draught against its GM."""

    gms: list[float]
    indices: list[float]


@dataclass(frozen=True)
class CalculationResult:
    """At the regulation's own trims, or at a further `trim`. `side_indices` is A of starboard, and of port."""

    trim: float | None
    conditions: list[InitialCondition]
    partial_indices: list[float]
    attained_index: float
    side_indices: list[float]
    complies: bool
    minimum_gm: MinimumGm
    curves: list[IndexCurve]


@dataclass(frozen=True)
class ConditionCheck:
    condition: ServiceCondition
    minimum_gm: float | None
    status: Status
    reason: str = ""


@dataclass(frozen=True)
class Finding:
    """The s of one of `sets` at one draught of one calculation, each given by its place."""

    title: str
    calculation: int
    draught: int
    set: int
    survival: Survival


@dataclass(frozen=True)
class SubdivisionResult:
    """`attained_index` is the least of all calculations; that one is `governing`, and the `cases`, `survivals` (by
    draught, of each of `sets`) and `losses` are its own. Cases are to starboard, and to port only if those differ.

    `missing` says what must be entered. If it is too much for any calculation, there is no index.
    """

    verdict: Status
    required_index: float | None
    attained_index: float | None
    criteria: list[CriterionResult]
    missing: list[str]
    notes: list[str] = field(default_factory=list)
    passenger_ship: bool = False
    persons: int = 0
    size: Dimensions | None = None
    calculations: list[CalculationResult] = field(default_factory=list)
    governing: int = 0
    conditions: list[ConditionCheck] = field(default_factory=list)
    zones: list[ZoneLayout] = field(default_factory=list)
    cases: list[Case] = field(default_factory=list)
    port_cases: list[Case] = field(default_factory=list)
    sets: list[FloodedSet] = field(default_factory=list)
    survivals: list[list[Survival]] = field(default_factory=list)
    losses: list[Loss] = field(default_factory=list)
    lost_by_cause: dict[str, float] = field(default_factory=dict)
    regulation_8: list[Finding] = field(default_factory=list)
    not_converged: list[Finding] = field(default_factory=list)

    @property
    def sides(self) -> dict[str, list[Case]]:
        return {"starboard": self.cases} | ({"port": self.port_cases} if self.port_cases else {})
