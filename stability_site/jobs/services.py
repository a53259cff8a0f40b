"""Submitting, ending and waiting for jobs."""

import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any
from uuid import UUID

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Q, QuerySet
from django.db.models.functions import Now

from stability_site.celery import BACKGROUND
from stability_site.core.errors import Conflict
from stability_site.jobs import messages
from stability_site.jobs.handlers import HANDLERS, Queue
from stability_site.jobs.models import UNFINISHED, IdempotencyKey, Job, JobInput, State, Turn
from stability_site.vessels.models import Vessel

_unasked = ContextVar("unasked", default=False)


@contextmanager
def in_background() -> Iterator[None]:
    """Nobody is waiting for the jobs that are submitted within this, so they give way to every other."""
    token = _unasked.set(True)
    try:
        yield
    finally:
        _unasked.reset(token)


@transaction.atomic
def submit(
    kind: str,
    *,
    user: User,
    vessel: Vessel | None = None,
    payload: Any = None,
    title: str = "",
    queue: Queue | None = None,
    page_url: str = "",
    files: Mapping[str, bytes] | None = None,
) -> Job:
    """Accept a job. Workers hear of it once the surrounding transaction has committed."""
    registered = HANDLERS[kind]
    job = Job.objects.create(
        kind=kind,
        title=title or registered.title,
        queue=BACKGROUND if _unasked.get() else queue or registered.queue,
        user=user,
        vessel=vessel,
        payload={} if payload is None else payload,
        page_url=page_url,
        touched_at=Now(),
    )
    for name, content in (files or {}).items():
        job.inputs.create(name=name, content=content)
    messages.send_after_commit([job])
    return job


def promote(job: Job) -> Job:
    """Someone is waiting for the job now. What a background worker has in hand of it is started again by another."""
    if job.queue != BACKGROUND or job.finished or _unasked.get():
        return job
    with transaction.atomic():
        lock_whole(job)
        rows = Job.objects.filter(Q(pk=job.pk) | Q(parent=job), queue=BACKGROUND)
        due = rows.filter(turn__in=(Turn.QUEUE, Turn.WORKER))
        sent = list(due.order_by("position").values_list("pk", flat=True))
        due.update(queue="long", turn=Turn.QUEUE, touched_at=Now())
        rows.update(queue="long")
        messages.send_after_commit([Job(pk=pk, queue="long") for pk in sent])
    job.queue = "long"
    return job


@transaction.atomic
def submit_once(user: User, key: str, request_digest: str, start: Callable[[], Job]) -> Job:
    """Call `start` only the first time that this person uses `key`."""
    # A simultaneous repeat waits on the unique constraint until this transaction ends, and then finds the job.
    used, is_new = IdempotencyKey.objects.get_or_create(user=user, key=key, defaults={"request_digest": request_digest})
    if used.request_digest != request_digest:
        raise Conflict("This Idempotency-Key has already been used for a different request.")
    if is_new or used.job is None:
        used.job = start()
        used.save()
    return used.job


def lock_whole(job: Job) -> UUID:
    """Lock the row of the job, or of the job that it is part of. Taking this lock first rules out deadlock."""
    whole_id = job.parent_id or job.pk
    list(Job.objects.filter(pk=whole_id).select_for_update().values_list("pk"))
    return whole_id


def end(row: QuerySet[Job], state: State, **changes: Any) -> bool:
    """End the job, unless something else has ended it first."""
    unfinished = row.filter(state__in=UNFINISHED)
    return bool(unfinished.update(state=state, turn=Turn.NOBODY, finished_at=Now(), **changes))


@transaction.atomic
def abandon(job: Job, row: QuerySet[Job], state: State, **changes: Any) -> bool:
    """End a job without a result if `row` still matches it. A whole cannot outlive a part, nor a part its whole."""
    whole_id = lock_whole(job)
    if not end(row, state, **changes):
        return False
    end(Job.objects.filter(pk=whole_id), state, **changes)
    Job.objects.filter(parent=whole_id).only("pk").delete()
    JobInput.objects.filter(job=whole_id).delete()
    return True


def cancel(job: Job) -> bool:
    """Cancel the job unless it has ended. A worker that is on it stops at its next report of progress."""
    cancelled = abandon(job, Job.objects.filter(pk=job.pk), State.CANCELLED, message="")
    job.refresh_from_db()
    return cancelled


def wait(job: Job, seconds: float) -> Job:
    """The job, once it has ended or the time is up. Call this outside any transaction."""
    if seconds:
        promote(job)
    deadline = time.monotonic() + seconds
    pause = 0.01
    while time.monotonic() < deadline and Job.objects.filter(pk=job.pk, state__in=UNFINISHED).exists():
        time.sleep(pause)
        pause = min(pause * 1.3, 0.25)
    return Job.objects.filter(pk=job.pk).first() or job
