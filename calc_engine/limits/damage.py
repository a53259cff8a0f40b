"""The highest KG at which she survives every damage case, at one draught and trim."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

from calc_engine.damage.assessment import Assessor, Stage, worst_stage
from calc_engine.damage.cases import Case
from calc_engine.damage.plan import rules_in_service
from calc_engine.damage.symmetry import mirror_cases
from calc_engine.errors import NoEquilibriumError
from calc_engine.limits.damage_loadings import LimitLoadings, Stowage
from calc_engine.limits.search import Limit, envelope, find_limit
from calc_engine.limits.stage_screen import Survivor, can_screen, clear_stages
from calc_engine.rules.criterion import CriterionResult
from calc_engine.rules.damage.instruments import given_rules
from calc_engine.rules.damage.standard import DamageStandard
from calc_engine.ship import Ship
from calc_engine.statics.level_loading import LevelLoading

ID, TITLE = "damage", "Damage stability"
# A margin, as a share of its limit, that a little less trim could use up.
NARROW = 0.1
# Trials are screened so many at a time. With fewer than that in all, the screen's tables would cost more than they save.
BATCH = 40


def has_damage_limit(ship: Ship) -> bool:
    """Load Lines asks only for its own initial condition, and so sets no limit in service."""
    return any(rule.rule != "load_lines" or rule.every_condition for rule in given_rules(ship.vessel))


@dataclass(frozen=True, eq=False)
class _Trial:
    """With `running`, the liquid in every whole tank runs fore and aft; without, it is held still."""

    standard: DamageStandard
    case: Case
    stowage: Stowage
    running: bool = True


def damage_limit(ship: Ship, draught: float, trim: float, water_density: float | None = None) -> Limit:
    """Lower KG to the limit of each case that fails, until all pass, in each of their loadings, at one KG."""
    level = LevelLoading.at(ship, draught, trim, water_density)
    plans = rules_in_service(ship)
    if missing := [reason for plan in plans for reason in plan.standard.missing]:
        return Limit(ID, TITLE, "not_evaluated", reason=missing[0])
    search = _Search(level)
    trials = [trial for plan in plans for trial in search.trials(plan.standard, plan.cases)]
    if not trials:
        return Limit(ID, TITLE, "not_evaluated", reason="There is no damage case to check.")
    return search.run(trials)


class _Search:
    def __init__(self, level: LevelLoading) -> None:
        self.ship, self.loadings = level.ship, LimitLoadings(level)
        self.loading, self.final = cache(self.loadings.loading), cache(self._final)
        self.swing = cache(self._swing)
        self._cleared: dict[tuple[_Trial, float], bool] = {}
        self.lowest = max(float(self.ship.hull.bounds[0, 2]), 0.0)
        # Past the metacentre she is unstable intact, which no damage limit may be taken to allow.
        self.limit = Limit.at_most(ID, f"{TITLE}: upright GM of zero", level.upright.km_transverse)

    def trials(self, standard: DamageStandard, cases: Sequence[Case]) -> list[_Trial]:
        """Without mirror images, and with the greatest heeling moments first, since one of those usually governs."""
        cases = [case for case in cases if case.enabled]
        cargoes = self.loadings.cargoes()
        loading = self.loading(cargoes[0], self.lowest)
        copies = set(mirror_cases(loading, [case.spaces for case in cases]).values())
        held = {tank.name: tank.contents.mass for tank in loading.tanks}

        def moment(case: Case) -> float:
            spaces = [self.ship.spaces[name] for name in case.spaces]
            return abs(sum((0.75 * s.volume - held.get(s.name, 0.0)) * s.solid.centroid[1] for s in spaces))

        kept = [case for index, case in enumerate(cases) if index not in copies]
        return [
            _Trial(standard, case, replace(cargo, fills=fills))
            for case in sorted(kept, key=moment, reverse=True)
            for fills in self.loadings.fills(case.spaces)
            for cargo in cargoes
        ]

    def run(self, trials: Sequence[_Trial]) -> Limit:
        """The final stages are the cheaper, and nearly always decide, so they bring KG down first."""
        passed: dict[int, float] = {}
        for every_stage in (False, *[True] * (len(trials) + 1)):
            for index, trial in enumerate(trials):
                if (kg := self.limit.max_kg) is None:
                    return self.limit
                if passed.get(index) != kg:
                    if every_stage and len(trials) >= BATCH and (trial, kg) not in self._cleared:
                        self._screen(trials[index : index + BATCH], kg)
                    if failing := self._failing(trial, kg, every_stage):
                        self.limit = envelope([self._limit_of(failing, kg, every_stage), self.limit])
                    elif every_stage:
                        passed[index] = kg
            if all(passed.get(index) == self.limit.max_kg for index in range(len(trials))):
                return self.limit
        return Limit(ID, TITLE, "not_converged", reason="No KG was found at which all the cases pass together.")

    def _screen(self, trials: Sequence[_Trial], kg: float) -> None:
        """Note those whose intermediate stages need not be solved at this KG."""
        survivors = {}
        for trial in trials if self.ship.vessel.damage.intermediate_stages else ():
            assessor, final = self.final(trial, kg)
            self._cleared[trial, kg] = False
            if final.verdict == "pass" and final.position and can_screen(assessor):
                swing = self.swing(trial)
                survivors[trial] = Survivor(assessor, final.position.waterplane, self.loadings.waterplane, swing)
        if survivors:
            for trial, clear in zip(survivors, clear_stages(self.ship, list(survivors.values())), strict=True):
                self._cleared[trial, kg] = clear

    def _swing(self, trial: _Trial) -> float:
        return self.loadings.swing(self.loading(trial.stowage, self.limit.max_kg or 0.0), trial.case.spaces)

    def _final(self, trial: _Trial, kg: float) -> tuple[Assessor, Stage]:
        loading, spaces = self.loading(trial.stowage, kg), trial.case.spaces
        assessor = Assessor(
            self.loadings.running(loading, spaces) if trial.running else loading, trial.standard, spaces
        )
        return assessor, assessor.final(quickly=True)

    def _failing(self, trial: _Trial, kg: float, every_stage: bool) -> _Trial | None:
        """More trim is not always worse, so she is judged again with still liquids wherever that might matter."""
        stages = self._stages(trial, kg, every_stage and not self._cleared.get((trial, kg)))
        if any(stage.verdict != "pass" for stage in stages):
            return trial
        near = [stage for stage in stages if every_stage and self._is_near(trial, stage)]
        still = replace(trial, running=False)
        again = self._stages(still, kg, any(stage.number for stage in near)) if near else []
        return still if any(stage.verdict != "pass" for stage in again) else None

    def _worst(self, trial: _Trial, kg: float, every_stage: bool) -> Stage:
        stages = self._stages(trial, kg, every_stage)
        return worst_stage([stage for stage in stages if stage.verdict != "pass"] or stages)

    def _stages(self, trial: _Trial, kg: float, every_stage: bool) -> list[Stage]:
        assessor, final = self.final(trial, kg)
        return [final, *(assessor.before(final, quickly=True) if every_stage and final.verdict == "pass" else ())]

    def _is_near(self, trial: _Trial, stage: Stage) -> bool:
        """A criterion without a relative margin is a height above the water."""
        assert stage.position is not None
        change = abs(stage.position.waterplane.trim_angle - self.loadings.waterplane.trim_angle)
        swing = change * self.swing(trial)
        return swing > 0 and (
            stage.flooded is not None
            or any(
                own.margin < swing if own.relative_margin is None else own.relative_margin < NARROW
                for own in stage.criteria
                if own.margin is not None
            )
        )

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
