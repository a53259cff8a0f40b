"""Numbers as spreadsheets of any country show them."""

import datetime
import math
import re
from collections.abc import Iterable
from dataclasses import dataclass

_DIGITS = r"[0-9](?:[0-9.,' ]*[0-9])?[.,]?|[.,][0-9]+"
_NUMBER = re.compile(rf"(?P<before>[-+]?) ?(?P<digits>{_DIGITS})(?P<power>[eE][-+]?[0-9]{{1,3}})? ?(?P<after>.*)")
_SIGNS = str.maketrans(
    dict.fromkeys("\N{MINUS SIGN}\N{EN DASH}\N{EM DASH}\N{NON-BREAKING HYPHEN}", "-")
    | dict.fromkeys("\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}\N{THIN SPACE}\N{FIGURE SPACE}", " ")
    | {"\N{RIGHT SINGLE QUOTATION MARK}": "'"}
    | {chr(code + 0xFEE0): chr(code) for code in range(0x21, 0x7F)}  # Full-width forms.
)
_CONVENTIONS = {
    mark: re.compile(
        rf"(?:[0-9]*|[1-9][0-9]{{0,2}}([{groups}' ])[0-9]{{3}}(?:\1[0-9]{{3}})*|[1-9][0-9]?(?:,[0-9]{{2}})+,[0-9]{{3}})"
        rf"(?:[{mark}][0-9]*)?"
    )
    for mark, groups in ((".", ","), (",", "."))
}
_CLOCK = re.compile(r"([0-9]{1,3}):([0-5][0-9])(?::([0-5][0-9]))?([.,][0-9]+)?")


@dataclass(frozen=True, slots=True)
class Numeral:
    """A cell's value if the decimal mark is a point and if it is a comma, and the text that follows the number."""

    with_point: float | None
    with_comma: float | None
    suffix: str = ""

    @property
    def is_ambiguous(self) -> bool:
        return self.with_point is not None and self.with_comma is not None and self.with_point != self.with_comma

    @property
    def mark(self) -> str | None:
        """The mark that the cell proves, or for an ambiguous one, the mark if it has no thousands."""
        if self.with_point is None or self.with_comma is None:
            return "," if self.with_point is None else "."
        return None if not self.is_ambiguous else "." if abs(self.with_point) < abs(self.with_comma) else ","

    def value(self, mark: str | None) -> float | None:
        if self.is_ambiguous:
            return None if mark is None else self.with_point if mark == "." else self.with_comma
        return self.with_comma if self.with_point is None else self.with_point


def read_number(cell: str | float) -> Numeral | None:
    if not isinstance(cell, str):
        return Numeral(float(cell), float(cell)) if math.isfinite(cell) else None
    text = cell.translate(_SIGNS).removeprefix("'")
    if text.startswith("(") and text.endswith(")"):
        text = "-" + text[1:-1]
    if len(text) > 60 or not (match := _NUMBER.fullmatch(text)):
        return None
    sign, digits, power, suffix = match["before"], match["digits"], match["power"] or "", match["after"]
    if suffix == "-" and not sign:
        sign, suffix = "-", ""
    values: list[float | None] = []
    for mark, convention in _CONVENTIONS.items():
        whole, _, decimals = digits.partition(mark)
        if convention.fullmatch(digits) and not (power and mark not in digits and not digits.isdigit()):
            value = float(f"{sign}0{re.sub('[^0-9]', '', whole)}.{decimals}{power}")
            values.append(value if math.isfinite(value) else None)
        else:
            values.append(None)
    return None if values == [None, None] else Numeral(values[0], values[1], suffix)


def decimal_mark(numerals: Iterable[tuple[Numeral, bool]], separator: str) -> str | None:
    """The table's decimal mark, from its cells and whether each may be in the thousands. None if it cannot be told."""
    proven, likely = set(), set()
    for numeral, may_be_thousands in numerals:
        if not numeral.is_ambiguous:
            proven.add(numeral.mark)
        elif not may_be_thousands:
            likely.add(numeral.mark)
    marks = proven - {None} or likely or ({"."} if separator == "," and not likely else set())
    return marks.pop() if len(marks) == 1 else None


def read_clock(text: str) -> float | None:
    """Seconds from `14:02:07.5`, `02:07.5` or an ISO date and time."""
    if match := _CLOCK.fullmatch(text):
        steps = [int(step) for step in match.groups()[:3] if step is not None]
        if len(steps) == 2 and not match[4]:
            return None  # Hours and minutes, or minutes and seconds?
        whole = sum(step * 60**power for power, step in enumerate(reversed(steps)))
        return whole + float((match[4] or "0").replace(",", "."))
    try:
        moment = datetime.datetime.fromisoformat(text.replace("/", "-"))
        return moment.replace(tzinfo=moment.tzinfo or datetime.UTC).timestamp() if ":" in text else None
    except (ValueError, OverflowError):
        return None
