"""A form's content in three shapes: posted fields, what is typed in each control, and plain data for the engine.

What is typed is kept letter for letter, so that a form that is refused comes back as it was sent.
"""

import re
from collections import Counter
from dataclasses import dataclass
from typing import Any

from django.http import QueryDict

from calc_engine.errors import InputError, Problem
from stability_site.reporting.formatting import editable
from stability_site.schema_forms.nodes import Node

ABSENT: Any = object()
# An empty list, where a blank would mean that it is not given.
NONE = "none"
_COORDINATE = re.compile(
    r"(?:#|fr\.?|frame)\s*-?[\d.]+(?:\s*\+\s*[\d.]+|-[\d.]+|\s+-\s+[\d.]+)?|\S+(?:\s+[ps]\b)?", re.I
)
_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=(?:\d{1,2}|\d{4,})(?!\d))|(?<![\d.,]0)(?<=0),(?=\d)")


@dataclass
class Typed:
    """`content` is a string or a flag, a list of strings, a list of `Typed` rows, or a group's `Typed` by key."""

    content: Any
    on: bool = True


def join(name: str, step: object) -> str:
    return f"{name}.{step}" if name else str(step)


def with_decimal_point(text: str) -> str:
    """1,25 and 0,125 have a decimal comma. 1,250 could have a thousands separator, and is left to be refused."""
    return _DECIMAL_COMMA.sub(".", text)


def text_of(node: Node, value: Any) -> str:
    if not isinstance(value, float | int) or isinstance(value, bool):
        return "" if value is None else str(value)
    return editable(value + 0, sided=node.axis == "y")


def from_data(node: Node, value: Any = ABSENT) -> Typed:
    """How `value` is first shown; without one, the node's default."""
    if value is ABSENT:
        value = node.default
    return Typed(_content(node, value), on=value is not None or not node.has_toggle)


def _content(node: Node, value: Any) -> Any:
    match node.kind:
        case "switch":
            return bool(value)
        case "tuple":
            return [text_of(part, value[at] if value else None) for at, part in enumerate(node.parts)]
        case "numbers" if node.nullable and value is not None and not value:
            return NONE
        case "numbers":
            return ", ".join(text_of(node, number) for number in value or ())
        case "names":
            return [str(entry) for entry in value or ()]
        case "points":
            return "\n".join(", ".join(map(text_of, node.parts, point)) for point in value or ())
        case "group":
            return {part.key: from_data(part, (value or {}).get(part.key, ABSENT)) for part in node.parts}
        case "rows":
            return [from_data(node.parts[0], row) for row in value or ()]
        case "map":
            row = node.parts[0]
            return [from_data(row, _map_row(row, key, entry)) for key, entry in (value or {}).items()]
    return text_of(node, value)


def _map_row(row: Node, key: str, entry: Any) -> dict[str, Any]:
    first = row.parts[1].key
    return {"_key": key, **(entry if isinstance(entry, dict) else {first: entry})}


def from_post(node: Node, post: QueryDict, name: str) -> Typed:
    return Typed(_posted(node, post, name), on=not node.has_toggle or join(name, "_on") in post)


def _posted(node: Node, post: QueryDict, name: str) -> Any:
    match node.kind:
        case "switch":
            return name in post
        case "tuple":
            return [post.get(join(name, at), "") for at in range(len(node.parts))]
        case "names":
            return list(dict.fromkeys(entry for entry in post.getlist(name) if entry.strip()))
        case "group":
            return {part.key: from_post(part, post, join(name, part.key)) for part in node.parts}
        case "rows" | "map":
            # Each row sends its own token under the list's name, which gives the order.
            untouched = from_data(node.parts[0])
            rows = (from_post(node.parts[0], post, join(name, token)) for token in dict.fromkeys(post.getlist(name)))
            return [row for row in rows if row != untouched or not _needs_typing(node)]
        case "picture":
            return max(post.getlist(name), default="")  # a file input that is left empty sends a blank
    return str(post.get(name, "")).replace("\r\n", "\n")


def _needs_typing(node: Node) -> bool:
    row = node.parts[0]
    return node.kind == "map" or row.kind != "group" or any(part.required for part in row.parts)


def row_paths(node: Node, rows: list[Typed], path: str) -> list[str]:
    """The path by which the engine reports a problem in each row."""
    key = "_key" if node.kind == "map" else "name"
    names = [
        row.content[key].content.strip() if isinstance(row.content, dict) and key in row.content else "" for row in rows
    ]
    if node.kind == "map":
        return [join(path, name) for name in names]
    counts = Counter(names)
    # Rows that share a name cannot be told apart, so their problems are shown for the list as a whole.
    return [
        f"{path}[{name or at}]" if not name or counts[name] == 1 else f"{path}[]" for at, name in enumerate(names, 1)
    ]


def to_data(node: Node, typed: Typed, path: str = "") -> Any:
    """Plain data, still as text wherever the engine reads text. ABSENT for what was left blank."""
    content = typed.content
    if not typed.on:
        return None
    match node.kind:
        case "switch" | "names":
            return content
        case "tuple":
            given = [_single(part, text) for part, text in zip(node.parts, content, strict=True)]
            return ABSENT if all(v is ABSENT for v in given) else [None if v is ABSENT else v for v in given]
        case "numbers" if content.strip().lower() == NONE:
            return []
        case "numbers" | "points":
            entries = _numbers(content) if node.kind == "numbers" else _points(node, content, path)
            return entries or (ABSENT if node.nullable else [])
        case "group":
            values = {part.key: to_data(part, content[part.key], join(path, part.key)) for part in node.parts}
            return {key: value for key, value in values.items() if value is not ABSENT}
        case "rows" | "map":
            paths = row_paths(node, content, path)
            rows = [to_data(node.parts[0], row, at) for row, at in zip(content, paths, strict=True)]
            return _mapping(rows, path) if node.kind == "map" else [row for row in rows if row is not ABSENT]
    return _single(node, content)


def _single(node: Node, text: str) -> Any:
    if not text.strip():
        return "" if node.kind in ("text", "multiline") and node.default and not node.nullable else ABSENT
    return next((value for value, _ in node.choices if text_of(node, value) == text), text.strip())


def _mapping(rows: list[dict[str, Any]], path: str) -> dict[str, Any]:
    mapping: dict[str, Any] = {}
    for row in rows:
        key = row.pop("_key", "")
        if key == "" or key in mapping:
            raise InputError(f"'{key}' is listed twice" if key else "a row has no name", path)
        mapping[key] = row
    return mapping


def _numbers(text: str) -> list[str]:
    # In `2,5 3,5` and `2,5; 3,5` the commas are decimal commas: they must not make four numbers.
    has_other_separators = re.search(r"[\s;]", text.strip())
    return _COORDINATE.findall(re.sub(r";|(?<!\d),|,(?!\d)" if has_other_separators else ",", " ", text))


def _cells(line: str) -> list[str]:
    if "\t" in line or ";" in line:
        return [with_decimal_point(cell.strip()) for cell in re.split("[\t;]", line.strip("\t; "))]
    line = line.strip(" []()")
    return [cell.strip() for cell in line.split(",")] if "," in line else _COORDINATE.findall(line)


def _points(node: Node, text: str, path: str) -> list[list[str]]:
    """One point a line, typed with commas or spaces, or pasted from a spreadsheet with or without its heading."""
    lines = [(number, line) for number, line in enumerate(text.splitlines(), 1) if line.strip()]
    if lines and not re.search(r"\d", lines[0][1]) and len(lines) > 1:
        del lines[0]
    points = [(number, _cells(line)) for number, line in lines]
    wanted = len(node.parts)
    problems = [Problem(path, f"line {n} has {len(p)} values, not {wanted}") for n, p in points if len(p) != wanted]
    if problems:
        raise InputError.of(problems[:5])
    return [point for _, point in points]
