"""A booklet's results: those that are stored where they still hold, with the slow rest spread over the workers."""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from pydantic import ValidationError

from calc_engine.calculate.damage_report import with_worst_cases
from calc_engine.errors import InputError
from calc_engine.model import Snapshot
from calc_engine.progress import Progress
from calc_engine.results import from_json, to_json
from calc_engine.ship import Ship
from stability_site.booklets import kept_files
from stability_site.booklets.models import Booklet, FileKind
from stability_site.conditions.services import current_results
from stability_site.jobs.handlers import Run, Split
from stability_site.reporting.booklet import BookletResults, calculate_booklet, with_one_method
from stability_site.reporting.booklet.results import presented_method
from stability_site.studies import inputs
from stability_site.studies.services import current_result
from stability_site.studies.study import STUDIES, Gathered, Parts, Study
from stability_site.vessels.models import Vessel

# The share of a job's progress bar that has gone when the slow parts are done, and when everything is calculated.
SPREAD, CALCULATED = 0.55, 0.65


@dataclass(frozen=True)
class Slow:
    """A part of the booklet that a study calculates. `into_part` adds to its result, and `from_part` undoes that."""

    slug: str
    into_part: Callable[[Ship, Any], Any] = lambda ship, result: result
    from_part: Callable[[Any], Any] = lambda data: data

    @property
    def study(self) -> Study:
        return STUDIES[self.slug]


SLOW = {
    "damage": Slow("damage", with_worst_cases, lambda data: data["result"]),
    "subdivision": Slow("subdivision"),
    "limits": Slow("limiting-kg"),
}
QUICK = {"tanks": "tank-tables", "hydrostatics": "hydrostatics", "cross_curves": "cross-curves"}


def ship_of(snapshot: Snapshot) -> Ship:
    return with_one_method(inputs.ship_of(snapshot))


def between(progress: Progress, start: float, end: float) -> Progress:
    return lambda share, message="": progress(start + (end - start) * share, message)  # type: ignore[misc]


def part_keys(snapshot: Snapshot) -> dict[str, str]:
    method = presented_method(snapshot.vessel)
    return {name: inputs.key_of(snapshot, slow.study.ignores, method) for name, slow in SLOW.items()}


def _from_last_booklet(vessel: Vessel, snapshot: Snapshot) -> dict[str, Any]:
    last = Booklet.objects.filter(vessel=vessel).last()
    names = [name for name, key in part_keys(snapshot).items() if last and last.part_keys.get(name) == key]
    stored = last.files.filter(kind=FileKind.RESULTS).first() if last and names else None
    parts = json.loads(bytes(stored.content)) if stored else {}
    try:
        return {n: from_json(SLOW[n].study.result, SLOW[n].from_part(parts[n])) for n in names if parts.get(n)}
    except ValidationError:
        return {}


def stored_results(vessel: Vessel, snapshot: Snapshot) -> dict[str, Any]:
    """Those that belong to these very inputs, by the names of the booklet's parts."""
    found = _from_last_booklet(vessel, snapshot)
    # Studies use each condition's own free-surface method, which a booklet may have to replace.
    if ship_of(snapshot) is inputs.ship_of(snapshot):
        slugs = QUICK | {name: slow.slug for name, slow in SLOW.items() if name not in found}
        found |= {name: current_result(vessel, slug, snapshot) for name, slug in slugs.items()}
        found["conditions"] = current_results(vessel, snapshot)
    return {name: result for name, result in found.items() if result is not None}


def _step(run: Run, ship: Ship, study: Study, state: Mapping[str, Any] | None) -> Any:
    """The study's result or its next parts. None if it is refused: `calculate_booklet` will then record why."""
    progress = between(run.progress, run.job.progress, run.job.progress)
    try:
        if state is None:
            return study.run(ship, study.options(), progress)
        answers = [[json.loads(text) for text in run.part_results[start:end]] for start, end in state["rounds"]]
        if any(answer is None for answer in answers[-1]):
            return None
        assert study.merge is not None
        gathered = Gathered([[answer["result"] for answer in one_round] for one_round in answers], state["carry"])
        return study.merge(ship, study.options(), gathered, progress)
    except InputError:
        return None


def calculate(run: Run, snapshot: Snapshot, part_kind: str, known: Mapping[str, Any]) -> BookletResults | Split:
    """Call it in every round of the job, until it gives results. Jobs of `part_kind` must call `calculate_part`."""
    ship, found = ship_of(snapshot), dict(known)
    if run.round:
        under_way, done, count = json.loads(run.carried)
    else:
        under_way = {name: None for name, slow in SLOW.items() if not (name in known or slow.study.lacks(ship.vessel))}
        if ship.vessel.subdivision:
            # The study of limits would flood every case of the index again, where `calculate_booklet` reuses it.
            under_way.pop("limits", None)
        done, count = {}, 0
    payloads, going_on, messages, until = list[Any](), {}, [], 1.0
    for name, state in under_way.items():
        study = SLOW[name].study
        step = _step(run, ship, study, state)
        if isinstance(step, Parts):
            start = count + len(payloads)
            payloads += [{"study": study.slug, "part": json.dumps(payload)} for payload in step.payloads]
            rounds = [*(state["rounds"] if state else ()), (start, count + len(payloads))]
            going_on[name] = {"rounds": rounds, "carry": step.carry}
            messages.append(study.title)
            until = min(until, step.until)
        elif step is not None:
            done[name] = to_json(step, study.result)
    if going_on:
        carried = kept_files.as_text([going_on, done, count + len(payloads)])
        return Split(part_kind, payloads, carried, ", ".join(messages), SPREAD * until)
    found |= {name: from_json(SLOW[name].study.result, data) for name, data in done.items()}
    found |= {name: slow.into_part(ship, found[name]) for name, slow in SLOW.items() if name in found}
    return calculate_booklet(ship, between(run.progress, run.job.progress, CALCULATED), found)


def calculate_part(run: Run, snapshot: Snapshot) -> str:
    study, payload = STUDIES[run.payload["study"]], json.loads(run.payload["part"])
    assert study.run_part is not None
    try:
        return json.dumps({"result": study.run_part(ship_of(snapshot), study.options(), payload, run.progress)})
    except InputError:
        return json.dumps(None)
