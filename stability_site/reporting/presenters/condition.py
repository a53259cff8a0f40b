"""One loading condition: weights, tanks, floating position, righting levers and criteria."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from calc_engine.advice import for_master
from calc_engine.calculate.condition_result import ConditionResult, TankLine, WeightLine
from calc_engine.calculate.rounded_tables import mass_decimals
from calc_engine.model.spaces import CONSUMABLES
from calc_engine.ship import Ship
from stability_site.reporting import drawings
from stability_site.reporting.blocks import (
    Block,
    Bullets,
    Cell,
    Column,
    Columns,
    Details,
    Drawing,
    Fact,
    Facts,
    Notice,
    Paragraph,
    Row,
    Table,
    Value,
)
from stability_site.reporting.formatting import words
from stability_site.reporting.presenters import stability
from stability_site.reporting.presenters.compliance import compliance_notice, instruments_table
from stability_site.reporting.presenters.condition_curve import angles_table, condition_gz_chart, gz_table
from stability_site.reporting.presenters.intact import detail_blocks

CONTENT_ORDER = ("cargo", "ballast", *CONSUMABLES, "sewage", "sludge", "other")
MOST_WEIGHTS_BESIDE, MOST_LOADS_DRAWN = 14, 8
CENTRE_COLUMNS = (Column("LCG", "m", 3), Column("TCG", "m", 3, "transverse"), Column("VCG", "m", 3))


def _sum(lines: Sequence[WeightLine]) -> list[Value]:
    """Mass, the three centres and the free-surface moment."""
    mass = sum(line.mass for line in lines)
    moments = np.array([line.mass for line in lines]) @ np.array([(line.lcg, line.tcg, line.vcg) for line in lines])
    centre = (moments / mass).tolist() if mass else [None] * 3
    return [mass, *centre, sum(line.free_surface_moment for line in lines)]


def _by_content(result: ConditionResult) -> dict[str, list[TankLine]]:
    groups: dict[str, list[TankLine]] = {}
    order = {content: place for place, content in enumerate(CONTENT_ORDER)}
    for tank in sorted(result.tanks_in_use, key=lambda tank: order.get(tank.content, len(order))):
        groups.setdefault(content_name(tank.content), []).append(tank)
    return groups


def content_name(content: str) -> str:
    return {"cargo": "Liquid cargo", "ballast": "Water ballast", "other": "Other liquids"}.get(content, words(content))


def weights_table(result: ConditionResult) -> Table:
    decimals = mass_decimals(result.displacement)
    columns = [Column("Item", kind="text"), Column("Mass", "t", decimals), *CENTRE_COLUMNS]
    columns.append(Column("FS moment", "t·m", decimals))
    lightship, *items = result.weights
    rows: list[Row] = [[i.name, i.mass, i.lcg, i.tcg, i.vcg, i.free_surface_moment or ""] for i in items]
    if tanks := result.tanks_in_use:
        rows.append(["Liquids in tanks", *_sum(tanks)])
    if rows:
        rows.append([Cell(value, strong=True) for value in ("Deadweight", *_sum([*items, *tanks]))])
    rows.append([lightship.name, lightship.mass, lightship.lcg, lightship.tcg, lightship.vcg, ""])
    total: Row = ["Displacement", result.displacement, result.lcg, result.tcg, result.vcg, result.free_surface_moment]
    return Table("weights", columns, rows, "Weights", [total])


def tanks_table(result: ConditionResult) -> Table:
    decimals = mass_decimals(result.displacement)
    columns = [
        Column("Tank", kind="text"),
        Column("Filled", "%", 1),
        Column("Sounding", "m", 2),
        Column("Density", "t/m³", 3),
        Column("Mass", "t", decimals),
        *CENTRE_COLUMNS,
        Column("FS moment", "t·m", decimals),
        Column("Moment set by", kind="text"),
    ]
    rows: list[Row] = []
    for content, tanks in _by_content(result).items():
        for tank in tanks:
            centre = (tank.lcg, tank.tcg, tank.vcg) if tank.mass else (None, None, None)
            amount = (tank.percent, tank.sounding, tank.density, tank.mass)
            rows.append([tank.name, *amount, *centre, tank.free_surface_moment, tank.rule_text])
        if len(tanks) > 2:
            rows.append([Cell(value, strong=True) for value in (f"Total {content.lower()}", "", "", "", *_sum(tanks))])
    title = "Tanks (all others are empty)" if len(result.tanks) > len(result.tanks_in_use) else "Tanks"
    totals: list[Row] = [["All tanks", "", "", "", *_sum(result.tanks_in_use)]] if rows else []
    return Table("tanks", columns, rows, title, totals)


def fillings_drawing(result: ConditionResult, ship: Ship, plans: int = 2, height: float = 72.0) -> Drawing:
    condition = next((c for c in ship.vessel.conditions if c.name == result.name), None)
    items = (item for item in result.weights[1:] if item.mass > 0.02 * result.displacement)
    heaviest = sorted(items, key=lambda item: -item.mass)
    scene = drawings.Scene(
        ship,
        {tank.name: tank.percent for tank in result.tanks},
        waterplane=result.waterplane,
        windage=condition.windage if condition else (),
        points={"G": (result.lcg, result.tcg, result.vcg)},
        loads={item.name: (item.lcg, item.tcg, item.vcg) for item in heaviest[:MOST_LOADS_DRAWN]},
    )
    return drawings.overview(scene, plans if ship.tanks else 0, height=height, id="fillings")


def floating_facts(result: ConditionResult) -> Facts:
    facts = [
        Fact("Displacement", result.displacement, "t", mass_decimals(result.displacement)),
        Fact("Draught at AP", result.draught_aft, "m", 3),
        Fact("Draught amidships", result.draught_mid, "m", 3),
        Fact("Draught at FP", result.draught_fwd, "m", 3),
        Fact("Trim", result.trim, "m", 3, "trim"),
        Fact("Angle of loll" if result.loll else "Heel", result.heel, "°", 2, "heel"),
        *(Fact(f"Mark: {mark.name}", mark.draught, "m", 3) for mark in result.draught_marks),
        Fact("Water density", result.water_density, "t/m³", 3),
    ]
    return Facts(facts, "Floating position")


def upright_facts(result: ConditionResult) -> Facts:
    upright = result.hydrostatics
    facts = [
        Fact("KM", upright.km_transverse if upright else None, "m", 3),
        Fact("KG, solid", result.vcg, "m", 3),
        Fact("GM, solid", result.gm_solid, "m", 3),
        Fact("Free-surface correction", result.free_surface_correction, "m", 3),
        Fact("KG, corrected", result.vcg + result.free_surface_correction, "m", 3),
        Fact("GM, corrected", result.gm_fluid, "m", 3),
    ]
    if upright:
        facts += [
            Fact("LCB", upright.lcb, "m", 3),
            Fact("LCF", upright.lcf, "m", 3),
            Fact("Moment to trim 1 cm", upright.moment_to_trim_cm, "t·m", 2),
        ]
    return Facts(facts, "Initial stability")


def openings_table(result: ConditionResult) -> Table:
    columns = [Column("Opening", kind="text"), Column("Kind", kind="text"), Column("Height above water", "m", 2)]
    columns += [Column("Immersed to port", "°", 1), Column("Immersed to starboard", "°", 1)]
    rows: list[Row] = [
        [opening.name, words(opening.kind), opening.freeboard, opening.angle_to_port, opening.angle_to_starboard]
        for opening in result.openings
    ]
    return Table("openings", columns, rows)


def stages_table(result: ConditionResult) -> Table:
    columns = [
        Column("Stage", kind="text"),
        Column("Displacement", "t", mass_decimals(result.displacement)),
        Column("Draught", "m", 3),
        Column("Trim", "m", 2, "trim"),
        Column("Heel", "°", 1, "heel"),
        Column("GM, corrected", "m", 3),
        Column("Governed by", kind="text"),
        Column("Result", kind="status"),
    ]
    rows: list[Row] = []
    for stage in result.stages:
        least = stability.governing(stage.criteria)
        name, why = stage.name.removeprefix(f"{result.name}: "), stage.reason or (least.title if least else "")
        rows.append(
            [name, stage.displacement, stage.draught_mid, stage.trim, stage.heel, stage.gm_fluid, why, stage.verdict]
        )
    return Table("stages", columns, rows, "Stages of the liquid transfer")


def verdict_blocks(result: ConditionResult) -> list[Block]:
    """The verdict, and every warning about this loading that a master can act on."""
    reasons = [result.reason]
    if spoiling := [stage for stage in result.stages if stage.verdict == result.verdict != "pass"]:
        names = ", ".join(f"'{stage.name.removeprefix(f'{result.name}: ')}'" for stage in spoiling)
        reasons.append(f"See the liquid transfer at {names}.")
    if not result.criteria and not result.reason:
        reasons.append("No criteria apply to this condition.")
    warnings = for_master(result.warnings, result.advice)
    for stage in result.stages:
        warnings += [
            f"{stage.name}: {text}" for text in for_master(stage.warnings, result.advice) if text not in warnings
        ]
    reason = " ".join(filter(None, reasons))
    notice = stability.verdict_notice(result.verdict, result.criteria, reason, "The intact criteria")
    return [notice, *(Notice("warning", text) for text in warnings if text != result.reason)]


def doubt_notices(result: ConditionResult) -> list[Block]:
    """About inputs that cannot be right, which put the verdict in doubt too."""
    doubts = [line.text for line in result.advice if line.topic == "inputs"]
    return [Notice("warning", text, "Check the input.") for text in doubts]


def advice_notice(result: ConditionResult, text: str) -> Notice:
    """With the name of its stage, if it is not the condition's own."""
    stage = next((state for state in (result, *result.stages) if text in state.warnings), result)
    return Notice("warning", text if stage is result else f"{stage.name}: {text}")


def advice_blocks(result: ConditionResult) -> list[Block]:
    """For the modeller. What concerns the geometry is the same in every condition, and so is folded away."""
    blocks: list[Block] = [
        advice_notice(result, line.text) for line in result.advice if line.topic not in ("inputs", "geometry")
    ]
    if geometry := [line.text for line in result.advice if line.topic == "geometry"]:
        blocks.append(Details(f"Advice on the hull and spaces ({len(geometry)})", [Bullets(geometry)]))
    return blocks


def caveat_notices(results: Sequence[ConditionResult]) -> list[Block]:
    """What a master must know of the advice: each thing once, with the numbers of the conditions that it concerns."""
    numbers: dict[str, list[str]] = {}
    for place, result in enumerate(results, 1):
        for caveat in dict.fromkeys(line.caveat for line in result.advice if line.caveat):
            numbers.setdefault(caveat, []).append(str(place))

    def title(among: list[str]) -> str:
        if len(among) == len(results):
            return "Every condition." if len(results) > 1 else ""
        return f"Condition{'s' * (len(among) > 1)} {', '.join(among)}."

    return [Notice("warning", caveat, title(among)) for caveat, among in numbers.items()]


def loading_blocks(result: ConditionResult) -> list[Block]:
    """What is on board, and how she floats with it."""
    weights, tanks = weights_table(result), [tanks_table(result)] if result.tanks_in_use else []
    if len(weights.rows) <= MOST_WEIGHTS_BESIDE:
        return [
            Columns([[weights], [floating_facts(result)]], (2, 1)),
            *tanks,
            replace(upright_facts(result), columns=3),
        ]
    return [weights, *tanks, Columns([[floating_facts(result)], [upright_facts(result)]])]


def stability_blocks(result: ConditionResult, with_weather: bool = False, height: float = 84.0) -> list[Block]:
    blocks: list[Block] = []
    if result.curve:
        chart = condition_gz_chart(result, height, with_weather)
        blocks += [Columns([[chart], [gz_table(result)]], (3.4, 1)), angles_table(result)]
    if result.criteria:
        blocks.append(stability.criteria_table(result.criteria))
    return [*blocks, *([stages_table(result)] if result.stages else [])]


def _room_for_drawing(result: ConditionResult) -> float:
    """In millimetres: what two printed pages have left beside the tables and the smallest chart."""
    lines = (
        len(result.weights)
        + len(result.tanks_in_use)
        + 1.2 * len(result.criteria)
        + 3 * len(verdict_blocks(result))
        + 1
    )
    lines += len(result.stages) + 5 if result.stages else 0
    return 228 - 3.5 * lines


def condition_blocks(
    result: ConditionResult, ship: Ship | None = None, brief: bool = False, remarks: Sequence[Block] | None = None
) -> list[Block]:
    """Everything about a condition. `brief` is the booklet's two pages. Without the `ship` there is no drawing.

    `remarks` follow the verdict, in place of the doubts and advice that are for the modeller.
    """
    blocks, room = verdict_blocks(result), _room_for_drawing(result) if brief else math.inf
    blocks += [*doubt_notices(result), *advice_blocks(result)] if remarks is None else remarks
    room -= 10.5 * len(remarks or ())
    height = min(max(room, 38.0), 96.0)
    if result.instruments:
        blocks = [
            compliance_notice(result.instruments),
            *blocks,
            *([] if brief else [instruments_table(result.instruments)]),
        ]
    if ship:
        condition = next((c for c in ship.vessel.conditions if c.name == result.name), None)
        blocks += [Paragraph(condition.notes)] if condition and condition.notes else []
        blocks.append(fillings_drawing(result, ship, 2 if height > 66 else 1, height))
    blocks += [*loading_blocks(result), *stability_blocks(result, brief, 84.0 if room > height + 25 else 64.0)]
    blocks += detail_blocks(result, brief)
    if result.openings and not brief:
        blocks.append(Details("Openings", [openings_table(result)]))
    for index, stage in enumerate(() if brief else result.stages, 1):
        tables = [tanks_table(stage), stability.criteria_table(stage.criteria)]
        blocks.append(Details(stage.name, [replace(table, id=f"stage-{index}-{table.id}") for table in tables]))
    return blocks


def summary_table(results: Sequence[ConditionResult]) -> Table:
    """All conditions, one to a line."""
    columns = [
        Column("No.", decimals=0),
        Column("Condition", kind="text"),
        Column("Displ.", "t", mass_decimals(max((result.displacement for result in results), default=0.0))),
        Column("Draught aft", "m", 2),
        Column("Draught fwd", "m", 2),
        Column("Heel", "°", 1, "heel"),
        Column("KG corr.", "m", 3),
        Column("GM corr.", "m", 3),
        Column("Flooding angle", "°", 1),
        Column("Least margin", "%", 0),
        Column("Intact", kind="status"),
        Column("Complies", kind="status"),
    ]
    rows: list[Row] = []
    for index, result in enumerate(results):
        least = stability.governing([c for state in (result, *result.stages) for c in state.criteria])
        remarks = [result.reason or (f"Governed by: {least.title}" if least else "")]
        remarks += ["Overloaded."] if result.overloaded else []
        angles = [side.downflooding_angle for side in result.sides if side.downflooding_angle is not None]
        rows.append(
            [
                index + 1,
                Cell(result.name, note=" · ".join(filter(None, remarks))),
                result.displacement,
                result.draught_aft,
                result.draught_fwd,
                result.heel,
                result.vcg + result.free_surface_correction,
                result.gm_fluid,
                min(angles, default=None),
                100 * least.relative_margin if least and least.relative_margin is not None else None,
                result.verdict,
                result.compliance,
            ]
        )
    note = "KG and GM are corrected for free surfaces. The margin is that of the governing criterion, over its limit."
    return Table("conditions", columns, rows, note=note)
