"""Tables as CSV and XLSX. Numbers stay numbers, with their signs, and text is never read as a formula."""

import csv
import io
import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from typing import Any, cast

from calc_engine.progress import Progress, between, counted, unreported
from stability_site.reporting import formatting
from stability_site.reporting.blocks import Block, Cell, Column, Matrix, Row, Table, Value, walk
from stability_site.reporting.palette import matrix_level

SIGNS = {"transverse": "+ to port", "heel": "+ to starboard", "trim": "+ by stern"}
FORMULA_STARTS = ("=", "+", "-", "@", "\uff1d", "\uff0b", "\uff0d", "\uff20")
NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def tables_in(blocks: Sequence[Block]) -> dict[str, Table]:
    """Every table and matrix by its id."""
    found = (block for block in walk(blocks) if isinstance(block, Table | Matrix))
    return {block.id: block if isinstance(block, Table) else _matrix_table(block) for block in found}


def _matrix_table(matrix: Matrix) -> Table:
    marks = {"fail": " (fail)", "warning": " (no verdict)"}
    rows: list[Row] = [
        [name, *(cell.text + marks.get(matrix_level(cell), "") if cell else None for cell in cells)]
        for name, cells in zip(matrix.rows, matrix.cells, strict=True)
    ]
    columns = [Column(name, kind="text") for name in (matrix.corner, *matrix.columns)]
    return Table(matrix.id, columns, rows, matrix.title, note=matrix.note)


def _heading(column: Column) -> str:
    return formatting.titled(column.title, ", ".join(filter(None, (column.unit, SIGNS.get(column.kind)))))


def _value(cell: Cell, column: Column) -> Value:
    if isinstance(cell.value, str):
        text = formatting.show(cell.value, column.kind)
        return f"{text} ({cell.note})" if cell.note else text
    if cell.value is None or not math.isfinite(cell.value):
        return None
    return cell.value if isinstance(cell.value, int) else float(cell.value)


def _rows(table: Table) -> Iterator[list[tuple[Value, int]]]:
    yield [(_heading(column), 0) for column in table.columns]
    decimals = [column.decimals for column in table.columns]
    for row in (*table.rows, *table.totals):
        # Nearly every row of a long table is bare numbers, which need nothing settled.
        if len(row) == len(decimals) and all(type(value) is float and math.isfinite(value) for value in row):
            yield list(zip(cast(Sequence[float], row), decimals, strict=True))
            continue
        if formatting.is_subheading(row, table):
            row = [formatting.plain(row[0]), ""]
        yield [(_value(cell, column), column.decimals) for cell, column in formatting.entries(row, table)]


def _csv_field(value: Value, decimals: int) -> str:
    if isinstance(value, str):
        return f"'{value}" if value.lstrip().startswith(FORMULA_STARTS) or value.startswith(("\t", "\r")) else value
    if isinstance(value, float):
        return f"{round(value, decimals) + 0.0:.{decimals}f}"
    return "" if value is None else str(value)


def table_csv(table: Table) -> bytes:
    """UTF-8 with a byte order mark, without which Excel garbles Greek and Cyrillic."""
    text = io.StringIO()
    csv.writer(text).writerows([_csv_field(*entry) for entry in row] for row in _rows(table))
    return text.getvalue().encode("utf-8-sig")


def _sheet_name(table: Table, taken: set[str]) -> str:
    stem = " ".join(re.sub(r"[\\/*?:\[\]'\x00-\x1f]", " ", table.title or table.id).split()) or "Table"
    name, copy = stem[:31], 1
    while name.casefold() in taken:
        copy += 1
        name = f"{stem[:25]} ({copy})"
    taken.add(name.casefold())
    return name


def cell_count(tables: Iterable[Table]) -> int:
    return sum(len(table.rows) * len(table.columns) for table in tables)


def _write_sheet(sheet: Any, table: Table, style: Callable[[bool, int | None, bool], Any]) -> None:
    sheet.freeze_panes(1, 0)
    rows, widths = list(_rows(table)), [10] * len(table.columns)
    # A sheet's name is cut to 31 letters, so the whole title goes under the table.
    footing: list[list[tuple[Value, int]]] = [[(text, 0)] for text in (table.title, table.note) if text]
    for line, row in enumerate([*rows, [], *footing]):
        bold = line == 0 or len(table.rows) < line < len(rows)
        for place, (value, decimals) in enumerate(row):
            if isinstance(value, str):
                if text := NOT_IN_XML.sub("", value):
                    # Never `write`, which takes text for a formula or a link.
                    sheet.write_string(line, place, text, style(bold, None, text.lstrip().startswith(FORMULA_STARTS)))
                if line < len(rows):
                    widths[place] = max(widths[place], len(text))
            elif value is not None:
                sheet.write_number(
                    line, place, value, style(bold, decimals if isinstance(value, float) else None, False)
                )
    for place, width in enumerate(widths):
        sheet.set_column(place, place, min(width + 2, 50))


def tables_xlsx(tables: Iterable[Table], progress: Progress = unreported) -> bytes:
    """One sheet a table, at full precision and formatted to the table's decimals."""
    from xlsxwriter import Workbook

    content = io.BytesIO()
    taken = {"history"}  # Excel reserves this name.
    book = Workbook(content, {"in_memory": True})

    @cache
    def style(bold: bool, decimals: int | None, quoted: bool) -> Any:
        digits = "General" if decimals is None else f"0.{'0' * decimals}".rstrip(".")
        return book.add_format({"bold": bold, "num_format": digits, "quote_prefix": quoted})

    for table in counted(list(tables) or [Table("Empty", [], [])], between(progress, 0, 0.4), "Filling the sheets"):
        _write_sheet(book.add_worksheet(_sheet_name(table, taken)), table, style)
    book.close()
    return content.getvalue()
