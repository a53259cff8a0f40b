"""The pieces that intact and damaged stability share: verdict, criteria and the GZ curve."""

import math
from collections.abc import Sequence

import numpy as np

from calc_engine.calculate.condition_result import CurvePoint
from calc_engine.rules.criterion import CriterionResult, worst
from calc_engine.wording import first_few
from stability_site.reporting.blocks import Area, Axis, Cell, Chart, Column, Notice, Reference, Row, Series, Table
from stability_site.reporting.formatting import number, show, words
from stability_site.reporting.palette import BLUE

UNCONFIRMED = "\N{DAGGER}"
UNCONFIRMED_NOTE = f"{UNCONFIRMED} This limit or its formula must be checked against the official text."
DECIMALS = {"no.": 0, "°": 1, "m·rad": 4, "m": 3, "%": 1}
COMPARISONS = {"at_least": "\N{GREATER-THAN OR EQUAL TO}", "at_most": "\N{LESS-THAN OR EQUAL TO}"}


def criterion_decimals(criterion: CriterionResult) -> int:
    """Enough that a value which fails never prints the same as its limit."""
    decimals = DECIMALS.get(criterion.unit, 3)
    if criterion.status == "fail" and criterion.margin:
        while decimals < 6 and abs(criterion.margin) < 10.0**-decimals:
            decimals += 1
    return decimals


def marked(text: str, unconfirmed: bool) -> str:
    return f"{text} {UNCONFIRMED}" if unconfirmed else text


def criterion_title(criterion: CriterionResult) -> str:
    return marked(criterion.title, criterion.unconfirmed)


def governing(criteria: Sequence[CriterionResult]) -> CriterionResult | None:
    """The worst failure, or else the pass with the least margin."""
    counted = [c for c in criteria if c.status in ("fail", "not_evaluated") or c.relative_margin is not None]
    return worst(counted) if counted else None


def _criterion_row(criterion: CriterionResult, sides: bool) -> Row:
    decimals = criterion_decimals(criterion)
    values = [Cell(value, decimals=decimals) for value in (criterion.required, criterion.actual, criterion.margin)]
    return [
        criterion.clause,
        Cell(criterion_title(criterion), note=criterion.note),
        criterion.unit,
        "" if criterion.required is None else COMPARISONS[criterion.comparison],
        *values,
        *([(criterion.side or "")[:1].upper()] if sides else []),
        criterion.status,
    ]


def criteria_table(criteria: Sequence[CriterionResult], id: str = "criteria", title: str = "Criteria") -> Table:
    sides = any(criterion.side for criterion in criteria)
    columns = [Column(name, kind="text") for name in ("Clause", "Criterion", "Unit", "")]
    columns += [Column("Required"), Column("Attained"), Column("Margin")]
    columns += [*([Column("Side", kind="text")] if sides else []), Column("Result", kind="status")]
    note = UNCONFIRMED_NOTE if any(criterion.unconfirmed for criterion in criteria) else ""
    return Table(id, columns, [_criterion_row(criterion, sides) for criterion in criteria], title, note=note)


def _against_limit(criterion: CriterionResult) -> str:
    if criterion.actual is None:
        return criterion.title
    decimals = criterion_decimals(criterion)
    actual, required = (
        show(value, "number", decimals, criterion.unit) for value in (criterion.actual, criterion.required)
    )
    return f"{criterion.title} ({actual}, against {words(criterion.comparison).lower()} {required})"


def verdict_notice(verdict: str, criteria: Sequence[CriterionResult], reason: str, subject: str) -> Notice:
    """`subject` names the criteria, so that a pass claims no more. `reason` is for what they do not say."""
    if verdict == "pass":
        least = governing(criteria)
        text = f"Least margin: {_against_limit(least)}." if least else ""
        return Notice("pass", f"{reason} {text}".strip(), f"{subject} are met.")
    wanted = "fail" if verdict == "fail" else "not_evaluated"
    named = [_against_limit(criterion) for criterion in criteria if criterion.status == wanted]
    listed = first_few(named, 3, "; ")
    if verdict == "fail":
        return Notice("fail", f"{reason} {f'Not met: {listed}.' if named else ''}".strip(), f"{subject} are not met.")
    return Notice("warning", f"{reason} {f'Not evaluated: {listed}.' if named else ''}".strip(), "No verdict.")


def towards(
    curve: Sequence[CurvePoint], side: str, start: float = 0.0, stop: float = math.inf
) -> tuple[list[float], list[float]]:
    """Heels from `start` to `stop` and their levers, both counted positive towards `side`."""
    sign = -1.0 if side == "port" else 1.0
    points = sorted(
        (sign * p.heel + 0.0, sign * p.gz + 0.0) for p in curve if p.gz is not None and start <= sign * p.heel <= stop
    )
    return [heel for heel, _ in points], [lever for _, lever in points]


def area_under(name: str, heels: Sequence[float], levers: Sequence[float], start: float, stop: float) -> Area:
    """Shading between a curve and zero, from one angle to another."""
    edges = [start, *(heel for heel in heels if start < heel < stop), stop]
    return Area(name, edges, np.interp(edges, heels, levers).tolist())


def angle_reference(label: str, angle: float | None) -> list[Reference]:
    return [] if angle is None else [Reference("x", angle, f"{label} {number(angle, 1)}°")]


def gz_chart(
    heels: Sequence[float],
    levers: Sequence[float],
    side: str = "starboard",
    *,
    series: Sequence[Series] = (),
    areas: Sequence[Area] = (),
    references: Sequence[Reference] = (),
    id: str = "gz",
    title: str = "Righting levers",
    height: float = 72.0,
    note: str = "",
) -> Chart:
    """The curve from `towards`, with room for further lines. A long negative tail is cut off."""
    shown = [*levers, *(y for line in series if not line.second_axis for y in line.y if y is not None)]
    top, bottom = max([*shown, 0.05]), min([*shown, 0.0])
    if levers and max(levers) > 0.02:
        rising = levers[: int(np.argmax(levers)) + 1]
        bottom = max(bottom, min(*rising, -0.3 * top))
    room = 0.06 * (top - bottom)
    span = (min(heels), max(heels)) if len(heels) > 1 else None
    return Chart(
        id,
        Axis(f"Heel to {side}", "°", span, 10 if span and span[1] - span[0] > 35 else None),
        Axis("Lever", "m", (bottom - (room if bottom < 0 else 0.0), top + 2 * room)),
        [Series("GZ", heels, levers, colour=BLUE, dash="solid", weight="bold"), *series],
        title,
        areas,
        [r for r in references if r.axis == "y" or (span and span[0] <= r.value <= span[1])],
        height=height,
        note=note,
    )


def gm_tangent(gm: float, at_zero: float, highest: float) -> Series:
    """The curve's slope upright, which reaches GM at one radian. It stops where it would dwarf the curve."""
    reach = min(1.0, max(1.1 * highest - at_zero, 0.05) / abs(gm)) if gm else 1.0
    name = f"Slope of GM = {number(gm, 3)} m"
    return Series(name, [0.0, math.degrees(reach)], [at_zero, at_zero + gm * reach], dash="dotted", weight="thin")
