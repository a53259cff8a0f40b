"""The runner that does divided work here and now: in this process, or in one for each core."""

import gc
import multiprocessing
import os
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from functools import update_wrapper
from inspect import signature
from typing import Any, Concatenate, Generic, get_args

from calc_engine.progress import Progress, between, unreported
from calc_engine.ship import Ship
from calc_engine.work import WORTH_SPREADING, Arguments, Piece, Result, Round, Work, drive

MOST_PROCESSES = 8

_processes: ContextVar[int] = ContextVar("processes", default=1)
# A forked process inherits this, so that the ship and her cached solids are never pickled.
_inherited: ContextVar[Ship] = ContextVar("inherited")


@contextmanager
def on_every_core() -> Iterator[None]:
    """Long calculations within it use every core. Only Linux can fork safely after NumPy has been used."""
    token = _processes.set(min(len(os.sched_getaffinity(0)), MOST_PROCESSES) if sys.platform == "linux" else 1)
    try:
        yield
    finally:
        _processes.reset(token)


def _begin_there(ship: Ship) -> None:
    gc.freeze()  # or its first collection would copy every page that it shares with its parent
    _inherited.set(ship)
    _processes.set(1)


def _answer_there(piece: Piece[Any]) -> Any:
    return piece.answer(_inherited.get())


class _Runner:
    def __init__(self, ship: Ship, progress: Progress) -> None:
        self.ship, self.progress, self.reached = ship, progress, 0.0
        self.answers: dict[str, Any] = {}
        self.pool: ProcessPoolExecutor | None = None

    def answer(self, round: Round) -> list[Any]:
        new = list({piece.name: piece for piece in round.pieces if piece.name not in self.answers}.values())
        progress = between(self.progress, self.reached, reached := max(round.until, self.reached))
        progress(0.0, round.message)
        for done, (piece, answer) in enumerate(zip(new, self._answered(new, round.seconds), strict=True), 1):
            self.answers[piece.name] = answer
            progress(done / len(new), round.message)
        self.reached = reached
        return [self.answers[piece.name] for piece in round.pieces]

    def _answered(self, pieces: list[Piece[Any]], seconds: float | None) -> Iterator[Any]:
        """Unless their cost is known, the first are done here, which fills the caches and shows what they cost."""
        began = time.monotonic()
        for done, piece in enumerate(pieces):
            left = len(pieces) - done
            slow = left * ((time.monotonic() - began) / done if done else seconds or 0.0) > WORTH_SPREADING
            if left > 1 and _processes.get() > 1 and (slow or self.pool):
                fork = multiprocessing.get_context("fork")
                self.pool = self.pool or ProcessPoolExecutor(_processes.get(), fork, _begin_there, (self.ship,))
                yield from self.pool.map(_answer_there, pieces[done:])
                return
            yield piece.answer(self.ship)


def finish(ship: Ship, work: Work[Result], progress: Progress = unreported) -> Result:
    runner = _Runner(ship, progress)
    try:
        return drive(work, runner.answer)
    finally:
        if runner.pool:
            runner.pool.shutdown(cancel_futures=True)


class Divided(Generic[Arguments, Result]):
    """Marks a divided calculation. Calling it does the work here; `work` gives it to another calculation or runner."""

    def __init__(self, work: Callable[Concatenate[Ship, Arguments], Work[Result]]) -> None:
        update_wrapper(self, work)
        self.work, self.name, declared = work, work.__qualname__, signature(work)
        self.__signature__ = declared.replace(return_annotation=get_args(declared.return_annotation)[-1])

    def __reduce__(self) -> str:
        """By name, as a plain function is."""
        return self.name

    def __call__(self, ship: Ship, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        return finish(ship, self.work(ship, *args, **kwargs))
