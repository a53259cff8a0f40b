"""What a kind of job must provide, and what it is given."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from django.db.models import QuerySet

from stability_site.jobs.models import Job, Turn

Queue = Literal["short", "long"]

_PROGRESS_INTERVAL = 0.25


class Interrupted(BaseException):
    """The job was cancelled or given to another worker. No `except Exception` in a handler should stop this."""


@dataclass(frozen=True)
class OutputFile:
    name: str
    content_type: str
    content: bytes


@dataclass(frozen=True)
class Outcome:
    """A job's success. A handler may run twice, but `save` runs once, in the transaction that records success."""

    result: Any = None
    file: OutputFile | None = None
    save: Callable[[], object] | None = None


@dataclass(frozen=True)
class Split:
    """Run one job of `kind` for each payload, on any workers, and then call this job's handler again.

    The parts move the progress bar up to `until`.
    """

    kind: str
    payloads: Sequence[Any]
    message: str = ""
    until: float = 0.95


class Run:
    """One worker's claim on a job."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self.payload = job.payload
        self.round = job.round
        self._claim = job.claims
        self._reported_at = -_PROGRESS_INTERVAL
        self._checked_at = time.monotonic()

    @property
    def row(self) -> QuerySet[Job]:
        """The job's row for as long as this claim holds, and nothing afterwards."""
        return Job.objects.filter(pk=self.job.pk, turn=Turn.WORKER, claims=self._claim)

    def files(self) -> dict[str, bytes]:
        """Those that the job was submitted with, by name."""
        return {name: bytes(content) for name, content in self.job.inputs.order_by("pk").values_list("name", "content")}

    def check(self) -> None:
        """As `progress`, with nothing to report."""
        if time.monotonic() - self._checked_at >= _PROGRESS_INTERVAL:
            if not self.row.exists():
                raise Interrupted
            self._checked_at = time.monotonic()

    def progress(self, fraction: float, message: str = "") -> None:
        """Report progress, as often as you like. Raises `Interrupted` once the job has been cancelled."""
        if time.monotonic() - self._reported_at < _PROGRESS_INTERVAL:
            return
        changes = {"message": message} if message else {}
        if not self.row.update(progress=min(1.0, max(0.0, float(fraction))), **changes):
            raise Interrupted
        self._reported_at = time.monotonic()


@dataclass(frozen=True)
class Handler:
    function: Callable[[Run], Outcome | Split]
    title: str
    queue: Queue


HANDLERS: dict[str, Handler] = {}

Function = Callable[[Run], Outcome | Split]


def handler(kind: str, *, title: str = "", queue: Queue = "short") -> Callable[[Function], Function]:
    """Register a kind of job. Import the module from `AppConfig.ready`, so that workers know it too."""

    def register(function: Function) -> Function:
        if kind in HANDLERS:
            raise ValueError(f"Two handlers are registered for jobs of kind {kind!r}")
        HANDLERS[kind] = Handler(function, title or kind.replace("_", " ").capitalize(), queue)
        return function

    return register
