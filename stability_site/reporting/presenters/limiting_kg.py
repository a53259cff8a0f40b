"""Limiting KG and minimum GM."""

from collections.abc import Callable, Sequence
from dataclasses import replace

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
# A straight line between two rows can lie above the true limit.
BETWEEN_ROWS = "Between two draughts or trims, keep to both the lower Max KG and the higher Min GM."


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


def not_covered(left_out: Sequence[str]) -> list[str]:
    return [f"These limits do not cover {what}." for what in left_out]


def _limits_table(
    id: str, title: str, columns: Sequence[Column], rows: Sequence[tuple[Row, Limit, float | None]]
) -> Table:
    """Each row is its first cells, its limit and its least GM."""
    lower = any(limit.min_kg is not None for _, limit, _ in rows)
    columns = [*columns, *(Column(name, "m", 3) for name in ("Max KG", "Min GM", *(["Min KG"] if lower else [])))]
    cells: list[Row] = [
        [*first, _max_kg(limit), rounded_up(gm), *([rounded_up(limit.min_kg)] if lower else []), limit.title]
        for first, limit, gm in rows
    ]
    note = f"Only on the assumptions of these limits. {BETWEEN_ROWS}{' A KG below Min KG fails too.' if lower else ''}"
    return Table(id, [*columns, Column("Governed by", kind="text")], cells, title, note=note)


def envelope_table(curves: LimitCurves, trim: float, key: str = "") -> Table:
    points = _points(curves, trim)
    columns = [DRAUGHT, Column("Displ.", "t", mass_decimals(points[-1].displacement)), Column("KM", "m", 3)]
    rows = [([p.draught, p.displacement, p.km], p.envelope, p.min_gm) for p in points]
    return _limits_table(f"limits{key}-{trim_id(trim)}", f"Limiting KG: {trim_name(trim).lower()}", columns, rows)


def all_trims_table(result: LimitingKg, curves: LimitCurves, key: str = "") -> Table:
    span = " to ".join(trim_name(trim).lower() for trim in (result.trims[0], result.trims[-1]))
    rows = [([p.draught, p.trim], p.envelope, p.min_gm) for p in curves.all_trims]
    columns = [DRAUGHT, Column("Worst trim", "m", 2, "trim")]
    return _limits_table(f"limits{key}-all-trims", f"Limiting KG at any trim, from {span}", columns, rows)


def _has_all_trims(result: LimitingKg, curves: LimitCurves) -> bool:
    return len(result.trims) > 1 and bool(curves.all_trims)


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
    shown = [condition for condition in shown if not (condition.outside or condition.water_density)]
    draughts, labels = [c.point.draught for c in shown], [str(c.number) for c in shown]
    return (
        [Series("Conditions", draughts, list(map(value, shown)), "markers", colour=INK, labels=labels)] if shown else []
    )


def envelope_chart(result: LimitingKg, curves: LimitCurves, key: str = "", gm: bool = False) -> Chart:
    series, joined = [], _has_all_trims(result, curves)
    if joined:
        values = [point.min_gm if gm else point.envelope.max_kg for point in curves.all_trims]
        draughts = [point.draught for point in curves.all_trims]
        series.append(Series("All trims", draughts, values, colour=INK, dash="solid", weight="bold"))
    for trim in result.trims:
        points = _points(curves, trim)
        draughts, weight = [point.draught for point in points], not joined and trim == nearest_level(result.trims)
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


def _remarks(c: ConditionLimit) -> str:
    if c.outside:
        return " ".join(["Not covered by the limit.", *c.outside])
    governed = f"Governed by: {c.point.envelope.title}." if c.point.envelope.title else ""
    water = f"Not covered by the tables: found for water of {c.water_density:.3f} t/m³." if c.water_density else ""
    lacking = f"The limit leaves out {'; '.join(c.left_out)}." if c.left_out else ""
    return " ".join(filter(None, (water, governed, lacking)))


def conditions_table(conditions: Sequence[ConditionLimit]) -> Table:
    columns = [Column("No.", decimals=0), Column("Condition", kind="text"), DRAUGHT, Column("Trim", "m", 2, "trim")]
    columns += [Column(title, "m", 3) for title in ("KG corr.", "Max KG", "Margin")]
    damage = any(c.damage_verdict for c in conditions)
    rows: list[Row] = [
        [
            *(c.number, Cell(c.name, note=_remarks(c)), c.point.draught, c.point.trim, c.kg),
            *(
                (None, None, Cell("Not covered", kind="text"))
                if c.outside
                else (_max_kg(c.point.envelope), c.margin, c.status)
            ),
            *(c.verdict, *([c.damage_verdict] if damage else [])),
        ]
        for c in conditions
    ]
    note = (
        "Each limit is found at the condition's own draught and trim. To be within it, a condition must also pass its "
        "own calculation, whose verdict follows. One that is not covered stands or falls by that alone."
    )
    titles = ["Within limit", "Own, intact", *(["Own, damage"] if damage else [])]
    columns += [Column(title, kind="status") for title in titles]
    return Table("conditions", columns, rows, "Conditions", note=note)


def assumptions_table(assumptions: Sequence[str]) -> Table:
    columns = [Column("No.", decimals=0), Column("Assumption", kind="text")]
    note = "Any other loading needs a calculation of its own, however low its KG."
    rows: list[Row] = [[place, text] for place, text in enumerate(assumptions, 1)]
    return Table("assumptions", columns, rows, "The limits hold only on these assumptions", note=note)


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
    blocks: list[Block] = [Notice("warning", text) for text in not_covered(result.left_out)]
    if lines:
        blocks += [Notice("warning", "At some draughts there is no simple limit."), Bullets(lines[:12])]
    return blocks


def limit_blocks(result: LimitingKg, brief: bool = False) -> list[Block]:
    """`brief` leaves out the tables by criterion."""
    note = (
        "KG and GM are corrected for free surfaces. Work from the tables: the charts join their rows by straight lines."
    )
    lacking = not_covered(result.left_out)

    def noted(table: Table) -> Table:
        """A table may be read pages away from the notices."""
        return replace(table, note=" ".join([table.note, *lacking]))

    blocks: list[Block] = [
        *_unsettled(result),
        *([assumptions_table([*result.assumptions, *lacking])] if result.assumptions else []),
    ]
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
            blocks.append(
                Paragraph(
                    "These take that condition's deck cargo, passengers, criteria and free-surface method.", small=True
                )
            )
        blocks.append(Columns([[envelope_chart(result, curves, key)], [envelope_chart(result, curves, key, gm=True)]]))
        blocks.append(criteria_chart(result, curves, key))
        if _has_all_trims(result, curves):
            blocks.append(noted(all_trims_table(result, curves, key)))
        for trim in result.trims:
            tables = [envelope_table(curves, trim, key), *([] if brief else [criteria_table(curves, trim, key)])]
            blocks.append(Details(trim_name(trim), list(map(noted, tables)), open=trim == nearest_level(result.trims)))
    return blocks
