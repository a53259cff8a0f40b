"""Building a ship for a page, which stops as soon as that proves slow, so that a job can do it instead.

The job leaves the solids in the cache, where the page finds them when it is asked for again.
"""

import math
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TypeVar

from django.conf import settings

from calc_engine.errors import InputError, Problem
from calc_engine.model import Snapshot
from calc_engine.progress import cancellable
from calc_engine.ship import Ship, build_ship

# Joining the boxes of one shape cannot be interrupted. With more than this, a page builds nothing itself.
MANY_BOXES = 100
Result = TypeVar("Result")
Refusals = Callable[[Snapshot], list[Problem] | None]
"""Why a job could not build her, or nothing if it could. None if no job has tried."""


class UnbuiltError(Exception):
    """She is too slow to build in a request. If `given_up`, the job for it has been cancelled or has failed.

    With `in_form`, it arose in saving a form that can be shown again without her.
    """

    in_form = False

    def __init__(self, snapshot: Snapshot, given_up: bool) -> None:
        self.snapshot, self.given_up = snapshot, given_up


class _RefusedError(Exception):
    """Not an InputError, whose paths the engine would lengthen on the way out."""

    def __init__(self, problems: list[Problem]) -> None:
        self.problems = problems


@dataclass
class _Page:
    """`snapshot` is the last that the page has set out to build, until a job is known to have built it."""

    refusals: Refusals
    given_up: bool
    deadline: float
    snapshot: Snapshot | None = None

    def check(self) -> None:
        if time.monotonic() > self.deadline:
            self.too_slow()

    def too_slow(self) -> None:
        if self.snapshot is None:
            return
        problems = self.refusals(self.snapshot)
        if problems is None:
            raise UnbuiltError(self.snapshot, self.given_up)
        if problems:
            raise _RefusedError(problems)
        # The worker has another cache than this process, or it is off. Asking again would never end.
        self.snapshot = None


_page: ContextVar[_Page | None] = ContextVar("page", default=None)


class _LightFiles(Mapping[str, bytes]):
    """A file is asked for only if its solid is not in the cache, and reading a large one cannot be interrupted."""

    def __init__(self, files: Mapping[str, bytes]) -> None:
        self.files = files

    def __getitem__(self, name: str) -> bytes:
        content = self.files[name]
        if len(content) > settings.PAGE_BUILDING_BYTES and (page := _page.get()):
            page.too_slow()
        return content

    def __iter__(self) -> Iterator[str]:
        return iter(self.files)

    def __len__(self) -> int:
        return len(self.files)


@contextmanager
def impatient(refusals: Refusals, *, given_up: bool = False) -> Iterator[None]:
    """Within it, slow work on the solids of a ship that came from `built` or `building` raises UnbuiltError."""
    page = _Page(refusals, given_up, time.monotonic() + settings.PAGE_BUILDING_SECONDS)
    token = _page.set(page)
    try:
        with cancellable(page.check):
            yield
    finally:
        _page.reset(token)


def building(work: Callable[[Snapshot], Result], snapshot: Snapshot) -> Result:
    """`work(snapshot)`, for work that builds the ship."""
    page = _page.get()
    if page is None:
        return work(snapshot)
    page.snapshot, vessel = snapshot, snapshot.vessel
    if any(len(shape.boxes) > MANY_BOXES for shape in (vessel.hull, *vessel.appendages, *vessel.spaces) if shape):
        page.deadline = -math.inf
    try:
        return work(Snapshot(snapshot.vessel, _LightFiles(snapshot.files), snapshot.file_digests))
    except _RefusedError as refused:
        page.snapshot = None
        raise InputError.of(refused.problems) from None
    except (InputError, UnbuiltError):
        page.snapshot = None
        raise


def built(snapshot: Snapshot) -> Ship:
    return building(build_ship, snapshot)
