"""Every damage case in every condition, in pieces that can be worked anywhere. Only each one's outcome is kept."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from calc_engine.damage.assessment import Stage, assessor_for, rank, worst_stage
from calc_engine.damage.cases import Case
from calc_engine.damage.plan import DamagePlan, PlannedCondition, RulePlan, damage_plan, has_damage, loading_of
from calc_engine.damage.symmetry import mirror_images
from calc_engine.errors import FloatingStatus, InputError
from calc_engine.processes import Divided
from calc_engine.progress import Progress, counted, unreported
from calc_engine.rules.criterion import Verdict, verdict_of
from calc_engine.rules.damage.standard import DamageStandard
from calc_engine.ship import Ship
from calc_engine.work import Work, each, one, piece

# A batch takes a tenth of a second, unless that would make more than are worth queueing. A job takes several.
CASES_IN_A_BATCH, MOST_BATCHES, BATCHES_A_PART = 50, 400, 4
INCOMPLETE = (
    "Part of the hull belongs to no space, so the cases leave out the damage there. Enter its spaces; one that cannot "
    "flood takes a permeability of 0."
)


@dataclass(frozen=True)
class Outcome:
    """One case in one condition. `heel` is at the final stage; the rest is of the worst stage.

    `stage` is None if that is the final one. `governing` is the criterion with the least `margin`, a share of its
    limit; where the limit is zero, as for an opening's height, a metre counts as one.
    """

    status: FloatingStatus
    verdict: Verdict
    margin: float | None
    governing: str | None
    heel: float | None
    stage: int | None

    @property
    def rank(self) -> tuple[int, float]:
        return rank(self.status, self.verdict, self.margin)


@dataclass(frozen=True)
class ConditionOutcomes:
    """`outcomes` follow the order of the rule's cases, with None for each that is not flooded in this condition."""

    name: str
    verdict: Verdict
    outcomes: list[Outcome | None]
    reason: str = ""


@dataclass(frozen=True)
class RuleOutcomes:
    """`reasons` say what stands between it and a verdict."""

    rule: str
    verdict: Verdict
    conditions: list[ConditionOutcomes]
    reasons: list[str]


@dataclass(frozen=True)
class Entry:
    """One cell of the matrix, with what it belongs to."""

    plan: RulePlan
    condition: PlannedCondition
    case: Case
    outcome: Outcome


@dataclass(frozen=True)
class DamageResult:
    """`rules` and their `conditions` follow the order of those in the `plan`."""

    verdict: Verdict
    plan: DamagePlan
    rules: list[RuleOutcomes]

    def entries(self) -> list[Entry]:
        """The worst first."""
        found = [
            Entry(plan, planned, case, outcome)
            for plan, rule in zip(self.plan.rules, self.rules, strict=True)
            for planned, condition in zip(plan.conditions, rule.conditions, strict=True)
            for case, outcome in zip(plan.cases, condition.outcomes, strict=True)
            if outcome
        ]
        return sorted(found, key=lambda entry: entry.outcome.rank)


@dataclass(frozen=True)
class Batch:
    """Some cases of one rule in one condition. `places` say where each outcome belongs, and where its mirror image.

    The two are the same for a symmetrical case.
    """

    standard: DamageStandard
    condition: PlannedCondition
    spaces: list[list[str]]
    places: list[tuple[int, int | None]]


@dataclass(frozen=True)
class BatchResult:
    """`reasons` are those for which something could not be judged."""

    outcomes: list[Outcome]
    reasons: list[str]


def batches(ship: Ship, plan: DamagePlan) -> list[Batch]:
    size = max(CASES_IN_A_BATCH, sum(len(rule.cases) * len(rule.conditions) for rule in plan.rules) // MOST_BATCHES)
    return [
        batch for rule in plan.rules for planned in rule.conditions for batch in _batches(ship, rule, planned, size)
    ]


def _batches(ship: Ship, rule: RulePlan, planned: PlannedCondition, size: int) -> Iterator[Batch]:
    taken = [index for index, case in enumerate(rule.cases) if planned.takes(case)]
    try:
        mirrors = mirror_images(loading_of(ship, planned)[0], [rule.cases[index].spaces for index in taken])
    except InputError:
        return
    copied = {mirror for n, mirror in mirrors.items() if mirror > n}
    places = [(index, taken[mirrors[n]] if n in mirrors else None) for n, index in enumerate(taken) if n not in copied]
    count = -(-len(places) // size)
    for share in (places[start::count] for start in range(count)):
        yield Batch(rule.standard, planned, [rule.cases[index].spaces for index, _ in share], share)


def flood_batch(ship: Ship, batch: Batch, progress: Progress = unreported) -> BatchResult:
    loading, condition = loading_of(ship, batch.condition)
    outcomes, reasons = [], {}
    cases = list(zip(batch.spaces, batch.places, strict=True))
    for spaces, (place, mirror) in counted(cases, progress, f"Flooding: {batch.condition.name}"):
        assessor = assessor_for(loading, batch.standard, spaces, condition, batch.condition.outflow, mirror == place)
        stages = assessor.stages(quickly=True)
        outcomes.append(outcome_of(stages))
        reasons.update(dict.fromkeys(open_reasons(stages)))
    return BatchResult(outcomes, list(reasons))


def open_reasons(stages: Sequence[Stage]) -> Iterator[str]:
    for stage in stages:
        if stage.status == "not_converged":
            yield stage.reason
        yield from (result.note for result in stage.criteria if result.status == "not_evaluated" and result.note)


def outcome_of(stages: Sequence[Stage]) -> Outcome:
    """`stages` begin with the final one."""
    worst, position = worst_stage(stages), stages[0].position
    return Outcome(
        worst.status,
        verdict_of(stage.verdict for stage in stages),
        None if worst.margin is None else round(worst.margin, 4),
        worst.governing.id if worst.governing else None,
        round(position.heel, 3) + 0.0 if position else None,
        worst.number,
    )


def assemble(ship: Ship, plan: DamagePlan, done: Sequence[tuple[Batch, BatchResult]]) -> DamageResult:
    rules = []
    for rule in plan.rules:
        own = [(batch, result) for batch, result in done if batch.standard.rule == rule.standard.rule]
        conditions = [_condition(ship, rule, planned, own) for planned in rule.conditions]
        reasons = [*rule.standard.missing, *(condition.reason for condition in conditions if condition.reason)]
        if plan.gaps and rule.standard.generates:
            reasons.append(INCOMPLETE)
        if not rule.conditions:
            reasons.append("There is no loading condition to check.")
        if not any(case.enabled for case in rule.cases) and not rule.standard.missing:
            reasons.append("There is no damage case to check.")
        verdict = verdict_of([*(c.verdict for c in conditions), *(["not_evaluated"] if reasons else [])])
        reasons += [reason for _, result in own for reason in result.reasons]
        reasons += [] if rule.standard.rule else [rule.standard.reason]
        rules.append(RuleOutcomes(rule.standard.rule, verdict, conditions, list(dict.fromkeys(reasons))[:10]))
    return DamageResult(verdict_of(rule.verdict for rule in rules), plan, rules)


def _condition(
    ship: Ship, rule: RulePlan, planned: PlannedCondition, done: Sequence[tuple[Batch, BatchResult]]
) -> ConditionOutcomes:
    outcomes: list[Outcome | None] = [None] * len(rule.cases)
    for batch, result in (pair for pair in done if pair[0].condition == planned):
        for (place, mirror), outcome in zip(batch.places, result.outcomes, strict=True):
            outcomes[place] = outcome
            if mirror is not None and mirror != place:
                outcomes[mirror] = replace(outcome, heel=outcome.heel and -outcome.heel)
    if not any(outcomes):
        try:
            loading_of(ship, planned)
        except InputError as error:
            reason = f"'{planned.name}' cannot be made up: {error.problems[0].message}."
            return ConditionOutcomes(planned.name, "not_evaluated", outcomes, reason)
    return ConditionOutcomes(planned.name, verdict_of(outcome.verdict for outcome in outcomes if outcome), outcomes)


@Divided
def calculate_damage(ship: Ship) -> Work[DamageResult | None]:
    """None if no deterministic rule applies and no case is listed."""
    if not has_damage(ship.vessel):
        return None
    plan = yield from one(piece(damage_plan), "Generating the cases", until=0.05)
    work = batches(ship, plan)
    results = yield from each([piece(flood_batch, batch) for batch in work], "Flooding", per_part=BATCHES_A_PART)
    return assemble(ship, plan, list(zip(work, results, strict=True)))
