"""Runs the tests against one mutant, in a fork of a process that has paid for the slow imports already.

No file is changed: the fork is given the mutant when it imports that module.
"""

import gc
import json
import os
import signal
import sys
import traceback
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, SourceFileLoader
from importlib.util import spec_from_file_location
from pathlib import Path
from tempfile import TemporaryFile
from types import CodeType, FrameType
from typing import IO, Any, TypeVar

import pytest

from tests.mutation.mutants import Mutant, compiled

Task = TypeVar("Task")

# Of processor time, so that a busy machine does not make a mutant look caught.
SECONDS = 60
AT_IMPORT = "import"
_OPTIONS = ["-xq", "--noconftest", "--assert=plain", "-o", "addopts=", "--tb=no"]
_UNUSED_PLUGINS = ("cacheprovider", "doctest", "junitxml", "logging", "unittest", "unraisableexception", "warnings")
_SLOW_IMPORTS = (
    "scipy.integrate",
    "scipy.optimize",
    "calc_engine.damage.grid_kernel",
    "calc_engine.processes",
    "calc_engine.statics.quick_look",
    "calc_engine.statics.windage",
)


class UnsoundError(Exception):
    """The tests cannot say anything about a mutant."""


def warm_up(paths: Iterable[Path]) -> None:
    """Loads what lies below the rules. What is to be changed must be left for the forks to import."""
    os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
    sys.dont_write_bytecode = False
    for name in _SLOW_IMPORTS:
        import_module(name)
    import_module("calc_engine.statics.warm_up").exercise_kernel()
    loaded = {getattr(module, "__file__", None) for module in list(sys.modules.values())}
    if early := [str(path) for path in paths if str(path) in loaded]:
        raise UnsoundError(f"These lie below the rules, and cannot be changed: {', '.join(early)}")
    gc.freeze()


def forked(work: Callable[[Task], Any], tasks: Iterable[Task], jobs: int) -> Iterator[tuple[Task, Any]]:
    """Each task with its answer, or with None if it ran out of time."""
    running: dict[int, tuple[Task, IO[str]]] = {}

    def finished() -> tuple[Task, Any]:
        process, status = os.wait()
        task, answer = running.pop(process)
        with answer:
            answer.seek(0)
            if (code := os.waitstatus_to_exitcode(status)) not in (0, -signal.SIGPROF):
                raise UnsoundError(f"A trial ended with status {code}: {task}\n{answer.read()}")
            return task, None if code else json.load(answer)

    try:
        for task in tasks:
            answer = TemporaryFile("w+")  # noqa: SIM115
            if not (process := os.fork()):
                _answer(work, task, answer)
            running[process] = task, answer
            if len(running) >= jobs:
                yield finished()
        while running:
            yield finished()
    finally:
        for process in running:
            os.kill(process, signal.SIGKILL)


def _answer(work: Callable[[Task], Any], task: Task, answer: IO[str]) -> None:
    status = 1
    try:
        gc.disable()
        signal.setitimer(signal.ITIMER_PROF, SECONDS)
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        json.dump(work(task), answer)
        status = 0
    except BaseException:
        traceback.print_exc(file=answer)
    finally:
        answer.flush()
        os._exit(status)


class _Run:
    """A plugin that runs the `chosen` tests a file at a time, so that only the files that are needed are imported."""

    def __init__(self, chosen: dict[str, Sequence[str] | None]) -> None:
        self.chosen, self.failed, self.current = chosen, "", AT_IMPORT

    def pytest_collection(self) -> bool:
        return True

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        for file, names in self.chosen.items():
            self.current = AT_IMPORT
            for item in session.perform_collect([file]):
                if not self.failed and (names is None or item.nodeid in names):
                    self.current = item.nodeid
                    item.ihook.pytest_runtest_protocol(item=item, nextitem=None)
            if self.failed:
                break
        return True

    def pytest_runtest_logreport(self, report: pytest.TestReport | pytest.CollectReport) -> None:
        if report.failed and not self.failed:
            self.failed = report.nodeid

    pytest_collectreport = pytest_runtest_logreport

    def first_failure(self) -> str:
        status = pytest.main([*_OPTIONS, *(f"-pno:{name}" for name in _UNUSED_PLUGINS)], plugins=[self])
        if not self.failed and status not in (pytest.ExitCode.OK, pytest.ExitCode.NO_TESTS_COLLECTED):
            raise UnsoundError(f"pytest ended with {status!r}.")
        return self.failed


class Survey:
    """Which tests call which functions, from one run of the unchanged code."""

    def __init__(self, test_files: Sequence[str], paths: Iterable[str]) -> None:
        self.files, self._paths = test_files, {str(Path(path).resolve()): path for path in paths}
        ((_, found),) = forked(self._trace, [None], 1)
        if found is None or found["failed"]:
            raise UnsoundError(f"The tests must pass first: {found['failed'] if found else 'they took too long'}")
        self._calls: dict[str, list[tuple[int, str]]] = found["calls"]

    def _trace(self, _: None) -> dict[str, Any]:
        run, calls = _Run(dict.fromkeys(self.files)), defaultdict(set)

        def called(frame: FrameType, *_: Any) -> None:
            if path := self._paths.get(frame.f_code.co_filename):
                calls[path].add((frame.f_code.co_firstlineno, run.current))

        sys.settrace(called)
        return {"failed": run.first_failure(), "calls": {path: sorted(own) for path, own in calls.items()}}

    def tests_for(self, mutant: Mutant, first: str = "") -> dict[str, Sequence[str] | None]:
        """Those that call its function, or all if it takes effect at import. The likeliest files come first."""
        calls = self._calls.get(mutant.path, [])
        callers = {test for line, test in calls if line in mutant.function}
        everything = not mutant.function or AT_IMPORT in callers

        def likelihood(file: str) -> tuple[bool, int]:
            return first.startswith(file), len({line for line, test in calls if test.startswith(file)})

        files = sorted(self.files, key=likelihood, reverse=True)
        if everything:
            return dict.fromkeys(files)
        return {file: own for file in files if (own := [test for test in callers if test.startswith(file)])}


class _Mutated(SourceFileLoader):
    """The finder and loader of one module."""

    def __init__(self, mutant: Mutant) -> None:
        path = Path(mutant.path)
        super().__init__(".".join(path.with_suffix("").parts), str(path.resolve()))
        self._code = compiled(mutant, path.read_text(), self.path)

    def find_spec(self, name: str, *_: Any) -> ModuleSpec | None:
        return spec_from_file_location(name, self.path, loader=self) if name == self.name else None

    def get_code(self, fullname: str) -> CodeType:
        return self._code


def first_failure(mutant: Mutant, tests: dict[str, Sequence[str] | None]) -> str:
    """The test that notices the mutant, or "" if none does. Call it only in a fork."""
    sys.meta_path.insert(0, _Mutated(mutant))
    return _Run(tests).first_failure()
