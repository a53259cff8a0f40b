"""Runs the tests against one mutant, in a fork of a process that has loaded the kernel and started pytest.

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
# The tests to run in each file, or None for all of them.
Chosen = dict[str, Sequence[str] | None]

# Of processor time, so that a busy machine does not make a mutant look caught.
SECONDS = 30
AT_IMPORT = "import"
_OPTIONS = ["-sqq", "--no-summary", "--noconftest", "--assert=plain", "-o", "addopts=", "--tb=no"]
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
    os.environ["METACENTRE_CACHE"] = "off"
    sys.dont_write_bytecode = False
    for name in _SLOW_IMPORTS:
        import_module(name)
    import_module("calc_engine.statics.warm_up").exercise_kernel()
    import_module("calc_engine.statics.warm_up").exercise_piping()
    loaded = {getattr(module, "__file__", None) for module in list(sys.modules.values())}
    if early := [str(path) for path in paths if str(path) in loaded]:
        raise UnsoundError(f"These lie below the rules, and cannot be changed: {', '.join(early)}")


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
        for stream in (1, 2):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
        json.dump(work(task), answer)
        status = 0
    except BaseException:
        traceback.print_exc(file=answer)
    finally:
        answer.flush()
        os._exit(status)


class Tests:
    """A plugin that holds one pytest session open, in which each fork collects and runs what it needs."""

    def __init__(self, work: Callable[["Tests"], None]) -> None:
        self._work, self._failed, self.current = work, "", AT_IMPORT

    def start(self) -> None:
        status = pytest.main([*_OPTIONS, *(f"-pno:{name}" for name in _UNUSED_PLUGINS)], plugins=[self])
        if status != pytest.ExitCode.NO_TESTS_COLLECTED:
            raise UnsoundError(f"The trials did not finish: {status!r}")

    def pytest_collection(self) -> bool:
        return True

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        self._session = session
        gc.freeze()
        try:
            self._work(self)
        except UnsoundError as error:
            pytest.exit(str(error))
        return True

    def pytest_runtest_logreport(self, report: pytest.TestReport | pytest.CollectReport) -> None:
        if report.failed and not self._failed:
            self._failed = report.nodeid

    pytest_collectreport = pytest_runtest_logreport

    def first_failure(self, chosen: Chosen, mutant: Mutant | None = None) -> str:
        """Or "" if all pass. Call it only in a fork. Files are imported one at a time, as few are needed."""
        if mutant:
            sys.meta_path.insert(0, _Mutated(mutant))
        for file, names in chosen.items():
            self.current = AT_IMPORT
            for item in self._session.perform_collect([file]):
                if not self._failed and (names is None or item.nodeid in names):
                    self.current = item.nodeid
                    item.ihook.pytest_runtest_protocol(item=item, nextitem=None)
            if self._failed:
                break
        return self._failed


class Survey:
    """Which tests call which functions, from one run of the unchanged code."""

    def __init__(self, tests: Tests, files: Sequence[str], paths: Iterable[str]) -> None:
        self.files, self._paths = files, {str(Path(path).resolve()): path for path in paths}
        ((_, found),) = forked(self._trace, [tests], 1)
        if found is None or found["failed"]:
            raise UnsoundError(f"The tests must pass first: {found['failed'] if found else 'they took too long'}")
        self._calls: dict[str, list[tuple[int, str]]] = found["calls"]

    def _trace(self, tests: Tests) -> dict[str, Any]:
        calls = defaultdict(set)

        def called(frame: FrameType, *_: Any) -> None:
            if path := self._paths.get(frame.f_code.co_filename):
                calls[path].add((frame.f_code.co_firstlineno, tests.current))

        sys.settrace(called)
        failed = tests.first_failure(dict.fromkeys(self.files))
        return {"failed": failed, "calls": {path: sorted(own) for path, own in calls.items()}}

    def tests_for(self, mutant: Mutant, first: str = "") -> Chosen:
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
