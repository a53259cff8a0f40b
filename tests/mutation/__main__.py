"""Changes the rules' constants and comparisons one at a time, and lists the changes that tests/rules does not catch."""

import argparse
import ast
import hashlib
import json
import os
import sys
import time
import tomllib
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator
from functools import cache
from pathlib import Path

from tests.mutation.mutants import Mutant, mutants_of
from tests.mutation.trials import Survey, Tests, UnsoundError, forked, warm_up

ROOT = Path(__file__).resolve().parents[2]
SCOPE = (
    "calc_engine/rules",
    "calc_engine/damage/assessment.py",
    "calc_engine/damage/easings.py",
    "calc_engine/damage/subdivision/index.py",
    "calc_engine/damage/subdivision/survival.py",
    "calc_engine/calculate/compliance.py",
    "calc_engine/calculate/damage.py",
    "calc_engine/calculate/instruments.py",
    "calc_engine/calculate/subdivision.py",
)
TESTS = Path("tests/rules")
EQUIVALENT = Path("tests/mutation/equivalent.toml")
MEMORY = Path(".mutation_cache.jsonl")
LEAST_SHARE = 0.95


def source_files(paths: Iterable[Path]) -> list[str]:
    files = [file for path in paths for file in (sorted(path.rglob("*.py")) if path.is_dir() else [path])]
    return list(dict.fromkeys(file.relative_to(ROOT).as_posix() for file in files if file.name != "__init__.py"))


@cache
def _digest(test: str) -> str:
    """Of one test, with the helpers and tables in its file."""
    file, _, name = test.partition("[")[0].partition("::")
    parts = ast.parse(Path(file).read_text()).body if Path(file).is_file() else []
    own = [part for part in parts if not (other := getattr(part, "name", "")).startswith("test_") or other == name]
    return hashlib.sha256("".join(map(ast.dump, own)).encode()).hexdigest()[:16]


def survivors_of(mutants: list[Mutant], tests: Tests, jobs: int, fresh: bool) -> Iterator[Mutant]:
    """A mutant is still taken as caught while its line, and the test that caught it, are unchanged."""
    lines = MEMORY.read_text().splitlines() if MEMORY.exists() else []
    memory = {tuple(name): (test, digest) for name, test, digest in map(json.loads, lines)}
    catchers = {mutant: memory.get(mutant.name, ("", "")) for mutant in mutants}
    untried = {mutant: test for mutant, (test, digest) in catchers.items() if fresh or digest != _digest(test)}
    print(f"{len(mutants)} mutants, of which {len(mutants) - len(untried)} are remembered as caught.", flush=True)
    survey = Survey(tests, [file.as_posix() for file in sorted(TESTS.glob("test_*.py"))], {m.path for m in mutants})
    trials = forked(
        lambda mutant: tests.first_failure(survey.tests_for(mutant, untried[mutant]), mutant), untried, jobs
    )
    # A line at a time, so that a run which is stopped loses nothing.
    with MEMORY.open("a", buffering=1) as remember:
        for count, (mutant, test) in enumerate(trials, 1):
            print(json.dumps([mutant.name, test or "", _digest(test) if test else ""]), file=remember)
            if not test:
                what = "runs out of time, which counts as caught" if test is None else "survives"
                print(f"{count}/{len(untried)}: {mutant.path}:{mutant.line}: {mutant.label} {what}", file=sys.stderr)
            if test == "":
                yield mutant


def equivalents() -> dict[tuple[str, str, str], str]:
    """The reason for each, by the mutant's name."""
    return {
        (path, entry["line"], change): entry["why"]
        for path, entries in tomllib.loads(EQUIVALENT.read_text()).items()
        for entry in entries
        for change in entry["changes"]
    }


def _shares(
    mutants: list[Mutant], missed: Collection[Mutant], excused: Collection[Mutant], group: Callable[[Mutant], str]
) -> None:
    groups = defaultdict(list)
    for mutant in mutants:
        groups[group(mutant)].append(mutant)
    print(f"\n{'':58}Mutants  Missed  Equivalent  Caught  Less the equivalent")
    for name, own in groups.items():
        lost, same = (sum(mutant in some for mutant in own) for some in (missed, excused))
        caught = len(own) - lost - same
        real = caught / (caught + lost) if caught + lost else 1.0
        print(f"{name:58}{len(own):7}{lost:8}{same:12}{caught / len(own):8.1%}{real:21.1%}")


def report(mutants: list[Mutant], survivors: list[Mutant]) -> bool:
    """Whether enough were caught, and the list of the equivalent ones is true."""
    reasons, paths = equivalents(), {mutant.path for mutant in mutants}
    excused = [mutant for mutant in survivors if mutant.name in reasons]
    missed = [mutant for mutant in survivors if mutant.name not in reasons]
    for title, some in (("Equivalent", excused), ("Missed", missed)):
        print(f"\n{title}: {len(some)}")
        for mutant in some:
            print(f"{mutant.path}:{mutant.line}: {mutant.label}    {reasons.get(mutant.name, mutant.text)}")
    stale = [name for name in reasons if name[0] in paths and name not in {mutant.name for mutant in excused}]
    for name in stale:
        print(f"Listed as equivalent, but caught or gone: {' | '.join(name)}")
    for group in (lambda m: m.path, lambda m: m.kind, lambda _: "All"):
        _shares(mutants, missed, excused, group)
    return not stale and len(missed) <= (1 - LEAST_SHARE) * (len(mutants) - len(excused))


def main() -> int:
    parser = argparse.ArgumentParser("python -m tests.mutation", description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, help="files or folders; by default, the rules and the verdicts")
    parser.add_argument("--jobs", type=int, default=1, help="how many cores to use")
    parser.add_argument("--fresh", action="store_true", help="also try those that are remembered as caught")
    options, began = parser.parse_args(), time.monotonic()
    paths = [path.resolve() for path in options.paths] or [ROOT / path for path in SCOPE]
    for path in paths:
        if not path.is_relative_to(ROOT / "calc_engine") or not (path.is_dir() or path in path.parent.glob("*.py")):
            parser.error(f"{path} is not a module or folder of calc_engine")
    os.chdir(ROOT)
    files = source_files(paths)
    mutants = [mutant for file in files for mutant in mutants_of(file, Path(file).read_text())]
    survivors: list[Mutant] = []
    try:
        warm_up(ROOT / file for file in files)
        Tests(lambda tests: survivors.extend(survivors_of(mutants, tests, options.jobs, options.fresh))).start()
    except UnsoundError as error:
        parser.exit(2, f"{error}\n")
    enough = report(mutants, sorted(survivors, key=mutants.index))
    print(f"\n{time.monotonic() - began:.0f} s, and {sum(os.times()[:4]):.0f} s of processor time.")
    return 0 if enough else 1


if __name__ == "__main__":
    sys.exit(main())
