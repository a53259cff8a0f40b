"""A result whose inputs have changed must never read as a pass, on a page, in print or in a spreadsheet."""

from collections.abc import Sequence
from dataclasses import replace

from stability_site.reporting.blocks import (
    Block,
    Cell,
    Column,
    Columns,
    Details,
    Facts,
    Matrix,
    MatrixCell,
    Notice,
    Row,
    Table,
    Value,
)
from stability_site.reporting.palette import matrix_level

OUT_OF_DATE = "Out of date"
_PASSED = ("pass", "met", "not_vulnerable")


def outdated(blocks: Sequence[Block]) -> list[Block]:
    """The same figures, with every pass withdrawn."""
    return [_withdrawn(block) for block in blocks]


def _withdrawn(block: Block) -> Block:
    if isinstance(block, Notice) and block.level == "pass":
        return Notice("warning", "This verdict was for earlier inputs, and no longer holds.", OUT_OF_DATE)
    if isinstance(block, Facts):
        return replace(block, items=[replace(fact, value=_status(fact.value, fact.kind)) for fact in block.items])
    if isinstance(block, Table):
        rows, totals = ([_row(row, block.columns) for row in part] for part in (block.rows, block.totals))
        return replace(block, rows=rows, totals=totals)
    if isinstance(block, Matrix):
        return replace(block, cells=[list(map(_matrix_cell, row)) for row in block.cells])
    if isinstance(block, Columns):
        return replace(block, columns=[outdated(column) for column in block.columns])
    if isinstance(block, Details):
        return replace(block, blocks=outdated(block.blocks))
    return block


def _status(value: Value, kind: str) -> Value:
    return "stale" if kind == "status" and value in _PASSED else value


def _matrix_cell(cell: MatrixCell | None) -> MatrixCell | None:
    return replace(cell, status="stale") if cell and matrix_level(cell) == "pass" else cell


def _row(row: Row, columns: Sequence[Column]) -> Row:
    return [
        replace(cell, value=_status(cell.value, cell.kind or column.kind))
        if isinstance(cell, Cell)
        else _status(cell, column.kind)
        for cell, column in zip(row, columns, strict=False)
    ]
