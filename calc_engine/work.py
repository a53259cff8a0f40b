"""How a long calculation is divided, whoever does the work.

A divided calculation is a generator. It hands out pieces with `each` or `one`, is given their results, and in the end
returns its own. A runner may start it again and repeat the results so far, so whatever is slow belongs in a piece.
"""

import hashlib
import json
from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from inspect import signature
from itertools import islice
from pkgutil import resolve_name
from typing import Any, Concatenate, Generic, ParamSpec, TypeVar

from calc_engine.errors import InputError
from calc_engine.progress import Progress, unreported
from calc_engine.results import from_json, to_json
from calc_engine.ship import Ship

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

# Less work than this, in seconds, is not worth spreading over processes or workers.
WORTH_SPREADING = 1.0


@cache
def _types(function: Callable[..., Any]) -> dict[str, Any]:
    """Of each parameter, and under `return` of the result."""
    declared = signature(function, eval_str=True)
    types = {name: parameter.annotation for name, parameter in declared.parameters.items()}
    if next(iter(types.values()), None) is not Ship:
        raise TypeError(f"{function.__qualname__} is no piece of work: it does not take a ship")
    return types | {"return": declared.return_annotation}


@dataclass(frozen=True, eq=False)
class Piece(Generic[Result]):
    """A call that lacks only its ship. The function's annotations say how its arguments and result are stored."""

    function: Callable[..., Result]
    arguments: dict[str, Any]

    @cached_property
    def text(self) -> str:
        function, types = self.function, _types(self.function)
        arguments = {name: to_json(value, types[name]) for name, value in self.arguments.items()}
        return json.dumps([f"{function.__module__}:{function.__qualname__}", arguments], separators=(",", ":"))

    @classmethod
    def from_text(cls, text: str) -> "Piece[Any]":
        name, arguments = json.loads(text)
        types = _types(function := resolve_name(name))
        return cls(function, {name: from_json(types[name], data) for name, data in arguments.items()})

    @cached_property
    def name(self) -> str:
        """The same for the same call, so that it is made once however many calculations ask for it."""
        return hashlib.sha256(self.text.encode()).hexdigest()

    @property
    def result_type(self) -> Any:
        return _types(self.function)["return"]

    def answer(self, ship: Ship, progress: Progress = unreported) -> Result | InputError:
        """A refusal is an answer too: it goes back to the calculation, which may do without."""
        reported = {"progress": progress} if "progress" in _types(self.function) else {}
        try:
            return self.function(ship, **self.arguments, **reported)
        except InputError as error:
            return error


def piece(
    function: Callable[Concatenate[Ship, Arguments], Result], *args: Arguments.args, **kwargs: Arguments.kwargs
) -> Piece[Result]:
    """`function` must stand at the top of its module. If it takes `progress`, the runner gives that."""
    return Piece(function, dict(zip(islice(_types(function), 1, None), args, strict=False)) | kwargs)


@dataclass(frozen=True)
class Round:
    """Pieces that can be done at once, in `parts` that are each worth a job. They take the progress up to `until`.

    `seconds` is about what one piece takes, where that is known. A runner can then tell whether to spread them.
    """

    parts: list[Sequence[Piece[Any]]]
    message: str
    until: float
    seconds: float | None = None

    @property
    def pieces(self) -> list[Piece[Any]]:
        return [own for part in self.parts for own in part]


Work = Generator[Round, list[Any], Result]


def attempts(
    pieces: Sequence[Piece[Result]], message: str, until: float = 0.95, per_part: int = 1, seconds: float | None = None
) -> Work[list[Result | InputError]]:
    """The result of each piece, or why it was refused."""
    parts = [pieces[at : at + per_part] for at in range(0, len(pieces), per_part)]
    return (yield Round(parts, message, until, seconds)) if parts else []


def each(
    pieces: Sequence[Piece[Result]], message: str, until: float = 0.95, per_part: int = 1, seconds: float | None = None
) -> Work[list[Result]]:
    results = []
    for answer in (yield from attempts(pieces, message, until, per_part, seconds)):
        if isinstance(answer, InputError):
            raise InputError.of(answer.problems)
        results.append(answer)
    return results


def one(only: Piece[Result], message: str = "", until: float = 0.95) -> Work[Result]:
    return (yield from each([only], message, until))[0]


def stage(work: Work[Result], start: float, end: float) -> Work[Result]:
    """A calculation that is one of several in turn, and takes the progress only from `start` to `end`."""
    answers: Any = None
    while True:
        try:
            round = work.send(answers)
        except StopIteration as stop:
            result: Result = stop.value
            return result
        answers = yield replace(round, until=start + (end - start) * round.until)


def together(*works: Work[Any]) -> Work[list[Any]]:
    """Several calculations that share their rounds."""
    results: list[Any] = [None] * len(works)
    answers: dict[int, Any] = dict.fromkeys(range(len(works)))
    while True:
        rounds = {}
        for place, own in answers.items():
            try:
                rounds[place] = works[place].send(own)
            except StopIteration as end:
                results[place] = end.value
        if not rounds:
            return results
        parts = [part for round in rounds.values() for part in round.parts]
        message = max(rounds.values(), key=lambda round: len(round.parts)).message
        given = iter((yield Round(parts, message, min(round.until for round in rounds.values()))))
        answers = {place: list(islice(given, len(round.pieces))) for place, round in rounds.items()}


def drive(work: Work[Result], answer: Callable[[Round], list[Any]]) -> Result:
    """What every runner does. `answer` gives the answer of each piece of a round, in order."""
    answers: Any = None
    while True:
        try:
            round = work.send(answers)
        except StopIteration as end:
            result: Result = end.value
            return result
        answers = answer(round)
