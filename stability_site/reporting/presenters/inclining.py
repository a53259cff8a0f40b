"""The report of an inclining experiment or lightweight survey."""

import math

from calc_engine.calculate.inclining import Heeled, IncliningResult
from calc_engine.calculate.rounded_tables import mass_decimals
from calc_engine.lightship.estimate import Estimate
from calc_engine.lightship.inclining_line import FittedLine, InclinedPoint
from calc_engine.model.measurements import Inclining
from stability_site.reporting.blocks import (
    Axis,
    Block,
    Chart,
    Column,
    Columns,
    Fact,
    Facts,
    Level,
    Notice,
    Paragraph,
    Row,
    Series,
    Table,
)
from stability_site.reporting.formatting import number, transverse
from stability_site.reporting.presenters.condition import CENTRE_COLUMNS
from stability_site.reporting.presenters.stability import criteria_table

METHODS = {"fitted_line": "the fitted line", "actual_levers": "the hull's actual levers"}


def _reach(estimate: Estimate) -> float:
    return estimate.value - estimate.low


def _headline(result: IncliningResult) -> list[Block]:
    light = result.lightship
    title = f"Lightship {number(light.mass, mass_decimals(light.mass))} t, KG {number(light.vcg, 3)} m."
    centre = f"LCG {number(light.lcg, 3)} m, TCG {transverse(light.tcg, 3, 'm')}."
    how = f"KG is by {METHODS[result.heeled.adopted]}." if result.heeled else "KG is that of the ship compared with."
    if result.verdict == "pass":
        return [Notice("pass", f"{centre} {how} The test meets the limits that are checked below.", title)]
    unmet = "; ".join(check.title for check in result.checks if check.status in ("fail", "not_evaluated"))
    level: Level = "fail" if result.verdict == "fail" else "warning"
    return [Notice("info", f"{centre} {how}", title), Notice(level, f"{unmet}.", "The test does not meet every limit.")]


def _floating_facts(result: IncliningResult, inclining: Inclining) -> Facts:
    waterline, decimals = result.waterline, mass_decimals(result.displacement.value)
    facts = [Fact(label, text) for label, text in (("Date", inclining.date), ("Place", inclining.place)) if text]
    facts += [
        Fact("Water density", inclining.water_density, "t/m³", 4),
        Fact("Draught at AP", result.draught_aft, "m", 3),
        Fact("Draught at FP", result.draught_fwd, "m", 3),
        Fact("Trim", result.draught_aft - result.draught_fwd, "m", 3, "trim"),
        Fact("List", waterline.plane.heel if waterline.heel_measured else "Not measured", "°", 2, "heel"),
        Fact(
            "Hog" if (waterline.sag or 0.0) < 0 else "Sag",
            "Not measured" if waterline.sag is None else abs(waterline.sag),
            "m",
            3,
        ),
        Fact(
            "Displacement",
            result.displacement.value,
            "t",
            decimals,
            note=f"± {number(_reach(result.displacement), decimals)}",
        ),
        Fact("KM at this trim", result.km, "m", 3),
        Fact("Free-surface correction", result.free_surface_correction, "m", 3),
    ]
    return Facts(facts, "Floating position")


def _waterline_table(result: IncliningResult, inclining: Inclining) -> Table:
    columns = [Column("No.", decimals=0), Column("x", "m"), Column("y", "m", 2, "transverse")]
    freeboards = any(reading.freeboard is not None for reading in inclining.waterline)
    columns += [
        Column("Draught", "m", 3),
        *([Column("Freeboard", "m", 3), Column("From", "m", 3)] if freeboards else []),
    ]
    rows: list[Row] = [
        [place, r.x, r.y, r.draught, *([r.freeboard, r.deck] if freeboards else []), 1000 * residual]
        for place, (r, residual) in enumerate(zip(inclining.waterline, result.waterline.residuals, strict=True), 1)
    ]
    note = "The moulded draughts at AP and FP are those of the straight waterline that displaces as much."
    return Table("waterline", [*columns, Column("Off the fit", "mm", 0)], rows, "Readings", note=note)


def _remark(point: InclinedPoint) -> str:
    return (
        "Left out"
        if point.left_out
        else "Off the line"
        if point.stray
        else "Pendulums differ"
        if point.pendulums_disagree
        else ""
    )


def _shifts_table(line: FittedLine, inclining: Inclining) -> Table:
    columns = [Column("Shift", decimals=0), Column("Mass", "t", 3), Column("Moved", "m", 3, "transverse")]
    columns += [
        Column("Moment", "t·m", 2, "heel"),
        *(Column(p.name, "mm", 1, "transverse") for p in inclining.pendulums),
    ]
    columns += [Column("Heel", "°", 3, "heel"), Column("Off the line", "mm", 1), Column("", kind="text")]
    rows: list[Row] = []
    for point, shift in zip(line.points, (None, *inclining.shifts), strict=True):
        deflections = [1000 * d for d in shift.deflections] if shift else [0.0] * len(inclining.pendulums)
        moved = [shift.mass, shift.distance] if shift else ["", ""]
        heel = math.degrees(math.atan(point.tangent))
        rows.append([point.shift, *moved, point.moment, *deflections, heel, 1000 * point.off_line, _remark(point)])
    lengths = ", ".join(f"{pendulum.name} {number(pendulum.length, 3)} m" for pendulum in inclining.pendulums)
    return Table(
        "shifts",
        columns,
        rows,
        "Shifts",
        note=f"Pendulums: {lengths}. Moments and deflections are from the first zero.",
    )


def line_chart(line: FittedLine, inclining: Inclining) -> Chart:
    moments = [point.moment for point in line.points]
    ends = [1.1 * min(moments), 1.1 * max(moments)]
    series = [Series("Fitted line", ends, [line.intercept + line.slope.value * moment for moment in ends])]
    for index, pendulum in enumerate(inclining.pendulums):
        series.append(Series(pendulum.name, moments, [point.tangents[index] for point in line.points], "markers"))
    if odd := [point for point in line.points if point.stray or point.left_out]:
        x, y, labels = [p.moment for p in odd], [p.tangent for p in odd], [f"Shift {p.shift}" for p in odd]
        series.append(Series("Off the line or left out", x, y, "markers", symbol="cross", labels=labels))
    return Chart("inclining", Axis("Heeling moment to starboard", "t·m"), Axis("Tangent of heel"), series, height=78)


def _kg_table(heeled: Heeled) -> Table:
    columns = [Column("Found by", kind="text")]
    for title in ("KG as inclined", "Lightship KG"):
        columns += [Column(title, "m", 3), Column("±", "m", 3)]
    pairs = {
        "The fitted line": (heeled.kg_by_line, heeled.lightship_kg_by_line),
        "The hull's actual levers": (heeled.kg_by_levers, heeled.lightship_kg_by_levers),
    }
    rows: list[Row] = [[name, *(v for kg in found for v in (kg.value, _reach(kg)))] for name, found in pairs.items()]
    inclined, light = (by_levers.value - by_line.value for by_line, by_levers in zip(*pairs.values(), strict=True))
    note = (
        f"The line gives a GM of {number(heeled.gm.value, 3)} ± {number(_reach(heeled.gm), 3)} m, free surfaces "
        "included, and assumes that the metacentre stays where it is upright. The actual levers do not. Each ± is at "
        "95%, from the scatter of the points and the accuracy of the weights and the waterline."
    )
    return Table("kg", columns, rows, "Height of G", [["Difference", inclined, "", light, ""]], note)


def _lightship_table(result: IncliningResult) -> Table:
    decimals = mass_decimals(result.displacement.value)
    columns = [Column("Item", kind="text"), Column("Mass", "t", decimals + 1), *CENTRE_COLUMNS]
    *rows, total = (
        [line.name, line.mass, line.lcg, line.tcg, line.vcg, line.free_surface_moment or ""]
        for line in (result.as_inclined, *result.corrections, result.lightship)
    )
    return Table(
        "lightship", [*columns, Column("Free-surface moment", "t·m", decimals)], rows, "To the lightship", [total]
    )


def inclining_blocks(result: IncliningResult, inclining: Inclining) -> list[Block]:
    blocks = [*_headline(result), *(Notice("warning", text) for text in result.warnings)]
    blocks += [Paragraph(inclining.notes)] if inclining.notes else []
    facts, readings = _floating_facts(result, inclining), _waterline_table(result, inclining)
    blocks += [Columns([[facts], [readings]], (2, 3))] if len(readings.rows) < 25 else [facts, readings]
    if heeled := result.heeled:
        blocks += [_shifts_table(heeled.line, inclining), line_chart(heeled.line, inclining), _kg_table(heeled)]
    return [*blocks, _lightship_table(result), criteria_table(result.checks, "checks", "Limits on the test")]
