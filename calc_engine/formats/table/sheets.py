"""From a file or pasted text to rows of cells."""

import csv
import datetime
import io
import re
import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from calc_engine.errors import InputError
from calc_engine.formats import ceilings
from calc_engine.formats.archives import Archive, is_zip
from calc_engine.formats.text import decode

Cell = str | float
_SEPARATORS = ("\t", ";", ",", "|")
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_UNSAVED_FORMULA = re.compile(rb"(?:</f>|<f [^<>]{0,200}/>)\s*(?:<v\s*/>|<v></v>)?\s*</c>")


@dataclass(frozen=True)
class Sheet:
    """A worksheet, or one way to split a text. Empty cells are '' and none trail. `separator` is '' in a workbook."""

    rows: list[list[Cell]]
    name: str = ""
    separator: str = ""
    notes: tuple[str, ...] = ()
    fault: str = ""


def read_sheets(source: bytes | str) -> Iterator[Sheet]:
    """A workbook's visible sheets, or a text split by each separator that occurs in it, the likeliest first."""
    ceilings.check_size(len(source), ceilings.LARGEST_TABLE, "the table")
    if isinstance(source, bytes) and source.startswith(_OLD_EXCEL):
        raise InputError("this is an old Excel (.xls) file, or one with a password; save it as .xlsx or CSV")
    if isinstance(source, bytes) and is_zip(source):
        yield from _workbook(source)
        return
    decoded = decode(source)
    notes = (f"The file does not state its encoding and was read as {decoded.guessed}; check the names.",)
    text, sample = decoded.text, decoded.text[:20_000].split("\n")
    lines_with = {separator: sum(separator in line for line in sample) for separator in _SEPARATORS}
    separators = sorted(filter(lines_with.get, _SEPARATORS), key=lambda s: lines_with[s] < max(lines_with.values()) / 2)
    if declared := re.match(r'"?sep=([\t;,|])"?\n', text):
        text, separators = text[declared.end() - 1 :], [declared[1]]
    for separator in (*separators, "  ", " "):
        rows, fault = _split(text, separator)
        yield Sheet(rows, "", separator, notes if decoded.guessed else (), fault)


def column_letter(index: int) -> str:
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def _split(text: str, separator: str) -> tuple[list[list[Cell]], str]:
    if separator == "  ":
        return _tidy(re.split(r"\s{2,}", line.strip()) for line in text.split("\n")), ""
    if separator == " ":
        text = "\n".join(line.strip() for line in text.split("\n"))
    # An unclosed quote would swallow the rows after it, and with them this last one.
    reader = csv.reader(io.StringIO(text + "\n\x1e"), delimiter=separator, skipinitialspace=True)
    rows: list[list[str]] = []
    try:
        for row in reader:
            rows.append(row)
            _check_extent(len(rows), 0)
    except csv.Error:
        return _tidy(rows), f"row {len(rows) + 1}: a quotation mark is never closed, or a cell is far too long"
    closed = rows.pop() == ["\x1e"]
    return _tidy(rows), "" if closed else f"row {len(rows) + 1}: a quotation mark is never closed"


def _tidy(rows: Iterable[Sequence[Cell]]) -> list[list[Cell]]:
    tidy, count = [], 0
    for row in rows:
        count += len(row)
        cells = [cell.replace("\N{ZERO WIDTH SPACE}", "").strip() if isinstance(cell, str) else cell for cell in row]
        while cells and cells[-1] == "":
            cells.pop()
        tidy.append(cells)
        _check_extent(len(tidy), count)
    return tidy


def _check_extent(rows: int, cells: int) -> None:
    if rows > ceilings.MOST_TABLE_ROWS:
        raise InputError(f"the table has more than {ceilings.MOST_TABLE_ROWS:,} rows")
    if cells > ceilings.MOST_TABLE_CELLS:
        raise InputError(f"the table has more than {ceilings.MOST_TABLE_CELLS:,} cells")


def _workbook(data: bytes) -> list[Sheet]:
    archive = Archive(data, ceilings.LARGEST_UNPACKED_WORKBOOK)
    if not any(name.startswith("xl/") and name.endswith("workbook.xml") for name in archive):
        raise InputError("this is not an .xlsx workbook; save the table as .xlsx or CSV")
    sheets = _worksheets(data, formulas=False)
    if any(_UNSAVED_FORMULA.search(archive[name]) for name in archive if name.startswith("xl/worksheets/")):
        # A formula that was never calculated reads as empty, and must not pass for an empty cell.
        for name, rows in _worksheets(data, formulas=True).items():
            for row, values in zip(rows, sheets[name], strict=False):
                values.extend([None] * (len(row) - len(values)))
                values[: len(row)] = [
                    cell if value is None else value for cell, value in zip(row, values, strict=False)
                ]
    return [Sheet(_tidy(["" if c is None else c for c in row] for row in rows), name) for name, rows in sheets.items()]


def _worksheets(data: bytes, formulas: bool) -> dict[str, list[list[Any]]]:
    from openpyxl import load_workbook

    sheets: dict[str, list[list[Any]]] = {}
    count = 0
    try:
        with warnings.catch_warnings(action="ignore"):
            workbook = load_workbook(io.BytesIO(data), read_only=True, data_only=not formulas, keep_links=False)
            for worksheet in workbook.worksheets:
                if worksheet.sheet_state != "visible":
                    continue
                worksheet.reset_dimensions()
                rows = sheets[worksheet.title] = []
                for row in worksheet.iter_rows():
                    rows.append([_value(cell) for cell in row])
                    count += len(row)
                    _check_extent(len(rows), count)
    except InputError:
        raise
    except Exception as error:  # openpyxl lets through whatever its XML and zip readers raise.
        raise InputError("the workbook is damaged; open it in a spreadsheet and save it again") from error
    return sheets


def _value(cell: Any) -> Cell | None:
    value = cell.value
    if value is None:
        return "" if cell.data_type in ("s", "str") else None
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        shown_as_percent = "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format or "")
        return Percentage(round(value * 100, 10)) if shown_as_percent else float(value)
    return value.isoformat() if isinstance(value, datetime.date | datetime.time) else str(value)


class Percentage(float):
    """A workbook's cell that holds 0.98 and shows 98%, as 98."""
