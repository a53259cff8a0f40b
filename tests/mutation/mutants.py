"""The changes that are tried in one source file."""

import ast
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from types import CodeType
from typing import Any

# A constant under this size is a tolerance, to which one per cent more would make no real difference.
TOLERANCE = 1e-4
_SIGNS = {
    ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "==", ast.NotEq: "!=",
    ast.In: "in", ast.NotIn: "not in", ast.Is: "is", ast.IsNot: "is not",
}  # fmt: skip


def _both_ways(*pairs: tuple[Any, Any]) -> dict[Any, Any]:
    return dict(pairs) | {second: first for first, second in pairs}


_AT_THE_LIMIT = _both_ways((ast.Lt, ast.LtE), (ast.Gt, ast.GtE))
_REVERSED = _both_ways(
    (ast.Lt, ast.GtE), (ast.Gt, ast.LtE), (ast.Eq, ast.NotEq), (ast.In, ast.NotIn), (ast.Is, ast.IsNot)
)
_SENSES = _both_ways(("at_least", "at_most"))
_CHOICES = _both_ways(("min", "max"), ("any", "all"), ("argmin", "argmax"))
_NUMPY_CHOICES = _CHOICES | _both_ways(("minimum", "maximum"))


@dataclass(frozen=True)
class Mutant:
    """`count` tells it from the same `change` earlier in a line of the same `text`, so its name outlasts other edits.

    `function` is the lines of the function whose body it is in, and is empty if it takes effect at import.
    """

    path: str
    line: int
    text: str
    kind: str
    change: str
    count: int
    function: range
    place: int

    @property
    def label(self) -> str:
        return self.change if self.count == 1 else f"{self.change} #{self.count}"

    @property
    def name(self) -> tuple[str, str, str]:
        return self.path, self.text, self.label


@dataclass(frozen=True)
class _Edit:
    node: ast.expr
    field: str
    value: Any
    kind: str
    change: str


def mutants_of(path: str, source: str) -> list[Mutant]:
    lines, seen, found = source.splitlines(), Counter[tuple[str, str]](), []
    for place, (edit, function) in enumerate(_edits(ast.parse(source), range(0))):
        line = edit.node.lineno
        text = lines[line - 1].strip()
        seen[text, edit.change] += 1
        found.append(Mutant(path, line, text, edit.kind, edit.change, seen[text, edit.change], function, place))
    return found


def compiled(mutant: Mutant, source: str, filename: str) -> CodeType:
    """The module with that one change."""
    tree = ast.parse(source)
    edit, _ = list(_edits(tree, range(0)))[mutant.place]
    setattr(edit.node, edit.field, edit.value)
    return compile(tree, filename, "exec", dont_inherit=True)


def _edits(node: ast.AST, function: range) -> Iterator[tuple[_Edit, range]]:
    yield from ((edit, function) for edit in _edits_of(node))
    if isinstance(node, ast.Subscript) and isinstance(node.value, ast.Name) and node.value.id == "Literal":
        return
    for child in ast.iter_child_nodes(node):
        if not function and isinstance(node, ast.FunctionDef) and child in node.body:
            first = min(part.lineno for part in (node, *node.decorator_list))
            yield from _edits(child, range(first, (node.end_lineno or first) + 1))
        else:
            yield from _edits(child, function)


def _edits_of(node: ast.AST) -> Iterator[_Edit]:
    match node:
        case ast.Constant(value=int() | float() as value) if not isinstance(value, bool):
            other = _other_number(value)
            yield _Edit(node, "value", other, "constants", f"{value} -> {other}")
        case ast.Constant(value=str() as value) if value in _SENSES:
            yield _Edit(node, "value", _SENSES[value], "comparisons reversed", f"{value} -> {_SENSES[value]}")
        case ast.Compare(comparators=[ast.Constant(value=None)]):
            pass  # Reversing a test for None only crashes, and would flatter the share.
        case ast.Compare(ops=signs):
            for at, sign in enumerate(signs):
                for kind, swaps in (("comparisons at the limit", _AT_THE_LIMIT), ("comparisons reversed", _REVERSED)):
                    if new := swaps.get(type(sign)):
                        changed = [*signs[:at], new(), *signs[at + 1 :]]
                        yield _Edit(node, "ops", changed, kind, f"{_SIGNS[type(sign)]} -> {_SIGNS[new]}")
        case ast.Name(id=name) if name in _CHOICES:
            yield _Edit(node, "id", _CHOICES[name], "min, max, any and all", f"{name} -> {_CHOICES[name]}")
        case ast.Attribute(value=owner, attr=name):
            choices = _NUMPY_CHOICES if isinstance(owner, ast.Name) and owner.id == "np" else _CHOICES
            if name in choices:
                yield _Edit(node, "attr", choices[name], "min, max, any and all", f"{name} -> {choices[name]}")


def _other_number(value: float) -> float:
    if isinstance(value, int):
        return value + 1
    return float(f"{value * (100 if value < TOLERANCE else 1.01):.10g}") if value else 0.01
