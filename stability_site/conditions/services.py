"""Calculating conditions as jobs, and finding their stored results. The caller has checked the person's role."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.urls import reverse
from pydantic import ValidationError

from calc_engine import keys, model
from calc_engine.calculate import ConditionResult
from calc_engine.calculate.checks import check_condition
from calc_engine.calculate.condition import CONDITIONS_A_PART
from calc_engine.errors import InputError, Problem
from calc_engine.model import Snapshot
from calc_engine.results import from_json
from calc_engine.rules.compliance import Instrument, compliance_of
from calc_engine.ship import Ship
from stability_site.conditions.compliance import Awaiting, DamageStudies
from stability_site.conditions.models import LatestResult, Submission
from stability_site.jobs import services as jobs
from stability_site.jobs.handlers import Queue
from stability_site.jobs.models import Job
from stability_site.studies import inputs
from stability_site.studies.models import unpack
from stability_site.vessels import services as vessels
from stability_site.vessels.editing.changes import version_of
from stability_site.vessels.models import Condition, Vessel
from stability_site.vessels.storage.snapshots import snapshot_of

MOST_IN_A_BATCH = 500


def lacks(vessel: model.Vessel) -> str:
    """Why no condition can be calculated yet; empty if they can."""
    missing = [name for name, part in (("hull", vessel.hull), ("lightship", vessel.lightship)) if part is None]
    return f"The vessel has no {' and no '.join(missing)} yet." if missing else ""


def key_of(snapshot: Snapshot, read: Iterable[str] | None, condition: model.Condition) -> str:
    return keys.key_of(snapshot, read, version_of(condition))


@dataclass(frozen=True)
class StoredCondition:
    """A stored condition, and its latest result if it has one. Only a current result is `awaiting` anything."""

    row: Condition
    condition: model.Condition
    stored: LatestResult | None
    current: bool
    awaiting: Awaiting | None
    studies: DamageStudies

    @cached_property
    def instruments(self) -> list[Instrument]:
        waits = self.awaiting
        return self.studies.flooded.instruments(waits.instruments, waits.states) if waits else []

    @property
    def compliance(self) -> str | None:
        return compliance_of(self.instruments) if self.current else None

    @property
    def verdict(self) -> str | None:
        """Only a current result has one."""
        return self.stored.verdict if self.stored and self.current else None

    def result(self) -> ConditionResult | None:
        """None too if the condition was refused, or a later engine can no longer read the result."""
        if self.stored is None or self.stored.data is None:
            return None
        try:
            result = from_json(ConditionResult, unpack(self.stored.data))
        except ValidationError:
            return None
        return self.studies.flooded.joined(result) if self.current else result

    def ship(self, snapshot: Snapshot) -> Ship:
        """The one that the result belongs to."""
        return inputs.ship_of(inputs.thaw(self.stored.inputs_id) if self.stored and not self.current else snapshot)


def stored_conditions(
    vessel: Vessel, snapshot: Snapshot, ids: Collection[int] | None = None, *, with_data: bool = False
) -> list[StoredCondition]:
    """In the vessel's order, in one query."""
    rows = vessel.conditions.select_related("latest")
    rows = rows if with_data else rows.defer("latest__data")
    conditions = {condition.name: condition for condition in snapshot.vessel.conditions}
    found, studies = [], DamageStudies(vessel, snapshot)
    for row in rows if ids is None else rows.filter(pk__in=ids):
        if condition := conditions.get(row.name):
            stored = getattr(row, "latest", None)
            current = bool(stored and stored.key == key_of(snapshot, stored.read, condition))
            awaiting = from_json(Awaiting, stored.awaiting) if stored and current and stored.awaiting else None
            studies.wanted += awaiting.instruments if awaiting else []
            found.append(StoredCondition(row, condition, stored, current, awaiting, studies))
    return found


@transaction.atomic
def _submit(
    kind: str, vessel: Vessel, user: User, snapshot: Snapshot, payload: dict[str, Any], count: int = 1, **more: Any
) -> Job:
    if lacking := lacks(snapshot.vessel):
        raise InputError(lacking)
    frozen = inputs.freeze(vessel, snapshot)
    payload = {"inputs": str(frozen), "engine_version": keys.engine_build(), **payload}
    queue: Queue = "short" if count <= CONDITIONS_A_PART and not payload.get("damage") else "long"
    job = jobs.submit(kind, user=user, vessel=vessel, payload=payload, queue=queue, **more)
    Submission.objects.create(job=job, inputs_id=frozen)
    return job


def latest_refresh(vessel: Vessel, snapshot: Snapshot) -> Job | None:
    """The job that was last asked to bring the results up to these inputs, unless it has succeeded."""
    asked = Submission.objects.filter(inputs=inputs.frozen_id(vessel, snapshot), job__kind="conditions")
    latest = asked.select_related("job").order_by("-job__created_at").first()
    return latest.job if latest and not latest.job.succeeded else None


def refresh(vessel: Vessel, user: User) -> Job:
    """Calculate every stored condition that has no current result. A job that is already doing so is joined."""
    snapshot = snapshot_of(vessel)
    if (job := latest_refresh(vessel, snapshot)) and not job.finished:
        return job
    outdated = [now.row.name for now in stored_conditions(vessel, snapshot) if not now.current]
    page = reverse("conditions:list", args=[vessel.pk])
    return _submit("conditions", vessel, user, snapshot, {"outdated": outdated}, len(outdated), page_url=page)


def checked(snapshot: Snapshot, data: Any) -> model.Condition:
    """Raises InputError, with paths relative to the condition, for whatever would stop its calculation."""
    condition = model.parse_condition(data, snapshot.vessel)
    ship = inputs.ship_of(snapshot)
    with vessels.relative_to(f"conditions[{condition.name}]"):
        check_condition(ship, condition)
    return condition


def submit(
    vessel: Vessel, user: User, data: Any, heels: Sequence[float] | None = None, pdf: bool = False, damage: bool = False
) -> Job:
    """Calculate one condition, which need not be one of the vessel's own."""
    snapshot = snapshot_of(vessel)
    condition = checked(snapshot, data)
    payload = {"condition": model.dump(condition), "heels": heels, "pdf": pdf, "damage": damage}
    return _submit("condition", vessel, user, snapshot, payload, title=f"Condition {condition.name}")


def submit_batch(
    vessel: Vessel, user: User, entries: Any, heels: Sequence[float] | None = None, damage: bool = False
) -> Job:
    """All of them or none: a fault in any is reported by its place, counted from 1."""
    if not isinstance(entries, list) or not 0 < len(entries) <= MOST_IN_A_BATCH:
        raise InputError(f"must be a list of 1 to {MOST_IN_A_BATCH} conditions", "conditions")
    snapshot = snapshot_of(vessel)
    inputs.ship_of(snapshot)  # a fault in the ship is reported once, not for each condition
    conditions, problems = [], list[Problem]()
    for place, data in enumerate(entries, 1):
        try:
            conditions.append(model.dump(checked(snapshot, data)))
        except InputError as error:
            problems += error.within(f"conditions[{place}]").problems
        if len(problems) >= model.parsing.MOST_PROBLEMS:
            break
    if problems:
        raise InputError.of(problems[: model.parsing.MOST_PROBLEMS])
    payload, count = {"conditions": conditions, "heels": heels, "damage": damage}, len(conditions)
    return _submit("condition_batch", vessel, user, snapshot, payload, count, title=f"Batch of {count} conditions")


def unused_name(vessel: model.Vessel, wanted: str) -> str:
    taken = {condition.name for condition in vessel.conditions}
    names = (wanted[:120], *(f"{wanted[:112]} ({number})" for number in range(2, len(taken) + 2)))
    return next(name for name in names if name not in taken)


def add_copy(vessel: Vessel, user: User, condition: model.Condition) -> Condition:
    """Under its own name if that is free, and otherwise a numbered one."""
    name = unused_name(snapshot_of(vessel).vessel, condition.name)
    return vessels.add_part(vessel, user, "conditions", condition.model_copy(update={"name": name}))[0]
