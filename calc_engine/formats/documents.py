"""YAML and JSON to plain data, without the surprises of YAML 1.1.

A scalar becomes a number only if the number prints back as it was written. Anything else stays text for the schema to
read, so `No`, `010`, `1.10`, `1:30` and `2024-01-02` survive as names, and `010` and `1e3` are ten and a thousand.
"""

import json
import re
from collections.abc import Iterator
from typing import Any

import yaml

from calc_engine.errors import InputError
from calc_engine.formats import ceilings
from calc_engine.formats.text import WESTERN, decode

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_NUMBER = re.compile(r"-?[0-9]{1,18}(\.[0-9]{1,20})?")
_ENDS_WHOLE = re.compile(r"[-+\N{MINUS SIGN}]?[0-9]+")
_FRAME_HINT = (
    "`#` starts a comment: put text such as '#12' or 'Hold #1' in quotes, and a space after the # of a comment"
)


def read_document(data: bytes | str) -> Any:
    ceilings.check_size(len(data), ceilings.LARGEST_VESSEL_FILE)
    decoded = decode(data)
    # There is no preview here in which a wrong guess at a code page would show.
    if decoded.guessed not in (None, WESTERN):
        raise InputError("the file is in a national code page that cannot be told for certain; save it as UTF-8")
    text, json_error = decoded.text, None
    if text.lstrip().startswith("{"):
        try:
            return _checked(json.loads(text, object_pairs_hook=_unique, parse_constant=str, parse_int=_scalar), 0)
        except json.JSONDecodeError as error:  # YAML also reads braces, with comments and trailing commas.
            json_error = InputError(f"line {error.lineno}, column {error.colno}: not valid JSON ({error.msg})")
        except RecursionError:
            raise _too_deep() from None
    text = _plain_indentation(text)
    try:
        return _Reader(text).document()
    except yaml.MarkedYAMLError as error:
        raise json_error or _syntax_error(error, text.split("\n")) from None
    except (yaml.YAMLError, UnicodeError):
        raise InputError("the file holds a control character, so it is not a YAML or JSON file") from None


def write_yaml(data: Any) -> str:
    return yaml.dump(data, Dumper=_Dumper, sort_keys=False, allow_unicode=True, default_flow_style=None, width=118)


class _Dumper(yaml.SafeDumper):
    def ignore_aliases(self, data: Any) -> bool:
        return True

    def increase_indent(self, flow: bool = False, indentless: bool = False) -> None:
        super().increase_indent(flow, False)

    def represent_str(self, data: str) -> yaml.ScalarNode:
        # Escaped, such text stays on lines that no editor and no tidying of indentation can change.
        return self.represent_scalar("tag:yaml.org,2002:str", data, style=None if data.isprintable() else '"')


_Dumper.add_representer(str, _Dumper.represent_str)


class _Reader:
    """Builds data from the parser's events, so that depth and aliases are counted before they cost anything."""

    def __init__(self, text: str) -> None:
        self.lines = text.split("\n")
        self.events: Iterator[Any] = yaml.parse(text, Loader=_LOADER)
        self.anchors: dict[str, tuple[Any, int]] = {}
        self.count = 0

    def document(self) -> Any:
        found = None
        for event in self.events:
            if isinstance(event, yaml.DocumentStartEvent):
                value = self.value(next(self.events), 0)
                if value is not None and found is not None:
                    raise _at(event, "a second document starts here; a file holds one")
                found = found if value is None else value
        if found is None:
            raise InputError("the file is empty")
        return found

    def value(self, event: Any, depth: int) -> Any:
        if depth > ceilings.DEEPEST_NESTING:
            raise _too_deep()
        before = self.count
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise _at(event, f"`*{event.anchor}` refers to nothing above it")
            value, size = self.anchors[event.anchor]
            self.count += size
        else:
            self.count += 1
            if isinstance(event, yaml.ScalarEvent):
                value = self.scalar(event)
            else:
                value = (
                    self.sequence(event, depth) if isinstance(event, yaml.SequenceStartEvent) else self.mapping(depth)
                )
            if event.anchor:
                self.anchors[event.anchor] = value, self.count - before
        if self.count > ceilings.MOST_VALUES:
            raise _at(event, f"the file expands to more than {ceilings.MOST_VALUES:,} values")
        return value

    def scalar(self, event: Any) -> Any:
        if event.tag and not re.fullmatch(r"!|tag:yaml.org,2002:(str|int|float|bool|null)", event.tag):
            raise _at(event, "tags that start with `!` are not read; put the text in quotes")
        if event.style or (event.tag or "").endswith("str"):
            return event.value
        value = None if event.value in ("", "~", "null", "Null", "NULL") else _scalar(event.value)
        line, column = event.end_mark.line, event.end_mark.column
        follows = self.lines[line][column : column + 3] if line < len(self.lines) else ""
        if re.fullmatch(r" #[0-9]", follows) and not _NUMBER.fullmatch(event.value):
            raise _at(event, _FRAME_HINT)
        return value

    def sequence(self, start: Any, depth: int) -> list[Any]:
        values, previous, tight, spaced = [], None, None, False
        while not isinstance(event := next(self.events), yaml.SequenceEndEvent):
            values.append(self.value(event, depth + 1))
            if start.flow_style and previous:
                tight = tight or _comma_between_digits(previous, event)
                spaced |= event.start_mark.line == previous.end_mark.line and not _touches(previous, event)
            previous = event
        if tight and spaced:
            raise _decimal_comma(start, tight)
        return values

    def mapping(self, depth: int) -> dict[str, Any]:
        values: dict[str, Any] = {}
        inherited: dict[str, Any] = {}
        previous = None
        while not isinstance(event := next(self.events), yaml.MappingEndEvent):
            if not isinstance(event, yaml.ScalarEvent):
                raise _at(event, "a key must be plain text")
            key, following = event.value.strip(), next(self.events)
            value = self.value(following, depth + 1)
            if value is None and previous and (number := _comma_between_digits(previous, event)):
                raise _decimal_comma(event, number)
            previous = following
            if key == "<<" and not event.style:
                for source in value if isinstance(value, list) else [value]:
                    if not isinstance(source, dict):
                        raise _at(event, "`<<` takes a set of keys and values")
                    inherited = source | inherited
            elif key in values:
                raise _at(event, f"`{key[:120]}` is given twice")
            else:
                values[key] = value
        return inherited | values


def _scalar(text: str) -> Any:
    if match := _NUMBER.fullmatch(text):
        number = float(text) if match[1] else int(text)
        if repr(number) == text:
            return number
    return text


def _touches(previous: Any, event: Any) -> bool:
    return (event.start_mark.line, event.start_mark.column) == (previous.end_mark.line, previous.end_mark.column + 1)


def _comma_between_digits(previous: Any, event: Any) -> str | None:
    plain = all(isinstance(scalar, yaml.ScalarEvent) and not scalar.style for scalar in (previous, event))
    if plain and _touches(previous, event) and _ENDS_WHOLE.fullmatch(previous.value) and event.value[:1].isdigit():
        return f"{previous.value},{event.value}"[:40]
    return None


def _decimal_comma(event: Any, number: str) -> InputError:
    advice = "write decimals with a point and no thousands separator, and put a space after a comma between values"
    return _at(event, f"'{number}' could be one number or two; {advice}")


def _plain_indentation(text: str) -> str:
    """Tabs are read where they are the only indentation; mixed with spaces, their width would be a guess."""
    text = text.replace("\N{NO-BREAK SPACE}", " ")
    if "\t" not in text:
        return text
    text = re.sub(r"(?m)^[ \t]+(#.*)?$", lambda match: match[0].replace("\t", "  "), text)
    if not re.search(r"(?m)^ +[^\s#]", text):
        text = re.sub(r"(?m)^\t+", lambda match: "  " * len(match[0]), text)
    return text


def _syntax_error(error: yaml.MarkedYAMLError, lines: list[str]) -> InputError:
    if "nesting depth" in (error.problem or ""):
        return _too_deep()
    marks = [mark for mark in (error.problem_mark, error.context_mark) if mark and mark.line < len(lines)]
    for mark in marks:
        if re.match(r" *\t", lines[mark.line]):
            return InputError(f"line {mark.line + 1}: indented with a tab, but other lines with spaces; use spaces")
        if re.search(r"[\[,] ?#[0-9]", lines[mark.line]):
            return InputError(f"line {mark.line + 1}: {_FRAME_HINT}")
    place = f"line {marks[0].line + 1}, column {marks[0].column + 1}: " if marks else ""
    context = f" ({error.context}, from line {marks[-1].line + 1})" if error.context and marks else ""
    return InputError(f"{place}{error.problem}{context}; check the brackets, quotes and indentation")


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for key, value in pairs:
        if key.strip() in values:
            raise InputError(f"`{key[:120]}` is given twice")
        values[key.strip()] = value
    return values


def _checked(value: Any, depth: int) -> Any:
    if depth > ceilings.DEEPEST_NESTING:
        raise _too_deep()
    for child in value.values() if isinstance(value, dict) else value if isinstance(value, list) else ():
        _checked(child, depth + 1)
    return value


def _too_deep() -> InputError:
    return InputError(f"the file is nested more than {ceilings.DEEPEST_NESTING} levels deep")


def _at(event: Any, message: str) -> InputError:
    return InputError(f"line {event.start_mark.line + 1}: {message}")
