"""Starting a study, and finding its stored result. The caller has checked the person's role."""

import json
import uuid
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from pydantic import ValidationError

import calc_engine
from calc_engine.errors import InputError
from calc_engine.keys import engine_build, key_of
from calc_engine.model import Snapshot, dump
from calc_engine.model.base import Model
from calc_engine.results import from_json
from stability_site.jobs import services as jobs
from stability_site.jobs.models import Job
from stability_site.reporting.blocks import Block
from stability_site.studies import inputs
from stability_site.studies.models import Calculation, unpack
from stability_site.studies.options import from_data, from_query
from stability_site.studies.staleness import outdated
from stability_site.studies.study import STUDIES, Detail, Study, View, by_slug
from stability_site.vessels.models import Vessel
from stability_site.vessels.storage.snapshots import snapshot_of


@dataclass(frozen=True)
class StudyStatus:
    """Where one study, with these options, stands for the vessel as she is in `snapshot`."""

    vessel: Vessel
    snapshot: Snapshot
    study: Study
    options: Model
    stored: Calculation | None
    current: bool
    job: Job | None
    """The latest attempt at the present inputs, if it has not succeeded."""

    @property
    def verdict(self) -> str | None:
        """Only a current result has one."""
        return self.stored.verdict or None if self.stored and self.current else None

    @property
    def running(self) -> bool:
        return self.job is not None and not self.job.finished

    def shown(self) -> "Shown | None":
        """The stored result with its own ship. None too if a later engine can no longer read it."""
        if self.stored is None:
            return None
        try:
            result = stored_result(self.stored.pk, self.study.slug)
        except (ValidationError, Calculation.DoesNotExist):
            return None
        ship = inputs.ship_of(self.snapshot if self.current else inputs.thaw(self.stored.inputs_id))
        return Shown(self.stored, self.current, result, View(self.study, self.vessel.pk, ship, self.options))


@dataclass(frozen=True)
class Shown:
    """A stored result, or one of its details, ready to be presented."""

    stored: Calculation
    current: bool
    result: Any
    view: View
    detail: Detail | None = None

    def narrowed(self, detail: Detail, parameters: Model) -> "Shown":
        view = replace(self.view, parameters=parameters)
        return replace(self, result=detail.run(self.result, view), view=view, detail=detail)

    @property
    def title(self) -> str:
        if self.detail is None:
            return self.view.study.title
        return self.detail.heading(self.result) if self.detail.heading else self.detail.title

    def blocks(self, *, printed: bool = False) -> Sequence[Block]:
        blocks = (self.detail or self.view.study).present(self.result, replace(self.view, printed=printed))
        return blocks if self.current else outdated(blocks)


def stored_data(calculation_id: uuid.UUID, *, strict: bool = False) -> Any:
    packed: Any = Calculation.objects.values_list("data", flat=True).get(pk=calculation_id)
    return unpack(packed, strict=strict)


@lru_cache(maxsize=6)
def stored_result(calculation_id: uuid.UUID, slug: str) -> Any:
    return from_json(STUDIES[slug].result, stored_data(calculation_id))


def _text(options: Model) -> str:
    return json.dumps(dump(options), sort_keys=True)


def _rows(vessel: Vessel) -> QuerySet[Calculation]:
    return vessel.calculations.select_related("job").defer("data", "job__payload", "job__result")


def default_options(study: Study, snapshot: Snapshot) -> Model:
    return from_data(study.options, study.choices, snapshot.vessel, {})


def status(vessel: Vessel, snapshot: Snapshot, study: Study, options: Model) -> StudyStatus:
    rows = _rows(vessel).filter(study=study.slug, options=_text(options))
    return _status(vessel, snapshot, study, options, rows)


def current_result(vessel: Vessel, snapshot: Snapshot, study: Study, options: Model) -> Any:
    """The stored result if it holds for `snapshot`, and otherwise None. Much cheaper than `status`."""
    rows = Calculation.objects.filter(vessel=vessel.pk, study=study.slug, options=_text(options))
    for pk, key, read, calculated_at in rows.values_list("pk", "key", "read", "calculated_at"):
        if calculated_at and key == key_of(snapshot, read):
            return stored_result(pk, study.slug)
    return None


def statuses(vessel: Vessel, snapshot: Snapshot) -> list[StudyStatus]:
    """Of every study that the vessel is ready for, with its default options, in one query."""
    rows, found = list(_rows(vessel)), []
    for study in sorted(STUDIES.values(), key=lambda study: (study.group != "Results", study.group, study.order)):
        try:
            options = None if study.lacks(snapshot.vessel) else default_options(study, snapshot)
        except InputError:
            continue
        if options is not None:
            own = (row for row in rows if (row.study, row.options) == (study.slug, _text(options)))
            found.append(_status(vessel, snapshot, study, options, own))
    return found


def _status(
    vessel: Vessel, snapshot: Snapshot, study: Study, options: Model, newest_first: Iterable[Calculation]
) -> StudyStatus:
    rows = list(newest_first)
    holding = [row for row in rows if row.key == key_of(snapshot, row.read)]
    stored = next((row for row in (*holding, *rows) if row.calculated_at), None)
    job = holding[0].job if holding and not holding[0].calculated_at else None
    return StudyStatus(vessel, snapshot, study, options, stored, stored in holding, job)


def asked_for(vessel: Vessel, study: Study, query: Mapping[str, Any], detail: str = "") -> Shown | None:
    """The stored result that an address names, or one of its details."""
    snapshot = snapshot_of(vessel)
    shown = status(vessel, snapshot, study, from_query(study.options, study.choices, snapshot.vessel, query)).shown()
    if shown is None or not detail:
        return shown
    kind = by_slug(study.details, detail)
    return shown.narrowed(kind, from_query(kind.parameters, {}, shown.view.ship.vessel, query))


@transaction.atomic
def start(vessel: Vessel, user: User, study: Study, options: Model | None = None) -> Job:
    """The job that calculates the vessel as she is now. One that is under way is joined; an outdated one is stopped."""
    snapshot = snapshot_of(vessel)
    if lacking := study.lacks(snapshot.vessel):
        raise InputError(lacking)
    options = options or default_options(study, snapshot)
    now = status(vessel, snapshot, study, options)
    if now.job and now.running:
        return jobs.promote(now.job)
    for row in _rows(vessel).filter(study=study.slug, options=_text(options), calculated_at=None):
        if row.job and not row.job.finished:
            jobs.cancel(row.job)
    calculation = Calculation(
        vessel=vessel,
        study=study.slug,
        options=_text(options),
        inputs_id=inputs.freeze(vessel, snapshot),
        key=key_of(snapshot, None),  # what it reads is known only when it has ended
        engine_version=calc_engine.__version__,
    )
    calculation.job = job = jobs.submit(
        "study",
        user=user,
        vessel=vessel,
        payload={"calculation": str(calculation.pk), "engine_version": engine_build()},
        title=study.title,
        queue="short" if study.quick else "long",
        page_url=study.url(vessel.pk, options),
    )
    calculation.save(force_insert=True)
    return job


def start_outdated(vessel: Vessel, user: User) -> list[Job]:
    """Start every study that does not start by itself and has no current result."""
    waiting = (now for now in statuses(vessel, snapshot_of(vessel)) if not (now.current or now.study.quick))
    return [start(vessel, user, now.study, now.options) for now in waiting]
