"""The jobs that calculate conditions: the vessel's own, one that was submitted, or a batch."""

import uuid
from collections.abc import Sequence
from typing import Any

from django.utils import timezone

import calc_engine
from calc_engine import model
from calc_engine.calculate import ConditionResult, calculate_condition
from calc_engine.calculate.compliance import flooded_results
from calc_engine.calculate.condition import CONDITIONS_A_PART, calculate_conditions, condition_pieces
from calc_engine.errors import InputError
from calc_engine.model import Snapshot, parse_condition
from calc_engine.results import to_json
from calc_engine.work import Work, attempts
from stability_site.conditions import services
from stability_site.conditions.compliance import Awaiting, DamageStudies
from stability_site.conditions.models import LatestResult, Submission
from stability_site.conditions.summary import summary_of
from stability_site.core.errors import problems_of
from stability_site.jobs.handlers import Outcome, OutputFile, Run
from stability_site.jobs.models import UNFINISHED
from stability_site.studies import downloads, inputs
from stability_site.studies.models import pack, strict_json
from stability_site.studies.workers import Watch, divided_handler
from stability_site.vessels.models import Condition


def _snapshot(payload: Any) -> Snapshot:
    return inputs.thaw(uuid.UUID(payload["inputs"]))


def published(result: dict[str, Any]) -> dict[str, Any]:
    """As `metacentre calc --json` gives a condition: without the points that are only for drawing."""
    kept = {key: value for key, value in result.items() if key != "curve"}
    return kept | {"stages": [published(stage) for stage in result["stages"]]}


def _answer(result: ConditionResult) -> dict[str, Any]:
    return dict(strict_json(published(to_json(result))))


def _provenance(snapshot: Snapshot) -> dict[str, str]:
    return {"engine_version": calc_engine.__version__, "inputs_digest": snapshot.digest}


def _with_damage(
    run: Run, watch: Watch, conditions: Sequence[model.Condition], results: list[ConditionResult]
) -> Work[list[ConditionResult]]:
    """Flooded now if that was asked for, and otherwise joined with whatever is current."""
    if run.payload["damage"]:
        return (yield from flooded_results(watch.ship, conditions, results))
    assert run.job.vessel is not None
    flooded = DamageStudies(run.job.vessel, watch.snapshot, [own for r in results for own in r.instruments]).flooded
    return [flooded.joined_to_other(watch.ship, *pair) for pair in zip(conditions, results, strict=True)]


@divided_handler("condition", _snapshot)
def calculate_one(run: Run, watch: Watch) -> Work[Outcome]:
    snapshot, file = watch.snapshot, None
    ship, condition = inputs.ship_of(snapshot), parse_condition(run.payload["condition"], snapshot.vessel)
    intact = calculate_condition(ship, condition, run.payload["heels"])
    (result,) = yield from _with_damage(run, watch, [condition], [intact])
    if run.payload["pdf"]:
        from stability_site.reporting.booklet import condition_pdf  # slow to import, and only workers print

        run.progress(0.3, "Laying out the pages")
        content = condition_pdf(
            ship.with_vessel(snapshot.vessel.model_copy(update={"conditions": (condition,)})), result
        )
        name = downloads.file_name(snapshot.vessel.name, condition.name, True, "pdf")
        file = OutputFile(name, "application/pdf", content)
    return Outcome(_answer(result) | _provenance(snapshot), file)


@divided_handler("condition_batch", _snapshot, reuse=False)
def calculate_batch(run: Run, watch: Watch) -> Work[Outcome]:
    conditions = [parse_condition(data, watch.snapshot.vessel) for data in run.payload["conditions"]]
    results = yield from calculate_conditions.work(watch.ship, conditions, run.payload["heels"])
    results = yield from _with_damage(run, watch, conditions, results)
    return Outcome({"conditions": list(map(_answer, results))} | _provenance(watch.snapshot))


@divided_handler("conditions", _snapshot, title="Loading conditions")
def calculate_stored(run: Run, watch: Watch) -> Work[Outcome]:
    """One condition that is refused does not stop the rest."""
    conditions = [watch.snapshot.vessel.condition(name) for name in run.payload["outdated"]]
    answers = yield from attempts(condition_pieces(conditions, None), "Loading conditions", per_part=CONDITIONS_A_PART)
    results = {}
    for condition, answer in zip(conditions, answers, strict=True):
        results[condition.name] = latest = LatestResult(
            inputs_id=run.payload["inputs"],
            read=sorted(watch.read),
            key=services.key_of(watch.snapshot, watch.read, condition),
            engine_version=calc_engine.__version__,
            calculated_at=timezone.now(),
        )
        if isinstance(answer, InputError):
            latest.verdict, latest.problems = "not_evaluated", problems_of(answer)
        else:
            latest.verdict, latest.data = answer.verdict, pack(to_json(answer))
            latest.summary = to_json(summary_of(answer))
            latest.awaiting = to_json(Awaiting(answer.instruments, answer.state_names))
    return Outcome({"calculated": len(results)}, save=lambda: _keep(run, results))


def _keep(run: Run, results: dict[str, LatestResult]) -> None:
    vessel = run.job.vessel
    assert vessel is not None
    # The lock keeps a condition from being deleted under its result, and makes two jobs take turns.
    rows = list(Condition.objects.filter(vessel=vessel, name__in=results).order_by("pk").select_for_update(no_key=True))
    for row in rows:
        results[row.name].condition = row
    LatestResult.objects.filter(condition__in=rows).only("pk").delete()
    LatestResult.objects.bulk_create(results[row.name] for row in rows)
    ended = Submission.objects.filter(job__vessel=vessel).exclude(job__state__in=UNFINISHED)
    ended.exclude(inputs=run.payload["inputs"]).delete()
    inputs.prune(vessel)
