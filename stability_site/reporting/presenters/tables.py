"""Hydrostatics, cross curves and flooding angles."""

from collections.abc import Sequence

from calc_engine.calculate.rounded_tables import RoundedTable, rounded_cross_curves, rounded_hydrostatics
from calc_engine.calculate.tables import CrossCurveRow, CrossCurves, HydrostaticTable
from calc_engine.statics.hydrostatics import Hydrostatics
from stability_site.reporting.blocks import (
    Axis,
    Block,
    Chart,
    Column,
    Columns,
    Details,
    Notice,
    Paragraph,
    Series,
    Table,
)
from stability_site.reporting.formatting import number, trim
from stability_site.reporting.presenters.deck_edge import point_name

DRAUGHT = Column("Draught", "m", 3)


def trim_name(value: float) -> str:
    return f"Trim {trim(value, 2, 'm')}" if value else "Level trim"


def trim_id(value: float) -> str:
    return f"{'stern' if value > 0 else 'head'}-{abs(value) * 1000:.0f}" if value else "level"


def nearest_level(trims: Sequence[float]) -> float:
    return min(trims, key=abs)


def long_table(id: str, table: RoundedTable, title: str, note: str = "") -> Table:
    columns = [Column(*heading, "transverse" if heading[0] == "TCG" else "number") for heading in table.headings]
    return Table(id, columns, table.rows, title, note=note, long=True)


def hydrostatics_table(table: HydrostaticTable, at: float) -> Table:
    title = f"Hydrostatics: {trim_name(at).lower()}"
    return long_table(f"hydrostatics-{trim_id(at)}", rounded_hydrostatics(table, at), title)


def form_table(table: HydrostaticTable, at: float) -> Table:
    columns = [DRAUGHT, Column("Waterplane", "m²", 1), Column("Wetted surface", "m²", 1)]
    columns += [Column("Waterline length", "m"), Column("Waterline breadth", "m")]
    columns += [Column(name, decimals=3) for name in ("CB", "CM", "CP", "CW")]
    rows = [
        [
            *(r.draught, r.waterplane_area, r.wetted_area, r.waterline_length, r.waterline_breadth),
            *(r.block_coefficient, r.midship_coefficient, r.prismatic_coefficient, r.waterplane_coefficient),
        ]
        for r in table.rows
        if r.trim == at
    ]
    return Table(
        f"form-{trim_id(at)}", columns, rows, f"Areas and form coefficients: {trim_name(at).lower()}", long=True
    )


def hydrostatic_charts(table: HydrostaticTable) -> Block:
    at = nearest_level(table.trims)
    rows: list[Hydrostatics] = [row for row in table.rows if row.trim == at]

    def chart(id: str, axis: Axis, **keys: str) -> Chart:
        series = [
            Series(name, [getattr(r, key) for r in rows], [r.draught for r in rows]) for name, key in keys.items()
        ]
        return Chart(id, axis, Axis("Draught", "m"), series, f"{axis.title}, {trim_name(at).lower()}", height=62)

    return Columns(
        [
            [
                chart("displacement", Axis("Displacement", "t"), Displacement="displacement"),
                chart("centres", Axis("Centres forward of AP", "m"), LCB="lcb", LCF="lcf"),
            ],
            [
                chart("heights", Axis("Heights above base", "m"), KM="km_transverse", KB="kb"),
                chart("moment-to-trim", Axis("Moment to change trim", "t·m/cm"), MCT="moment_to_trim_cm"),
            ],
        ]
    )


def hydrostatics_blocks(table: HydrostaticTable) -> list[Block]:
    level = nearest_level(table.trims)
    note = Paragraph(
        f"Moulded draughts amidships, in water of {number(table.water_density, 3)} t/m³. Centres are from the aft "
        "perpendicular and the baseline. Volume is moulded; displacement includes the shell-plating allowance. "
        "TPC is tonnes to immerse 1 cm and MCT the moment to change trim 1 cm, with GML taken as BML.",
        small=True,
    )
    blocks: list[Block] = [note, hydrostatic_charts(table)]
    blocks += [Details(trim_name(at), [hydrostatics_table(table, at)], open=at == level) for at in table.trims]
    return [*blocks, Details("Areas and form coefficients", [form_table(table, level)])]


def _rows_at(curves: CrossCurves, at: float) -> list[CrossCurveRow]:
    return [row for row in curves.rows if row.trim == at]


def cross_curves_table(curves: CrossCurves, at: float) -> Table:
    return long_table(f"kn-{trim_id(at)}", rounded_cross_curves(curves, at), f"Cross curves: {trim_name(at).lower()}")


def cross_curves_chart(curves: CrossCurves) -> Chart:
    at = nearest_level(curves.trims)
    rows = _rows_at(curves, at)
    series = [
        Series(
            "",
            [row.displacement for row in rows],
            [row.kn[index] for row in rows],
            dash="solid",
            labels=[f"{heel:g}°" if place == (3 * index + 1) % len(rows) else "" for place in range(len(rows))],
        )
        for index, heel in enumerate(curves.heels)
    ]
    title = f"Cross curves, {trim_name(at).lower()}"
    return Chart("cross-curves", Axis("Displacement", "t"), Axis("KN", "m"), series, title, height=95)


def _unfinished(curves: CrossCurves) -> list[Block]:
    rows = [row for row in curves.rows if row.reason]
    if not rows:
        return []
    first = rows[0]
    where = f"{number(first.draught, 2)} m, {trim_name(first.trim).lower()}"
    return [Notice("warning", f"{len(rows)} of the lines could not be finished. At {where}: {first.reason}")]


def cross_curve_blocks(curves: CrossCurves) -> list[Block]:
    level = nearest_level(curves.trims)
    note = Paragraph(
        f"GZ = KN − KG·sin(heel), less the levers of TCG and free surfaces. Draught and trim are those upright; she "
        f"trims freely as she heels, with KG assumed at {number(curves.assumed_kg, 2)} m. The lesser side is given.",
        small=True,
    )
    tables = [Details(trim_name(at), [cross_curves_table(curves, at)], open=at == level) for at in curves.trims]
    return [note, *_unfinished(curves), cross_curves_chart(curves), *tables]


def flooding_table(curves: CrossCurves, key: str, title: str) -> Table:
    by_trim = [_rows_at(curves, at) for at in curves.trims]
    columns = [DRAUGHT, *(Column(trim_name(at).removeprefix("Trim "), "°", 1) for at in curves.trims)]
    rows = [[line[0].draught, *(getattr(row, key) for row in line)] for line in zip(*by_trim, strict=True)]
    floods = key == "downflooding_angle"
    columns.append(Column("First opening", kind="text") if floods else Column("First under", "m", kind="text"))
    for row, level in zip(rows, _rows_at(curves, nearest_level(curves.trims)), strict=True):
        row.append((level.downflooding_opening or "") if floods else point_name(level.deck_edge_point))
    note = "A dash is an angle that is not reached by 90°" + (
        ", or before she goes down." if _unfinished(curves) else "."
    )
    return Table(key.replace("_", "-"), columns, rows, title, note=note)


def flooding_chart(curves: CrossCurves, key: str, title: str) -> Chart:
    series = [
        Series(
            trim_name(at), [r.draught for r in _rows_at(curves, at)], [getattr(r, key) for r in _rows_at(curves, at)]
        )
        for at in curves.trims
    ]
    return Chart(key.replace("_", "-"), Axis("Draught", "m"), Axis("Heel", "°"), series, title, height=70)


def flooding_blocks(curves: CrossCurves) -> list[Block]:
    """Downflooding and deck-edge angles against draught."""
    angles = {"downflooding_angle": "Downflooding angle", "deck_edge_angle": "Angle of deck-edge immersion"}
    blocks: list[Block] = []
    if all(row.downflooding_angle is None for row in curves.rows):
        blocks.append(Notice("warning", "No unprotected opening goes under by 90° at any draught."))
        del angles["downflooding_angle"]
    blocks.append(Columns([[flooding_chart(curves, key, title)] for key, title in angles.items()]))
    return [*blocks, *(flooding_table(curves, key, title) for key, title in angles.items())]
