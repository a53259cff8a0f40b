"""Limiting KG and minimum GM."""

from collections.abc import Callable, Sequence

from calc_engine.calculate.limiting_kg import ConditionLimit, LimitCurves, LimitingKg, LimitPoint
from calc_engine.calculate.rounded_tables import mass_decimals, rounded_down, rounded_up
from calc_engine.limits.search import Limit
from stability_site.reporting.blocks import (
    Axis,
    Block,
    Bullets,
    Cell,
    Chart,
    Column,
    Columns,
    Details,
    Heading,
    Notice,
    Paragraph,
    Row,
    Series,
    Table,
    Value,
)
from stability_site.reporting.formatting import number
from stability_site.reporting.palette import INK
from stability_site.reporting.presenters.tables import DRAUGHT, nearest_level, trim_id, trim_name

STATUS_WORDS = {
    "no_limit": "No limit",
    "no_kg_passes": "No KG passes",
    "not_evaluated": "Not evaluated",
    "not_converged": "Not converged",
    "not_applicable": "Not applicable",
}
DRAUGHT_AXIS = Axis("Draught amidships", "m")


def _max_kg(limit: Limit) -> Value:
    return STATUS_WORDS[limit.status] if limit.max_kg is None else rounded_down(limit.max_kg)


def _points(curves: LimitCurves, trim: float) -> list[LimitPoint]:
    return [point for point in curves.points if point.trim == trim]


def _criteria(curves: LimitCurves) -> dict[str, str]:
    """Titles by id. The damage limit's own title names its worst case, which changes with the draught."""
    return {
        limit.id: limit.title.split(":")[0] if limit.id == "damage" else limit.title
        for point in curves.points
        for limit in point.limits
    }


def _limit(point: LimitPoint, id: str) -> Limit:
    return next((limit for limit in point.limits if limit.id == id), Limit(id, "", "no_limit"))


def envelope_table(curves: LimitCurves, trim: float, key: str = "") -> Table:
    points = _points(curves, trim)
    lower = any(point.envelope.min_kg is not None for point in points)
    columns = [DRAUGHT, Column("Displ.", "t", mass_decimals(points[-1].displacement)), Column("KM", "m", 3)]
    columns += [Column("Max KG", "m", 3), Column("Min GM", "m", 3), *([Column("Min KG", "m", 3)] if lower else [])]
    rows: list[Row] = [
        [
            *(point.draught, point.displacement, point.km, _max_kg(point.envelope), rounded_up(point.min_gm)),
            *([rounded_up(point.envelope.min_kg)] if lower else []),
            point.envelope.title,
        ]
        for point in points
    ]
    note = "A KG below Min KG fails too." if lower else ""
    title = f"Limiting KG: {trim_name(trim).lower()}"
    return Table(f"limits{key}-{trim_id(trim)}", [*columns, Column("Governed by", kind="text")], rows, title, note=note)


def criteria_table(curves: LimitCurves, trim: float, key: str = "") -> Table:
    criteria = _criteria(curves)
    columns = [DRAUGHT, *(Column(f"({place})", "m", 3) for place in range(1, len(criteria) + 1))]
    rows: list[Row] = [
        [p.draught, *(Cell(_max_kg(_limit(p, id)), strong=id == p.envelope.id) for id in criteria)]
        for p in _points(curves, trim)
    ]
    note = "; ".join(f"({place}) {title}" for place, title in enumerate(criteria.values(), 1)) + "."
    title = f"Max KG by each criterion: {trim_name(trim).lower()}"
    return Table(f"criteria{key}-{trim_id(trim)}", columns, rows, title, note=note)


def _plotted(result: LimitingKg, curves: LimitCurves, value: Callable[[ConditionLimit], float]) -> list[Series]:
    shown = [condition for condition in result.conditions if condition.name in curves.conditions]
    draughts, labels = [c.point.draught for c in shown], [str(c.number) for c in shown]
    return (
        [Series("Conditions", draughts, list(map(value, shown)), "markers", colour=INK, labels=labels)] if shown else []
    )


def envelope_chart(result: LimitingKg, curves: LimitCurves, key: str = "", gm: bool = False) -> Chart:
    series = []
    for trim in result.trims:
        points = _points(curves, trim)
        draughts, weight = [point.draught for point in points], trim == nearest_level(result.trims)
        values = [point.min_gm if gm else point.envelope.max_kg for point in points]
        series.append(Series(trim_name(trim), draughts, values, weight="bold" if weight else "normal"))
        if not gm and any(point.envelope.min_kg is not None for point in points):
            lowest = [point.envelope.min_kg for point in points]
            series.append(Series(f"Min KG, {trim_name(trim).lower()}", draughts, lowest, weight="thin"))
    series += _plotted(result, curves, lambda condition: condition.gm if gm else condition.kg)
    name, title = ("GM", "Minimum GM: safe above the line") if gm else ("KG", "Maximum KG: safe below the line")
    return Chart(f"{name.lower()}{key}", DRAUGHT_AXIS, Axis(f"{name}, corrected", "m"), series, title, height=88)


def criteria_chart(result: LimitingKg, curves: LimitCurves, key: str = "") -> Chart:
    trim = nearest_level(result.trims)
    points = _points(curves, trim)
    draughts = [point.draught for point in points]
    series = [
        Series("All criteria", draughts, [p.envelope.max_kg for p in points], colour=INK, dash="solid", weight="bold")
    ]
    for id, title in _criteria(curves).items():
        values = [_limit(point, id).max_kg for point in points]
        series += [Series(title, draughts, values)] if any(value is not None for value in values) else []
    title = f"Maximum KG by each criterion, {trim_name(trim).lower()}"
    return Chart(f"criteria{key}", DRAUGHT_AXIS, Axis("KG, corrected", "m"), series, title, height=105)


def conditions_table(conditions: Sequence[ConditionLimit]) -> Table:
    columns = [Column("No.", decimals=0), Column("Condition", kind="text"), DRAUGHT, Column("Trim", "m", 2, "trim")]
    columns += [Column(title, "m", 3) for title in ("KG corr.", "Max KG", "Margin")]
    rows: list[Row] = [
        [
            c.number,
            Cell(c.name, note=f"Governed by: {c.point.envelope.title}" if c.point.envelope.title else ""),
            *(c.point.draught, c.point.trim, c.kg, _max_kg(c.point.envelope), c.margin, c.status, c.verdict),
        ]
        for c in conditions
    ]
    note = (
        "Each limit is found at the condition's own draught and trim. It assumes no list, and that free surfaces act "
        "as a rise of G. The condition's own calculation assumes neither, and gives the last column."
    )
    columns += [Column("Within limit", kind="status"), Column("Intact criteria", kind="status")]
    return Table("conditions", columns, rows, "Conditions", note=note)


def _unsettled(result: LimitingKg) -> list[Block]:
    """Each reason once, with the draughts at which it holds."""
    draughts: dict[str, list[float]] = {}
    for point in (point for curves in result.curves for point in curves.points):
        limit = point.envelope
        if limit.max_kg is None or limit.reason:
            said = ": ".join(filter(None, (STATUS_WORDS.get(limit.status), limit.title)))
            draughts.setdefault(f"{said}. {limit.reason}".strip(), []).append(point.draught)
    lines = [
        f"{text} Draughts from {number(min(found))} to {number(max(found))} m."
        if min(found) < max(found)
        else f"{text} Draught {number(found[0])} m."
        for text, found in draughts.items()
    ]
    blocks: list[Block] = [Notice("warning", f"These limits do not cover {what}.") for what in result.left_out]
    if lines:
        blocks += [Notice("warning", "At some draughts there is no simple limit."), Bullets(lines[:12])]
    return blocks


def limit_blocks(result: LimitingKg, brief: bool = False) -> list[Block]:
    """`brief` leaves out the tables by criterion."""
    note = "KG and GM are corrected for free surfaces. Between two trims, take the lower Max KG."
    blocks: list[Block] = [*_unsettled(result), *(Notice("info", text) for text in result.assumptions)]
    blocks.append(Paragraph(note, small=True))
    if result.conditions:
        blocks.append(conditions_table(result.conditions))
    for place, curves in enumerate(result.curves):
        if not curves.points:
            continue
        key = f"-{place + 1}" if place else ""
        if len(result.curves) > 1:
            blocks.append(Heading(f"Loaded as in '{curves.basis}'" if curves.basis else "General limits"))
        if curves.basis:
            blocks.append(Paragraph("These take that condition's deck cargo, passengers and criteria.", small=True))
        blocks.append(Columns([[envelope_chart(result, curves, key)], [envelope_chart(result, curves, key, gm=True)]]))
        blocks.append(criteria_chart(result, curves, key))
        for trim in result.trims:
            tables = [envelope_table(curves, trim, key), *([] if brief else [criteria_table(curves, trim, key)])]
            blocks.append(Details(trim_name(trim), tables, open=trim == nearest_level(result.trims)))
    return blocks
