"""Judge one damage case in one loading, stage by stage. A ship that is lost is a result like any other."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import cast

from calc_engine.damage.flooding import Flooding
from calc_engine.errors import FloatingStatus, NoEquilibriumError
from calc_engine.model import Condition
from calc_engine.model.damage import Outflow
from calc_engine.rules.criterion import CriterionResult, Verdict, severity, verdict_of
from calc_engine.rules.damage import instruments as rules
from calc_engine.rules.damage.standard import DamageStandard
from calc_engine.rules.pitch import damaged_pitch_failures
from calc_engine.statics.floating import Floating, Position
from calc_engine.statics.loading import Loading
from calc_engine.statics.quick_look import Sketch
from calc_engine.statics.residual import Flooded, Openings, Rest

NO_TOPSIDES = "The hull's file stops at the waterline. Import the hull up to the deck."


@dataclass(frozen=True)
class Stage:
    """`number` counts the intermediate stages from 1, and is None for the final one.

    `position` is where she rests. `flooded` has the converged curve, unless a quick look was enough or she cannot
    float even when held upright.
    """

    number: int | None
    share: float
    status: FloatingStatus
    criteria: list[CriterionResult]
    position: Position | None = None
    flooded: Flooded | None = None
    reason: str = ""
    rest: Rest | None = None

    @property
    def verdict(self) -> Verdict:
        if self.status in ("sinks", "capsizes"):
            return "fail"
        return verdict_of(criterion.status for criterion in self.criteria)

    @property
    def governing(self) -> CriterionResult | None:
        """The criterion with the least margin, of those that have one."""
        return min((result for result in self.criteria if result.margin is not None), key=severity, default=None)

    @property
    def margin(self) -> float | None:
        """As a share of the limit. Where the limit is zero, as for an opening's height, a metre counts as one."""
        return None if (governing := self.governing) is None else severity(governing)[1]


class Assessor:
    """One case in one loading under one rule. `condition` gives the windage of any deck cargo.

    With `liquid_stays`, only her weight and its centre are taken from the loading, and tanks flood as if empty.
    `symmetrical` says that the case is its own mirror image, in a ship and a loading that are too.
    """

    def __init__(
        self,
        loading: Loading,
        standard: DamageStandard,
        spaces: Sequence[str],
        condition: Condition | None = None,
        liquid_stays: bool = False,
        symmetrical: bool = False,
    ) -> None:
        self.ship, self.standard, self.condition, self.liquid_stays = loading.ship, standard, condition, liquid_stays
        if liquid_stays:
            loading = replace(loading, weights=(loading.total,), tanks=())
        permeabilities = {name: standard.permeability(self.ship.spaces[name].space) for name in spaces}
        self.flooding = Flooding(loading, permeabilities, self.ship.vessel.damage.reference_displacement == "intact")
        self._openings = Openings(self.ship, permeabilities)
        self._symmetrical = symmetrical
        self._last: Sketch | None = None

    def final(self, quickly: bool = False) -> Stage:
        """With `quickly`, the curve is converged only if a quick look leaves any doubt."""
        return self._judged(lambda: self.flooding.final_system, None, 1.0, quickly)

    def before(self, final: Stage, quickly: bool = False) -> Iterator[Stage]:
        """The intermediate stages, if she comes to rest in the final one."""
        count = self.ship.vessel.damage.intermediate_stages
        if final.position and self.standard.has_stages and count:
            volumes = self.flooding.volumes_below(final.position.waterplane)
            for number in range(1, count + 1):
                share = number / (count + 1)
                yield self._judged(partial(self.flooding.stage_system, share, volumes), number, share, quickly)

    def stages(self, quickly: bool = False) -> list[Stage]:
        """The final stage first."""
        final = self.final(quickly)
        return [final, *self.before(final, quickly)]

    def _judged(self, system: Callable[[], Floating], number: int | None, share: float, quickly: bool) -> Stage:
        stage = self._solved(system, number, share, quickly)
        if self.liquid_stays:
            return replace(stage, criteria=[replace(result, unconfirmed=True) for result in stage.criteria])
        return stage

    def _sketch(self, floating: Floating, final: bool) -> Sketch:
        self._last = Sketch(floating, self._symmetrical, None if final else self._last)
        return self._last

    def _solved(self, system: Callable[[], Floating], number: int | None, share: float, quickly: bool) -> Stage:
        rule, final, flooded = self.standard.rule, number is None, None
        try:
            if self.ship.wetted_only:
                raise NoEquilibriumError("not_converged", NO_TOPSIDES)
            floating = system()
            if quickly and (ample := rules.judge_quickly(rule, self._sketch(floating, final), self._openings, final)):
                criteria = [*ample.criteria, *damaged_pitch_failures(floating, ample.rest.position)]
                return Stage(number, share, "afloat", criteria, ample.rest.position, rest=ample.rest)
            flooded = Flooded(self.ship, floating, self.flooding.permeabilities)
            position = flooded.sides[0].position
            criteria = [*rules.judge(rule, flooded, self.condition, final), *damaged_pitch_failures(floating, position)]
            return Stage(number, share, "afloat", criteria, position, flooded, rest=flooded.sides[0])
        except NoEquilibriumError as error:
            lost = error.status != "not_converged"
            criteria = [c.without_value("fail" if lost else "not_evaluated", "") for c in rules.criteria(rule)]
            return Stage(number, share, cast(FloatingStatus, error.status), criteria, None, flooded, error.reason)


def assessor_for(
    loading: Loading,
    standard: DamageStandard,
    spaces: Sequence[str],
    condition: Condition | None,
    outflow: Outflow,
    symmetrical: bool = False,
) -> Assessor:
    """Under the reading of `outflow` that is to be judged. With no liquid to lose, she is flooded as she is."""
    reading = partial(Assessor, loading, standard, spaces, condition, symmetrical=symmetrical)
    if outflow == "runs_out" or not any(tank.contents.mass for tank in loading.tanks if tank.name in spaces):
        return reading()
    if outflow == "stays_aboard":
        return reading(liquid_stays=True)
    return min(reading(), reading(liquid_stays=True), key=_standing)


def _standing(assessor: Assessor) -> tuple[int, tuple[int, float]]:
    stages = assessor.stages(quickly=True)
    worst, verdict = worst_stage(stages), verdict_of(stage.verdict for stage in stages)
    return ("fail", "not_evaluated", "pass").index(verdict), rank(worst.status, worst.verdict, worst.margin)


def rank(status: str, verdict: str, margin: float | None) -> tuple[int, float]:
    """Sorts the worst first: a ship that is lost, failures, what could not be found, and then by margin."""
    if status in ("sinks", "capsizes"):
        return 0, 0.0
    if margin is None:
        return 2, 0.0
    return 1 if verdict == "fail" else 3, margin


def worst_stage(found: Sequence[Stage]) -> Stage:
    return min(found, key=lambda stage: rank(stage.status, stage.verdict, stage.margin))
