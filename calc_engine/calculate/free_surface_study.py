"""How much the choice of free-surface method matters, for a condition and for one tank."""

from dataclasses import dataclass
from typing import get_args

import numpy as np

from calc_engine.calculate.condition import calculate_condition
from calc_engine.calculate.condition_result import CurvePoint
from calc_engine.errors import InputError
from calc_engine.model import Condition
from calc_engine.model.loading import FreeSurfaceMethod
from calc_engine.rules.criterion import CriterionResult, Verdict
from calc_engine.ship import Ship
from calc_engine.statics.losses import k_coefficient
from calc_engine.statics.tank_moments import k_terms

METHODS: tuple[str, ...] = get_args(get_args(FreeSurfaceMethod)[0])
STUDY_FILLINGS = (5.0, 10.0, 20.0, 35.0, 50.0, 65.0, 80.0, 90.0, 95.0)
# The effective moment is divided by the sine of the heel, so it has no value at 180°.
STUDY_HEELS = np.arange(0.0, 176.0)


@dataclass(frozen=True)
class MethodResult:
    method: str
    verdict: Verdict
    heel: float | None
    curve: list[CurvePoint]
    criteria: list[CriterionResult]


@dataclass(frozen=True)
class MethodComparison:
    """`chosen` is the method that the condition itself uses."""

    condition: str
    chosen: str
    side: str
    verdict_depends_on_method: bool
    methods: list[MethodResult]


@dataclass(frozen=True)
class FillingMoments:
    """`effective_moments` are the true moment of transfer over the sine of the heel; upright, the surface's own."""

    percent: float
    upright_moment: float
    effective_moments: list[float]


@dataclass(frozen=True)
class TankStudy:
    """Heels are towards `side`, the one the tank lies on. `k_moments` are LL61 8 over the sine, at any filling.

    The liquid is to be drawn at `percent` and `heel` (to starboard).
    """

    tank: str
    side: str
    heels: list[float]
    fillings: list[FillingMoments]
    k_moments: list[float]
    percent: float
    heel: float
    transfer_moment: float


def compare_methods(ship: Ship, condition: Condition) -> MethodComparison:
    results = {m: calculate_condition(ship, condition.model_copy(update={"free_surface": m}), ()) for m in METHODS}
    return MethodComparison(
        condition=condition.name,
        chosen=condition.free_surface,
        side=results[condition.free_surface].side,
        verdict_depends_on_method=len({result.verdict for result in results.values()}) > 1,
        methods=[MethodResult(m, r.verdict, r.heel, r.curve, r.criteria) for m, r in results.items()],
    )


def study_tank(ship: Ship, name: str, percent: float = 50.0, heel: float = 30.0) -> TankStudy:
    """After Couser, "On the Effect of Tank Free Surfaces on Vessel Static Stability", equation 15."""
    if name not in ship.tanks:
        raise InputError(f"there is no tank named '{name}'", "tank")
    solid, tank = ship.tanks[name].solid, ship.tanks[name].tank
    density = tank.density * tank.structure_factor
    sign = -1.0 if solid.centroid[1] > 1e-3 * solid.size[1] else 1.0
    sines = np.sin(np.radians(STUDY_HEELS[1:]))
    moments = []
    for filling in STUDY_FILLINGS:
        lost, slope = density * solid.transfer_moments(filling / 100 * solid.volume, sign * STUDY_HEELS)
        moments.append(FillingMoments(filling, float(slope[0]), [float(slope[0]), *(sign * lost[1:] / sines).tolist()]))
    factor, ratio = k_terms(solid, tank.structure_factor)
    by_k = tank.density * factor * np.array([ratio / 12, *(k_coefficient(STUDY_HEELS[1:], ratio) / sines)])
    shown = density * solid.transfer_moments(percent / 100 * solid.volume, [heel])[0, 0]
    side = "port" if sign < 0 else "starboard"
    return TankStudy(
        name, side, STUDY_HEELS.tolist(), moments, by_k.tolist(), percent, heel, float(np.sign(heel) * shown)
    )
