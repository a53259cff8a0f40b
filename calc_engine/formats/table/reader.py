"""Rows of values from a sheet, or every reason why not, each with its row and column."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from calc_engine.errors import InputError, Problem
from calc_engine.formats.table import units
from calc_engine.formats.table.headers import Column, Header, Heading, find_header, side
from calc_engine.formats.table.numbers import Numeral, decimal_mark, read_clock, read_number
from calc_engine.formats.table.sheets import Cell, Percentage, Sheet, read_sheets
from calc_engine.model.parsing import MOST_PROBLEMS

_TOTAL_WORDS = r"(?:sub|grand)?[ -]?(?:totals?|totale|totaal|totalt|sum|summe|summa|gesamt|итого|σ|∑)"
_TOTAL = re.compile(rf"\W*{_TOTAL_WORDS}(?: (?:weight|mass))?\W*", re.IGNORECASE)
_MENTIONS_TOTAL = re.compile(rf"(?<!\w){_TOTAL_WORDS}(?!\w)", re.IGNORECASE)
_MAY_BE_TOTAL = re.compile(r"|dead ?weight|dwt|displacement", re.IGNORECASE)
_FRAME = re.compile(r"(?:#|fr\.?|frame)\s*-?[0-9].*", re.IGNORECASE)
_SIDE_FIRST = re.compile(r"([A-Za-z]{1,9})\.? ?([0-9.,]+)")
BLANKS = ("", "-", "--", "\N{EN DASH}", "\N{EM DASH}")


@dataclass(frozen=True)
class Row:
    """`number` is the spreadsheet's row number. `values` leaves out empty cells."""

    number: int
    values: dict[str, Any]

    def __getitem__(self, key: str) -> Any:
        return self.values[key]


@dataclass(frozen=True)
class Table:
    """`notes` tell the user what was left out or converted. `places` names each column that was found, by key."""

    rows: tuple[Row, ...]
    places: dict[str, str]
    notes: tuple[str, ...] = ()

    def problem(self, row: Row, key: str, message: str) -> Problem:
        """A fault that the caller found in a value, placed as the reader places its own."""
        if key in self.places:
            return Problem(f"row {row.number}, {self.places[key]}", message)
        return Problem(f"row {row.number}", f"{key}: {message}" if key else message)


def read_table(source: bytes | str, columns: Sequence[Column], decimal: str | None = None) -> Table:
    """Read a file's bytes or pasted text. `decimal` is `.` or `,`, for a table whose own cells do not settle it."""
    sheet, header = _choose(source, columns)
    return read_rows(sheet, header, decimal)


def read_rows(sheet: Sheet, header: Header, decimal: str | None = None) -> Table:
    if header.problems or sheet.fault:
        raise InputError.of(header.problems or [Problem("", sheet.fault)])
    return _Reader(sheet, header, decimal).table()


def _choose(source: bytes | str, columns: Sequence[Column]) -> tuple[Sheet, Header]:
    complete: list[tuple[Sheet, Header]] = []
    nearest: Header | None = None
    for sheet in read_sheets(source):
        header = find_header(sheet, columns)
        if header and not header.missing(columns):
            complete.append((sheet, header))
            if sheet.separator and not header.problems:
                return sheet, header
        elif header and (not nearest or len(header.headings) > len(nearest.headings)):
            nearest = header
    filled = [(sheet, header) for sheet, header in complete if any(sheet.rows[header.first_row :])]
    if len(filled) > 1 and not filled[0][0].separator:
        names = ", ".join(f"'{sheet.name}'" for sheet, _ in filled[:5])
        raise InputError(f"several sheets hold such a table ({names}); keep one, or paste its cells")
    if complete:
        return (filled or complete)[0]
    needed = ", ".join(column.key for column in columns if column.required)
    if nearest:
        missing = ", ".join(column.key for column in nearest.missing(columns))
        others = f"; not recognised: {', '.join(name[:40] for name in nearest.ignored[:8])}" if nearest.ignored else ""
        raise InputError(f"no column is headed {missing} (the table needs {needed}{others})", f"row {nearest.row + 1}")
    raise InputError(f"no header row was found; the table needs columns headed {needed}")


@dataclass
class _Reader:
    sheet: Sheet
    header: Header
    decimal: str | None
    problems: list[Problem] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def table(self) -> Table:
        headings = list(self.header.headings.values())
        lines = self._data_lines(headings)
        numeric = [heading for heading in headings if heading.column.kind != "text"]
        numerals = {cell: read_number(cell) for _, row in lines for h in numeric if (cell := _cell(row, h)) != ""}
        self.decimal = self.decimal or decimal_mark(
            (
                (numeral, units.may_be_thousands(heading.column.unit, abs(heading.scale)))
                for heading in numeric
                for cell in {_cell(row, heading) for _, row in lines}
                if (numeral := numerals.get(cell))
            ),
            self.sheet.separator,
        )
        rows: list[Row] = []
        totals = _Totals(next((heading.column.key for heading in headings if heading.column.summed), None))
        for number, cells in lines:
            row, problems = self._row(number, cells, headings, numerals)
            if not self._is_total(row, cells, headings, totals):
                rows.append(row)
                self.problems += problems
            if len(self.problems) >= MOST_PROBLEMS:
                break
        if self.problems:
            raise InputError.of(self.problems[:MOST_PROBLEMS])
        if not rows:
            raise InputError("the table has a header but no rows")
        places = {heading.column.key: heading.place for heading in headings}
        return Table(
            tuple(rows), places, (*self.sheet.notes, *self._header_notes(numeric), *self.notes[:MOST_PROBLEMS])
        )

    def _data_lines(self, headings: list[Heading]) -> list[tuple[int, list[Cell]]]:
        lines = []
        title = self.sheet.rows[self.header.row] if self.header.titled else None
        for number, cells in enumerate(self.sheet.rows[self.header.first_row :], self.header.first_row + 1):
            filled = [
                cell for cell in cells if cell != "" and not (isinstance(cell, str) and not cell.strip("-=_+|: "))
            ]
            if not filled or cells == title:
                continue
            # One cell of words is a caption or a footnote, unless it is a row that was split by another separator.
            words = filled[0] if len(filled) == 1 and len(headings) > 1 and isinstance(filled[0], str) else ""
            if words and not read_number(words) and not re.search(r"[\t;,|] ?-?[0-9.]+([\t;,|]|$)", words):
                self.notes.append(f"Row {number} holds only the text '{words[:60]}' and was left out.")
            elif len(cells) > self.header.width and self.sheet.separator in (",", " ", "  "):
                cause = "a decimal comma, or a comma in a name," if self.sheet.separator == "," else "a space in a name"
                message = f"has {len(cells)} cells but the header has {self.header.width}; {cause} needs quotes"
                self.problems.append(Problem(f"row {number}", message))
            elif len(cells) < self.header.width and self.sheet.separator.startswith(" ") and not _has_total(cells):
                self.problems.append(Problem(f"row {number}", "a cell is missing, and spaces do not show which"))
            else:
                lines.append((number, cells))
        return lines

    def _row(
        self, number: int, cells: list[Cell], headings: list[Heading], numerals: dict[Cell, Numeral | None]
    ) -> tuple[Row, list[Problem]]:
        values, problems = {}, []
        for heading in headings:
            cell = _cell(cells, heading)
            try:
                if cell not in BLANKS:
                    is_text = heading.column.kind == "text"
                    values[heading.column.key] = _text(cell) if is_text else self._number(cell, numerals[cell], heading)
                elif heading.column.required:
                    raise ValueError("is empty")
            except ValueError as error:
                problems.append(Problem(f"row {number}, {heading.place}", str(error)))
        return Row(number, values), problems

    def _number(self, cell: Cell, numeral: Numeral | None, heading: Heading) -> float | str:
        column, scale, text = heading.column, heading.scale, str(cell)
        if column.kind == "x" and _FRAME.fullmatch(text):
            return text.replace(",", ".")
        if column.kind == "time" and (seconds := read_clock(text)) is not None:
            return seconds
        if column.kind == "y" and text.upper() in ("CL", "C", "C.L."):
            return 0.0
        if column.kind == "y" and (match := _SIDE_FIRST.fullmatch(text)) and side(match[1]):
            numeral = read_number(f"{match[2]} {match[1]}")
        if text.startswith("="):
            raise ValueError("is a formula with no saved value; open the file in a spreadsheet and save it again")
        if numeral is None:
            raise ValueError(f"'{text[:40]}' is not a number")
        value = numeral.value(self.decimal)
        if value is None or (numeral.is_ambiguous and numeral.mark != self.decimal and _is_small(heading)):
            raise ValueError(
                f"'{text}' could be {numeral.with_point:g} or {numeral.with_comma:g}; "
                "choose the decimal mark, or write it with no thousands separator or with one more decimal"
            )
        suffix = "%" if isinstance(cell, Percentage) else numeral.suffix
        if column.kind == "y" and (match := re.fullmatch(r"(mm|cm|m|ft)? ?(.+)", suffix)) and (sign := side(match[2])):
            if value < 0:
                raise ValueError(f"'{text}' has both a sign and a side; keep one")
            scale, suffix = abs(scale) * sign, match[1] or ""
        if suffix and not (column.kind == "y" and value == 0 and suffix.upper() in ("C", "CL")):
            written = units.factor(suffix, column.unit)
            if written is None:
                raise ValueError(f"'{text[:40]}' is not a number" + (f" in {column.unit}" if column.unit else ""))
            scale = math.copysign(written, scale)
        return (value * scale if abs(scale) == 1 else float(f"{value * scale:.14g}")) + 0.0

    def _is_total(self, row: Row, cells: list[Cell], headings: list[Heading], totals: "_Totals") -> bool:
        label = next((str(row.values.get(h.column.key, "")) for h in headings if h.column.kind == "text"), None)
        amount = row.values.get(totals.key or "")
        adds_up = totals.matches(amount)
        if _has_total(cells[: min(heading.index for heading in headings) + 1]) or _TOTAL.fullmatch(label or ""):
            differs = f" It says {amount:g}, but the rows add up to {totals.all:g}." if amount and not adds_up else ""
            self.notes.append(f"Row {row.number} is a total and was left out.{differs}")
        elif label is not None and adds_up and _MENTIONS_TOTAL.search(label):
            self.notes.append(f"Row {row.number} ('{label[:60]}') is the total of the rows above it and was left out.")
        elif label is not None and adds_up and totals.count > 1 and _MAY_BE_TOTAL.fullmatch(label):
            self.notes.append(f"Row {row.number} is the total of the rows above it and was left out.")
        else:
            if label and amount and totals.count and _MENTIONS_TOTAL.search(label):
                message = (
                    f"'{label[:60]}' reads like a total, but the rows above do not add up to it; rename or delete it"
                )
                self.problems.append(Problem(f"row {row.number}", message))
            totals.add(amount)
            return False
        totals.group = 0.0
        return True

    def _header_notes(self, numeric: list[Heading]) -> list[str]:
        notes = [f"Column '{name[:40]}' was not used." for name in self.header.ignored[:20]]
        for heading in numeric:
            if abs(heading.scale) != 1:
                notes.append(f"Column '{heading.text}' was converted to {heading.column.unit}.")
            if heading.scale < 0:
                notes.append(f"Column '{heading.text}' is positive to starboard and was read so.")
        return notes


@dataclass
class _Totals:
    """Running sums of the summed column: of every row, and of those since the last subtotal."""

    key: str | None
    all: float = 0.0
    group: float = 0.0
    count: int = 0

    def add(self, amount: Any) -> None:
        if isinstance(amount, float):
            self.all, self.group, self.count = self.all + amount, self.group + amount, self.count + 1

    def matches(self, amount: Any) -> bool:
        sums = (self.all, self.group) if isinstance(amount, float) and self.count else ()
        return any(math.isclose(amount, total, rel_tol=1e-3, abs_tol=0.051) for total in sums)


def _cell(cells: list[Cell], heading: Heading) -> Cell:
    return cells[heading.index] if heading.index < len(cells) else ""


def _has_total(cells: list[Cell]) -> bool:
    return any(isinstance(cell, str) and _TOTAL.fullmatch(cell) for cell in cells)


def _is_small(heading: Heading) -> bool:
    return heading.column.kind != "time" and not units.may_be_thousands(heading.column.unit, abs(heading.scale))


def _text(cell: Cell) -> str:
    """Without the wrappers by which a CSV keeps a spreadsheet from reading text as a number or a formula."""
    if not isinstance(cell, str):
        return f"{cell:.15g}"
    if match := re.fullmatch(r'="(.*)"|\'([-=+@].*)', cell):
        return match[1] or match[2] or ""
    return " ".join(cell.split())
