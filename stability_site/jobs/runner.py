"""Running one job: claim it, call its handler, and record the end if the claim still holds."""

import logging
import os
import socket
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from uuid import UUID

from celery.exceptions import SoftTimeLimitExceeded
from django.conf import settings
from django.db import DatabaseError, InterfaceError, OperationalError, connection, transaction
from django.db.models import F
from django.db.models.functions import Coalesce, Greatest, Now

from calc_engine.errors import InputError, NoEquilibriumError
from calc_engine.progress import cancellable
from stability_site.celery import BACKGROUND, TIME_LIMITS
from stability_site.core.errors import ProblemData, problems_of
from stability_site.jobs import messages
from stability_site.jobs.handlers import HANDLERS, Interrupted, Outcome, Run, Split
from stability_site.jobs.models import Job, JobFile, State, Turn
from stability_site.jobs.services import abandon, end, lock_whole

logger = logging.getLogger(__name__)

# Taken at import, so that the processes forked from one command share it.
WORKER_NAME = f"{socket.gethostname()}:{os.getpid()}"
# Seconds for which a background worker stands aside before it looks again.
STANDING_ASIDE = 0.5


def next_in_turn(job_id: UUID | str) -> UUID | str:
    """The job to run for a message. A part lets a waiting whole go first, so a PDF need not wait for a damage run."""
    waiting = Job.objects.filter(turn=Turn.QUEUE).only("queue")
    part = waiting.filter(pk=job_id, parent__isnull=False).first()
    whole = part and waiting.filter(queue=part.queue, parent=None).order_by("created_at").first()
    if not part or not whole:
        return job_id
    messages.send_after_commit([part])
    return whole.pk


def next_in_background(job_id: UUID | str) -> UUID | None:
    """The job to run for a background message: none while anyone is waiting for another, and else the oldest's turn."""
    waiting = Job.objects.filter(turn=Turn.QUEUE, queue=BACKGROUND).only("queue")
    named = waiting.filter(pk=job_id).first()
    if named is None:
        return None
    if Job.objects.filter(turn__in=(Turn.QUEUE, Turn.WORKER)).exclude(queue=BACKGROUND).exists():
        time.sleep(STANDING_ASIDE)
        oldest = None
    else:
        oldest = waiting.order_by(Coalesce("parent__created_at", "created_at"), "position").first()
    if oldest != named:
        messages.send_after_commit([named])
    return oldest.pk if oldest else None


@transaction.atomic
def claim(job_id: UUID | str, queue: str = "") -> Run | None:
    """Take the job if it is waiting, in `queue` if one is named. A message that is delivered twice finds it taken."""
    waiting = Job.objects.filter(pk=job_id, turn=Turn.QUEUE)
    taken = (waiting.filter(queue=queue) if queue else waiting).update(
        turn=Turn.WORKER,
        state=State.RUNNING,
        claims=F("claims") + 1,
        worker=WORKER_NAME,
        touched_at=Now(),
        started_at=Coalesce("started_at", Now()),
    )
    return Run(Job.objects.get(pk=job_id)) if taken else None


@contextmanager
def _heartbeat(claimed: Run) -> Iterator[None]:
    """Keep renewing the lease, however long the handler goes without reporting progress."""
    stopped = threading.Event()

    def beat() -> None:
        while not stopped.wait(settings.JOB_LEASE_SECONDS / 5):
            try:
                claimed.row.update(touched_at=Now())
            except (DatabaseError, InterfaceError) as error:
                logger.warning("The lease on job %s could not be renewed: %s", claimed.job.pk, error)
            finally:
                connection.close()

    thread = threading.Thread(target=beat, daemon=True)
    thread.start()
    try:
        yield
    finally:
        stopped.set()
        thread.join()


def _count_part(whole_id: UUID) -> None:
    """Note that a part has succeeded. The last of a round puts the whole back in the queue."""
    whole = Job.objects.filter(pk=whole_id, turn=Turn.PARTS)
    whole.update(parts_left=F("parts_left") - 1, progress=F("progress") + F("progress_per_part"))
    if whole.filter(parts_left=0).update(turn=Turn.QUEUE, touched_at=Now()):
        messages.send_after_commit([Job.objects.only("queue").get(pk=whole_id)])


@transaction.atomic
def succeed(claimed: Run, outcome: Outcome) -> None:
    job, file = claimed.job, outcome.file
    lock_whole(job)
    if not end(claimed.row, State.SUCCEEDED, result=outcome.result, has_file=file is not None, progress=1, message=""):
        return
    if file is not None:
        JobFile.objects.create(job=job, name=file.name, content_type=file.content_type, content=file.content)
    if outcome.save is not None:
        outcome.save()
    if job.parent_id is not None:
        _count_part(job.parent_id)
        return
    job.inputs.all().delete()
    if job.round:
        job.parts.only("pk").delete()


@transaction.atomic
def _divide(claimed: Run, split: Split) -> None:
    job, count = claimed.job, len(split.payloads)
    if job.parent_id is not None:
        raise TypeError("A part of a job cannot be divided again")
    if not claimed.row.update(
        turn=Turn.PARTS if count else Turn.QUEUE,
        round=F("round") + 1,
        message=split.message or F("message"),
        parts_left=count,
        progress_per_part=Greatest(split.until - F("progress"), 0.0) / max(count, 1),
        touched_at=Now(),
    ):
        return
    registered = HANDLERS[split.kind]
    parts = Job.objects.bulk_create(
        Job(
            kind=split.kind,
            title=registered.title,
            queue=registered.queue if job.queue == "short" else job.queue,
            user_id=job.user_id,
            vessel_id=job.vessel_id,
            payload=payload,
            parent=job,
            position=position,
            touched_at=Now(),
        )
        for position, payload in enumerate(split.payloads, start=job.parts.count())
    )
    messages.send_after_commit(parts or [job])


def _storable(text: str) -> str:
    """A message may quote a broken file, and PostgreSQL takes neither NUL nor half a surrogate pair."""
    return text.replace("\x00", "?").encode(errors="replace").decode()


def _fail(claimed: Run, message: str, problems: Sequence[ProblemData] = ()) -> None:
    stored = [{key: _storable(text) for key, text in problem.items()} for problem in problems]
    abandon(claimed.job, claimed.row, State.FAILED, message=_storable(message), problems=stored)


def run(job_id: UUID | str, *, queue: str = "", raise_errors: bool = False) -> None:
    claimed = claim(job_id, queue)
    if claimed is None:
        return
    job = claimed.job
    if job.kind not in HANDLERS:
        _fail(claimed, f"The worker does not know jobs of kind “{job.kind}”. It may be an older version.")
        return
    try:
        with _heartbeat(claimed), cancellable(claimed.check):
            outcome = HANDLERS[job.kind].function(claimed)
        if isinstance(outcome, Split):
            _divide(claimed, outcome)
        else:
            succeed(claimed, outcome)
    except Interrupted:
        pass
    except InputError as error:
        _fail(claimed, str(error), problems_of(error))
    except NoEquilibriumError as error:
        _fail(claimed, str(error))
    except SoftTimeLimitExceeded:
        _fail(claimed, f"It was stopped at the limit of {TIME_LIMITS[job.queue] // 60} minutes.")
    except MemoryError:
        _fail(claimed, "The worker ran out of memory.")
    except (OperationalError, InterfaceError):
        raise  # the database is away, which is no fault of the job: its lease will run out and it will run again
    except Exception as error:
        if raise_errors:
            raise
        logger.exception("Job %s (%s) failed", job.pk, job.kind)
        _fail(claimed, f"A fault in the program ({type(error).__name__}) stopped it. The log has job {job.pk}.")


def run_queued(*, raise_errors: bool = False) -> None:
    """Run every waiting job in this process, and the parts that they make."""
    waiting = Job.objects.filter(turn=Turn.QUEUE).order_by("created_at").values_list("pk", flat=True)
    while job_id := waiting.first():
        run(job_id, raise_errors=raise_errors)
