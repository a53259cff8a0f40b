"""Tables, facts and matrices as the grids of text that `printing.tables` sets."""

from collections.abc import Sequence
from dataclasses import replace
from html import escape

from stability_site.reporting import formatting
from stability_site.reporting.blocks import Cell, Column, Fact, Matrix, MatrixCell, Row, Table
from stability_site.reporting.markup import element
from stability_site.reporting.palette import matrix_level
from stability_site.reporting.printing.tables import Entry, Grid, Line
from stability_site.reporting.typography import is_measurable


def _one_line(text: str) -> str:
    return " ".join(text.split())


def _status(value: str, note: str = "") -> Entry:
    level, word = formatting.status(value)
    return Entry(f"{formatting.ICONS[level]} {word}", note=note, strong=level in ("fail", "warning"), level=level)


def _entry(cell: Cell, column: Column, strong: bool) -> Entry:
    note, strong = _one_line(cell.note), strong or cell.strong
    if column.kind == "status" and isinstance(cell.value, str) and cell.value:
        return _status(cell.value, note)
    text = formatting.show(cell.value, column.kind, column.decimals)
    if isinstance(cell.value, str):
        return Entry(_one_line(text), note=note, strong=strong, wraps=True)
    if column.kind in ("transverse", "heel", "trim"):
        return Entry(*formatting.split_suffix(text), note=note, strong=strong)
    return Entry(text, note=note, strong=strong)


def _line(row: Row, table: Table, kind: str = "") -> Line:
    if formatting.is_subheading(row, table):
        return Line([Entry(_one_line(formatting.plain(row[0])))], "subheading")
    cells = formatting.entries(row, table)
    if not kind and all(cell.strong for cell, _ in cells[: len(row)]):
        kind = "subtotal"
    return Line([_entry(cell, column, kind == "total") for cell, column in cells], kind)


def _heading(title: str, unit: str = "") -> Entry:
    return Entry(_one_line(title), note=unit, strong=True, wraps=True)


def table_grid(table: Table) -> Grid:
    return Grid(
        [_heading(column.title, column.unit) for column in table.columns],
        [column.kind not in ("text", "status") for column in table.columns],
        [*(_line(row, table) for row in table.rows), *(_line(row, table, "total") for row in table.totals)],
        table.title,
        table.long,
    )


def _fact_value(fact: Fact, aligned: bool) -> Entry:
    if fact.kind == "status" and isinstance(fact.value, str):
        return _status(fact.value)
    text = _one_line(formatting.show_fact(fact))
    if aligned and not isinstance(fact.value, str):
        return Entry(*formatting.split_suffix(text))
    return Entry(text, wraps=True)


def facts_grid(facts: Sequence[Fact]) -> Grid:
    """Figures line up on their last digit, unless most of the values are words."""
    aligned = 2 * sum(isinstance(fact.value, str) for fact in facts) <= len(facts)
    lines = [
        Line([Entry(_one_line(fact.label), note=_one_line(fact.note), wraps=True), _fact_value(fact, aligned)])
        for fact in facts
    ]
    return Grid([], [False, aligned], lines)


def _matrix_entry(cell: MatrixCell | None) -> Entry:
    if cell is None:
        return Entry(formatting.MISSING)
    level = matrix_level(cell)
    if level in ("fail", "warning"):
        return Entry(f"{formatting.ICONS[level]} {_one_line(cell.text)}", strong=True, level=level)
    return Entry(_one_line(cell.text))


def matrix_grid(matrix: Matrix) -> Grid:
    lines = [
        Line([Entry(_one_line(name), wraps=True), *map(_matrix_entry, cells)])
        for name, cells in zip(matrix.rows, matrix.cells, strict=True)
    ]
    headings = [_heading(name) for name in (matrix.corner, *matrix.columns)]
    return Grid(headings, [False] + [True] * len(matrix.columns), lines, matrix.title)


def can_set(grid: Grid) -> bool:
    """Whether the width of every letter is known."""
    entries = [*grid.headings, *(entry for line in grid.lines for entry in line.entries)]
    return is_measurable("".join(entry.text + entry.note for entry in entries))


def grid_markup(grid: Grid) -> str:
    """The grid as ordinary cells, for scripts that `printing.tables` cannot set."""

    def cell(tag: str, entry: Entry, right_aligned: bool, span: int = 1) -> str:
        kinds = {"numeric": right_aligned, "strong": entry.strong, "wraps": entry.wraps}
        kind = " ".join([*(name for name, applies in kinds.items() if applies), f"level-{entry.level}"])
        text = escape(entry.text + entry.suffix) + element("small", entry.note)
        return f'<{tag} class="{kind}" colspan="{span}">{text}</{tag}>'

    def row(tag: str, entries: Sequence[Entry]) -> str:
        if len(entries) < len(grid.right_aligned):
            return f"<tr>{cell(tag, replace(entries[0], strong=True, wraps=True), False, len(grid.right_aligned))}</tr>"
        return f"<tr>{''.join(cell(tag, *own) for own in zip(entries, grid.right_aligned, strict=True))}</tr>"

    head = f"<thead>{row('th', grid.headings)}</thead>" if grid.headings else ""
    return f'<table class="block-table set">{head}{"".join(row("td", line.entries) for line in grid.lines)}</table>'
