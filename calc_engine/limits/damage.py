"""The highest KG at which she survives every damage case, at one draught and trim."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import islice

import numpy as np

from calc_engine.damage.assessment import Assessor, Stage, worst_stage
from calc_engine.damage.cases import Case
from calc_engine.damage.plan import rules_in_service
from calc_engine.damage.symmetry import mirror_cases
from calc_engine.errors import NoEquilibriumError
from calc_engine.limits.damage_loadings import LimitLoadings, Stowage
from calc_engine.limits.flat_parts import doubtful_falls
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
# Trials are screened so many at a time. For fewer in all, the screen's tables would cost more than they save.
BATCH = 40
# A case is clear of every limit with this margin, and with twice the GZ and the area. A metre of freeboard counts as 1.
CLEAR = 0.25
# In metres. With more than this less GM than it was seen at, a case is no longer taken to be clear.
SAME_GM = 0.1
# In metres: the steps in which lower KGs are tried, and how far beyond those that were foreseen.
FALL_STEP, MOST_STEPS = 0.05, 12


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


@dataclass(frozen=True)
class Place:
    draught: float
    trim: float
    water_density: float | None = None


@dataclass(frozen=True)
class Lessons:
    """What was learnt at other places: the cases that were `clear` of every limit, and those that `governed`.

    `gm` is the least at which that was seen.
    """

    clear: tuple[str, ...] = ()
    governed: tuple[str, ...] = ()
    gm: float = 0.0


NO_LESSONS = Lessons()


def damage_limit(ship: Ship, draught: float, trim: float, water_density: float | None = None) -> Limit:
    """Lower KG to the limit of each case that fails, until all pass, in each of their loadings, at one KG."""
    return survey(ship, Place(draught, trim, water_density))[0]


def survey(ship: Ship, place: Place, given: Lessons = NO_LESSONS) -> tuple[Limit, Lessons]:
    level = LevelLoading.at(ship, place.draught, place.trim, place.water_density)
    plans = rules_in_service(ship)
    if missing := [reason for plan in plans for reason in plan.standard.missing]:
        return Limit(ID, TITLE, "not_evaluated", reason=missing[0]), NO_LESSONS
    search = _Search(level)
    cases = {
        f"{plan.standard.rule}: {case.name}": (plan.standard, case)
        for plan in plans
        for case in search.distinct(plan.cases)
    }
    if not cases:
        return Limit(ID, TITLE, "not_evaluated", reason="There is no damage case to check."), NO_LESSONS
    return search.run(dict(sorted(cases.items(), key=lambda entry: entry[0] not in given.governed)), given)


def _title(case: Case) -> str:
    return f"Damage: {case.name}"


def _is_ample(stage: Stage) -> bool:
    return stage.verdict == "pass" and stage.flooded is None and (stage.margin or 0.0) >= CLEAR


class _Search:
    def __init__(self, level: LevelLoading) -> None:
        self.ship, self.km, self.loadings = level.ship, level.upright.km_transverse, LimitLoadings(level)
        self.loading, self.final = cache(self.loadings.loading), cache(self._final)
        self.swing = cache(self._swing)
        self._screening = False
        # Whether the screen found that a trial's intermediate stages need not be solved at a KG.
        self._stages_spared: dict[tuple[_Trial, float], bool] = {}
        self.lowest = max(float(self.ship.hull.bounds[0, 2]), 0.0)
        # Past the metacentre she is unstable intact, which no damage limit may be taken to allow.
        self.limit = Limit.at_most(ID, f"{TITLE}: upright GM of zero", self.km)
        self.cargoes = self.loadings.cargoes()
        # The KG at which a trial last passed at every stage, and those at which it was clear of every limit.
        self.passed: dict[_Trial, float] = {}
        self.clear: set[tuple[_Trial, float]] = set()
        # For those that passed, but might not with a lower G: at what KG, by what falls, and if before the final stage.
        self.flat: dict[_Trial, tuple[float, list[float], bool]] = {}

    def distinct(self, cases: Sequence[Case]) -> list[Case]:
        """Without mirror images, and with the greatest heeling moments first, since one of those usually governs."""
        cases = [case for case in cases if case.enabled]
        loading = self.loading(self.cargoes[0], self.lowest)
        copies = set(mirror_cases(loading, [case.spaces for case in cases]).values())
        held = {tank.name: tank.contents.mass for tank in loading.tanks}

        def moment(case: Case) -> float:
            spaces = [self.ship.spaces[name] for name in case.spaces]
            return abs(sum((0.75 * s.volume - held.get(s.name, 0.0)) * s.solid.centroid[1] for s in spaces))

        return sorted((case for index, case in enumerate(cases) if index not in copies), key=moment, reverse=True)

    def run(self, cases: Mapping[str, tuple[DamageStandard, Case]], given: Lessons) -> tuple[Limit, Lessons]:
        """A case that is `clear` elsewhere is flooded only at the limit. If it is clear there too, that is all."""
        trials, clear = {name: self._trials(*case) for name, case in cases.items()}, set(given.clear)
        self._screening = self.ship.vessel.damage.intermediate_stages > 0 and sum(map(len, trials.values())) >= BATCH
        while True:
            self._lower([trial for name, own in trials.items() if name not in clear for trial in own])
            if (kg := self.limit.max_kg) is None:
                return self.limit, NO_LESSONS
            as_stiff = self.km - kg >= given.gm - SAME_GM
            trusted = {name: own for name, own in trials.items() if name in clear}
            doubtful = set(self._doubtful(trusted, kg) if as_stiff else trusted)
            if not doubtful:
                break
            clear -= doubtful
        found = (name for name, own in trials.items() if all((trial, kg) in self.clear for trial in own))
        governed = (name for name, (_, case) in cases.items() if self.limit.title == _title(case))
        return self.limit, Lessons(tuple(found), tuple(governed), self.km - kg)

    def _trials(self, standard: DamageStandard, case: Case) -> list[_Trial]:
        every_fill = self.loadings.fills(case.spaces)
        return [_Trial(standard, case, replace(cargo, fills=fills)) for fills in every_fill for cargo in self.cargoes]

    def _lower(self, trials: Sequence[_Trial]) -> None:
        """The final stages are the cheaper, and nearly always decide, so they bring KG down first."""
        # A trial may lower the limit with running liquids, with still ones, and from a flat part of its curve.
        for every_stage in (False, *[True] * (3 * len(trials) + 1)):
            for index, trial in enumerate(trials):
                if (kg := self.limit.max_kg) is None:
                    return
                if self.passed.get(trial) != kg:
                    if every_stage:
                        self._screen(trials[index:], kg)
                    if failing := self._failing(trial, kg, every_stage):
                        self.limit = envelope([self._limit_at(failing, self._heights(kg), every_stage), self.limit])
                    elif every_stage:
                        self.passed[trial] = kg
            if all(self.passed.get(trial) == self.limit.max_kg for trial in trials) and not self._look_below():
                return
        self.limit = Limit(ID, TITLE, "not_converged", reason="No KG was found at which all the cases pass together.")

    def _look_below(self) -> bool:
        """True if a lower KG is found to fail. Slack tanks may carry her past a flat part, so she is tried without."""
        top = self.limit.max_kg
        while self.flat and (kg := self.limit.max_kg) is not None and kg == top:
            trial, (at, falls, every_stage) = self.flat.popitem()
            if at == kg and (lowest := max(kg - max(falls) - FALL_STEP, self.lowest)) < kg:
                even = np.linspace(lowest, kg, 2 + min(int((kg - lowest) / FALL_STEP), MOST_STEPS)).tolist()
                heights = sorted({*even, *(kg - fall for fall in falls if kg - fall > lowest)})
                bare = [replace(trial, stowage=replace(trial.stowage, slack=False))] if self.loadings.slack else []
                for own in (trial, *bare):
                    fails_lower = self._worst(own, lowest, every_stage).verdict != "pass"
                    tried = sorted({*heights, *(self._heights(lowest) if fails_lower else ())})
                    self.limit = envelope([self.limit, self._limit_at(own, tried, every_stage)])
        return self.limit.max_kg != top

    def _doubtful(self, cases: Mapping[str, Sequence[_Trial]], kg: float) -> Iterator[str]:
        """Those not clear at the final stage, or failing before it, with the most cargo and any of their fillings."""
        most = self.cargoes[-1].cargo
        laden = [(name, trial) for name, own in cases.items() for trial in own if trial.stowage.cargo == most]
        trials = [trial for _, trial in laden]
        for index, (name, trial) in enumerate(laden):
            self._screen(trials[index:], kg)
            final = self.final(trial, kg)[1]
            if not _is_ample(final) or self._is_near(trial, final) or self._failing(trial, kg, True):
                yield name

    def _screen(self, trials: Sequence[_Trial], kg: float) -> None:
        """Unless it is known for the first, note for a batch whether their intermediate stages need be solved."""
        if not self._screening or (trials[0], kg) in self._stages_spared:
            return
        survivors = {}
        for trial in islice((trial for trial in trials if (trial, kg) not in self._stages_spared), BATCH):
            assessor, final = self.final(trial, kg)
            self._stages_spared[trial, kg] = False
            if final.verdict == "pass" and final.position and can_screen(assessor):
                swing = self.swing(trial)
                survivors[trial] = Survivor(assessor, final.position.waterplane, self.loadings.waterplane, swing)
        if survivors:
            for trial, clear in zip(survivors, clear_stages(self.ship, list(survivors.values())), strict=True):
                self._stages_spared[trial, kg] = clear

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
        stages = self._stages(trial, kg, every_stage and not self._stages_spared.get((trial, kg)))
        if any(stage.verdict != "pass" for stage in stages):
            return trial
        near = [stage for stage in stages if every_stage and self._is_near(trial, stage)]
        if every_stage and (falls := {own.number: found for own in stages if (found := doubtful_falls(own))}):
            self.flat[trial] = kg, [fall for found in falls.values() for fall in found], any(falls)
        if every_stage and not near and all(map(_is_ample, stages)):
            self.clear.add((trial, kg))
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

    def _heights(self, below: float) -> list[float]:
        span = below - min(self.lowest, below - 1.0)
        return [below - share * span for share in (1.0, 0.4, 0.1, 0.0)]

    def _limit_at(self, trial: _Trial, heights: Sequence[float], every_stage: bool) -> Limit:
        def judge(kg: float) -> CriterionResult:
            stage = self._worst(trial, kg, every_stage)
            if stage.governing is None:
                raise NoEquilibriumError(stage.status, stage.reason)
            if stage.verdict == "not_evaluated":
                return next(result for result in stage.criteria if result.status == "not_evaluated")
            return replace(stage.governing, margin=math.tanh(stage.margin or 0.0))

        return find_limit(ID, _title(trial.case), judge, heights)
