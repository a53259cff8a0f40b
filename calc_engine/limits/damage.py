"""The highest KG at which she survives every damage case, at one draught and trim."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from calc_engine.damage.assessment import Assessor, Stage, worst_stage
from calc_engine.damage.cases import Case
from calc_engine.damage.coverage import gaps
from calc_engine.damage.plan import damage_plan
from calc_engine.damage.symmetry import mirror_cases
from calc_engine.errors import NoEquilibriumError
from calc_engine.limits.search import Limit, envelope, find_limit
from calc_engine.model import Filling
from calc_engine.rules.criterion import CriterionResult
from calc_engine.rules.damage.instruments import given_rules
from calc_engine.rules.damage.standard import DamageStandard
from calc_engine.ship import Ship
from calc_engine.statics.contents import Contents
from calc_engine.statics.free_surface import NOMINALLY_FULL, TankLoad
from calc_engine.statics.level_loading import LevelLoading
from calc_engine.statics.loading import Loading, PointMass
from calc_engine.statics.losses import Loss

ID, TITLE = "damage", "Damage stability"
# The share of her deadweight that is taken to be bunkers and stores, not cargo.
NOT_CARGO = 0.05
EVEN_CARGO = (
    "The damage limit holds for liquid cargo spread evenly over all the cargo tanks, with the other tanks empty. "
    "Any other loading needs a damage calculation of its own."
)
EMPTY_TANKS = "The damage limit takes every breached tank as empty."
NOT_FLOODED = "The limit may be too high: part of the hull belongs to no space, and no damage case floods it."


def has_damage_limit(ship: Ship) -> bool:
    """Load Lines asks only for its own initial condition, and so sets no limit in service."""
    return any(rule.rule != "load_lines" or rule.every_condition for rule in given_rules(ship.vessel))


def assumption(ship: Ship) -> str:
    """What the limit takes the tanks to hold, and whether it leaves some of the hull dry."""
    tanks = EVEN_CARGO if _carries_cargo(ship) else EMPTY_TANKS
    generates = any(rule.generate for rule in given_rules(ship.vessel))
    return f"{tanks} {NOT_FLOODED}" if generates and gaps(ship) else tanks


def _carries_cargo(ship: Ship) -> bool:
    cargo = any(tank.tank.content == "cargo" for tank in ship.tanks.values())
    return cargo and ship.vessel.lightship is not None and ship.vessel.damage.limit_cargo == "evenly_spread"


def _cargo(ship: Ship, displacement: float) -> tuple[TankLoad, ...]:
    """Every cargo tank to one level, at its own density. It does not move: KG is the corrected one."""
    if not _carries_cargo(ship) or ship.vessel.lightship is None:
        return ()
    tanks = [tank for tank in ship.tanks.values() if tank.tank.content == "cargo"]
    mass = (1 - NOT_CARGO) * (displacement - ship.vessel.lightship.mass)
    fraction = min(max(mass, 0.0) / sum(tank.capacity * tank.tank.density for tank in tanks), NOMINALLY_FULL)
    filling = Filling(percent=100 * fraction)
    return tuple(TankLoad(Contents(tank, filling, fraction), "entered", 0.0, False, Loss()) for tank in tanks)


def limit_loading(level: LevelLoading, kg: float) -> Loading:
    """The cargo in its tanks, and the rest of her weight wherever it must lie to put G at that height."""
    whole = level.with_kg(kg)
    cargo = Loading(level.ship, (), _cargo(level.ship, whole.displacement))
    mass = whole.displacement - cargo.displacement
    moments = whole.displacement * np.array(whole.total.centre) - cargo.displacement * np.array(cargo.total.centre)
    x, y, z = (moments / mass).tolist()
    return replace(whole, weights=(PointMass("The rest", mass, (x, y, z)),), tanks=cargo.tanks)


@dataclass(frozen=True, eq=False)
class _Trial:
    standard: DamageStandard
    case: Case


def damage_limit(ship: Ship, draught: float, trim: float) -> Limit:
    """Lower KG to the limit of each case that fails, until all the cases pass at one and the same KG."""
    level = LevelLoading.at(ship, draught, trim)
    plans = [plan for plan in damage_plan(ship).rules if plan.in_service]
    if missing := [reason for plan in plans for reason in plan.standard.missing]:
        return Limit(ID, TITLE, "not_evaluated", reason=missing[0])
    search = _Search(level)
    trials = [trial for plan in plans for trial in search.trials(plan.standard, plan.cases)]
    if not trials:
        return Limit(ID, TITLE, "not_evaluated", reason="There is no damage case to check.")
    return search.run(trials)


class _Search:
    def __init__(self, level: LevelLoading) -> None:
        self.ship, self.loading = level.ship, cache(lambda kg: limit_loading(level, kg))
        self.final = cache(self._final)
        self.lowest = max(float(self.ship.hull.bounds[0, 2]), 0.0)
        # Past the metacentre she is unstable intact, which no damage limit may be taken to allow.
        self.limit = Limit.at_most(ID, f"{TITLE}: upright GM of zero", level.upright.km_transverse)

    def trials(self, standard: DamageStandard, cases: Sequence[Case]) -> list[_Trial]:
        """Without mirror images, and with the greatest heeling moments first, since one of those usually governs."""
        cases = [case for case in cases if case.enabled]
        loading = self.loading(self.lowest)
        copies = set(mirror_cases(loading, [case.spaces for case in cases]).values())
        held = {tank.name: tank.contents.mass for tank in loading.tanks}

        def moment(case: Case) -> float:
            spaces = [self.ship.spaces[name] for name in case.spaces]
            return abs(sum((0.75 * s.volume - held.get(s.name, 0.0)) * s.solid.centroid[1] for s in spaces))

        kept = [case for index, case in enumerate(cases) if index not in copies]
        return [_Trial(standard, case) for case in sorted(kept, key=moment, reverse=True)]

    def run(self, trials: Sequence[_Trial]) -> Limit:
        """The final stages are the cheaper, and nearly always decide, so they bring KG down first."""
        passed: dict[int, float] = {}
        for every_stage in (False, *[True] * (len(trials) + 1)):
            for index, trial in enumerate(trials):
                if (kg := self.limit.max_kg) is None:
                    return self.limit
                if passed.get(index) != kg:
                    if self._worst(trial, kg, every_stage).verdict != "pass":
                        self.limit = envelope([self._limit_of(trial, kg, every_stage), self.limit])
                    elif every_stage:
                        passed[index] = kg
            if all(passed.get(index) == self.limit.max_kg for index in range(len(trials))):
                return self.limit
        return Limit(ID, TITLE, "not_converged", reason="No KG was found at which all the cases pass together.")

    def _final(self, trial: _Trial, kg: float) -> tuple[Assessor, Stage]:
        assessor = Assessor(self.loading(kg), trial.standard, trial.case.spaces)
        return assessor, assessor.final(quickly=True)

    def _worst(self, trial: _Trial, kg: float, every_stage: bool) -> Stage:
        assessor, final = self.final(trial, kg)
        if not every_stage or final.verdict != "pass":
            return final
        stages = [final, *assessor.before(final, quickly=True)]
        return worst_stage([stage for stage in stages if stage.verdict != "pass"] or stages)

    def _limit_of(self, trial: _Trial, below: float, every_stage: bool) -> Limit:
        def judge(kg: float) -> CriterionResult:
            stage = self._worst(trial, kg, every_stage)
            if stage.governing is None:
                raise NoEquilibriumError(stage.status, stage.reason)
            if stage.verdict == "not_evaluated":
                return next(result for result in stage.criteria if result.status == "not_evaluated")
            return replace(stage.governing, margin=math.tanh(stage.margin or 0.0))

        span = below - min(self.lowest, below - 1.0)
        heights = [below - share * span for share in (1.0, 0.4, 0.1, 0.0)]
        return find_limit(ID, f"Damage: {trial.case.name}", judge, heights)
