"""How a long calculation tells its caller where it is."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

Entry = TypeVar("Entry")
# Called with the share that is done and a message. It may raise, to cancel.
Progress = Callable[[float, str], None]

_check: ContextVar[Callable[[], None]] = ContextVar("check", default=lambda: None)


def unreported(share: float, message: str) -> None:
    """For callers that do not follow progress."""


def counted(entries: Sequence[Entry], progress: Progress, message: str) -> Iterator[Entry]:
    for done, entry in enumerate(entries):
        progress(done / len(entries), message)
        yield entry


def between(progress: Progress, start: float, end: float) -> Progress:
    """For one stretch of a longer task."""
    return lambda share, message: progress(start + (end - start) * share, message)


@contextmanager
def cancellable(check: Callable[[], None]) -> Iterator[None]:
    """Within it, work that has no progress to report, such as waiting for a process, calls `check`, which may raise."""
    token = _check.set(check)
    try:
        yield
    finally:
        _check.reset(token)


def check_cancelled() -> None:
    _check.get()()
