"""Numbers, sides and statuses as people read them."""

import math
import re
from itertools import zip_longest

from calc_engine.wording import capitalised
from stability_site.reporting.blocks import Cell, Column, Fact, Kind, Row, Table, Value

MISSING = "\N{EN DASH}"
MINUS = "\N{MINUS SIGN}"

# status -> (level, word). The icon goes with the level, so that no verdict rests on colour alone.
STATUSES = {
    "pass": ("pass", "Pass"),
    "fail": ("fail", "Fail"),
    "warning": ("warning", "Warning"),
    "not_applicable": ("info", "Not applicable"),
    "not_evaluated": ("warning", "Not evaluated"),
    "not_converged": ("warning", "Not converged"),
    "vulnerable": ("warning", "Vulnerable"),
    "not_vulnerable": ("pass", "Not vulnerable"),
    "met": ("pass", "Met"),
    "not_met": ("fail", "Not met"),
    "lacking_data": ("warning", "Lacking data"),
    "not_calculated": ("warning", "Not calculated yet"),
    "not_covered": ("warning", "Not covered by this program"),
    "stale": ("warning", "Out of date"),
    "afloat": ("info", "Afloat"),
    "sinks": ("fail", "Sinks"),
    "capsizes": ("fail", "Capsizes"),
}
ICONS = {"pass": "\N{CHECK MARK}", "fail": "\N{BALLOT X}", "warning": "!", "info": "\N{WHITE CIRCLE}"}


def words(keyword: str) -> str:
    """`fresh_water` as `Fresh water`."""
    return capitalised(keyword.replace("_", " "))


def status(value: str) -> tuple[str, str]:
    """Level and word. A status that is not known is never shown as a pass."""
    return STATUSES.get(value, ("warning", words(value)))


def number(value: float | None, decimals: int = 2) -> str:
    if value is None or not math.isfinite(value):
        return MISSING
    digits = f"{abs(value):.{decimals}f}"
    return MINUS + digits if value < 0 and float(digits) else digits


def editable(value: float, sided: bool = False) -> str:
    """With every digit, so that saving a form changes nothing. A `sided` y is written as `1.2 S`."""
    if sided and abs(value) >= 1e-4:
        return f"{editable(abs(value))} {'P' if value > 0 else 'S'}"
    return repr(value).removesuffix(".0")


def _sided(value: float | None, decimals: int, positive: str, negative: str, unit: str) -> str:
    if value is None or not math.isfinite(value):
        return MISSING
    digits = f"{abs(value):.{decimals}f}"
    size = with_unit(digits, unit)
    return f"{size} {positive if value > 0 else negative}" if float(digits) else size


def transverse(y: float | None, decimals: int = 2, unit: str = "") -> str:
    return _sided(y, decimals, "P", "S", unit)


def heel(angle: float | None, decimals: int = 1, unit: str = "") -> str:
    return _sided(angle, decimals, "S", "P", unit)


def trim(value: float | None, decimals: int = 2, unit: str = "") -> str:
    return _sided(value, decimals, "by stern", "by head", unit)


def with_unit(text: str, unit: str) -> str:
    if not unit or text == MISSING:
        return text
    return text + unit if unit == "°" else f"{text} {unit}"


def show(value: Value, kind: Kind = "number", decimals: int = 2, unit: str = "") -> str:
    """Any value as text; a status without its icon."""
    if value is None:
        return MISSING
    if isinstance(value, str):
        return status(value)[1] if kind == "status" and value else value
    if kind == "text":
        return with_unit(f"{value:g}" if isinstance(value, float) else str(value), unit)
    if kind in ("transverse", "heel", "trim"):
        return {"transverse": transverse, "heel": heel, "trim": trim}[kind](value, decimals, unit)
    return with_unit(number(value, decimals), unit)


def show_fact(fact: Fact) -> str:
    return show(fact.value, fact.kind, fact.decimals, fact.unit)


def titled(title: str, unit: str) -> str:
    return f"{title} ({unit})" if unit else title


def split_suffix(text: str) -> tuple[str, str]:
    """`1.20 P` as `1.20` and ` P`, so that the digits of a column line up."""
    match = re.fullmatch(rf"({MINUS}?\d+\.?\d*)(.*)", text)
    return (match[1], match[2]) if match else (text, "")


def is_subheading(row: Row, table: Table) -> bool:
    return len(row) == 1 and len(table.columns) > 1


def entries(row: Row, table: Table) -> list[tuple[Cell, Column]]:
    """A row's cells with kind and decimals settled. A short row ends in blanks."""
    if len(row) > len(table.columns):
        raise ValueError(f"table '{table.id}' has {len(table.columns)} columns but a row of {len(row)}")
    cells = []
    for entry, column in zip_longest(row, table.columns, fillvalue=""):
        assert isinstance(column, Column)
        cell = entry if isinstance(entry, Cell) else Cell(entry)
        decimals = column.decimals if cell.decimals is None else cell.decimals
        cells.append((cell, Column(column.title, column.unit, decimals, cell.kind or column.kind)))
    return cells


def plain(entry: Value | Cell) -> str:
    return show(entry.value if isinstance(entry, Cell) else entry, "text")


def safe_link(link: str) -> bool:
    """Only addresses on this site are linked."""
    return bool(re.match(r"[#?]|/(?![/\\\s])", link))
