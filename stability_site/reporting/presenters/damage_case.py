"""One damage case in full: where she floats, her curve with its range, and how each stage is judged."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from calc_engine.calculate.damage_case import CaseDetail, CaseResult, StageView
from calc_engine.calculate.damage_listing import DamageListing
from calc_engine.rules.damage.naval import COSINE_POWER, WindBalance
from calc_engine.rules.damage.survival import RANGE
from calc_engine.rules.intact.heeling import HeelingArm
from calc_engine.ship import Ship
from stability_site.reporting.blocks import (
    Area,
    Block,
    Cell,
    Chart,
    Column,
    Columns,
    Details,
    Drawing,
    Fact,
    Facts,
    Heading,
    Notice,
    Paragraph,
    Row,
    Series,
    Table,
)
from stability_site.reporting.drawings import Scene, overview, section
from stability_site.reporting.drawings.outlines import covering_cuts
from stability_site.reporting.formatting import number, words
from stability_site.reporting.presenters.damage import governed_by, overview_blocks, percent
from stability_site.reporting.presenters.damage_plan import LIQUID_STAYS
from stability_site.reporting.presenters.stability import (
    angle_reference,
    area_under,
    criteria_table,
    gz_chart,
    towards,
    verdict_notice,
)

# The address of the same case at an intermediate stage, or with None at the final one.
StageLink = Callable[[int | None], str]

RANGE_ENDS = {"opening": "Opening under water", "vanishes": "GZ vanishes", "plunges": "Goes down by one end"}
LOWEST_OPENINGS = 8


def in_words(result: CaseResult) -> str:
    if result.heel is None:
        lost = {"sinks": "She sinks.", "capsizes": "She capsizes."}.get(result.status, "")
        return f"{lost} {result.reason}".strip()
    side, angle = "port" if result.heel < 0 else "starboard", number(abs(result.heel), 1)
    if result.loll:
        floats = f"She is unstable upright, and lolls to {angle}°."
    else:
        floats = f"She floats with {angle}° of heel to {side}." if float(angle) else "She floats upright."
    return f"{floats} {result.reason}".strip()


def _notice(result: CaseResult) -> Notice:
    return verdict_notice(
        result.verdict,
        result.criteria if result.status == "afloat" else [],
        in_words(result),
        "The criteria for this case",
    )


def _facts(detail: CaseDetail, ship: Ship) -> Facts:
    plane, result, final = detail.shown.waterplane, detail.result, detail.shown.number is None
    aft, forward = (plane.z_at(0.0), plane.z_at(ship.vessel.length_bp)) if plane else (None, None)
    items = [
        Fact("Heel", plane.heel if plane else None, "°", 1, "heel"),
        Fact("Draught aft", aft, "m"),
        Fact("Draught forward", forward, "m"),
        Fact("Least freeboard to the deck edge", detail.shown.deck_edge_freeboard, "m"),
        Fact("Intact displacement", detail.displacement, "t", 1),
        Fact("Intact KG, solid", detail.vcg, "m", 3),
    ]
    if final:
        items += [Fact("Liquid lost", result.lost_liquid, "t", 1), Fact("Floodwater", result.floodwater, "t", 1)]
        items.append(Fact("GZ refers to", result.reference_displacement, "t", 1))
    return Facts(items)


def _wind(wind: WindBalance, heels: Sequence[float], levers: Sequence[float]) -> tuple[list[Series], list[Area]]:
    arm, areas = HeelingArm(wind.lever, COSINE_POWER), []
    for name, start, stop in (("Reserve", wind.steady, wind.end), ("Roll-back", wind.rolled, wind.steady)):
        under = area_under(name, heels, levers, start, stop)
        areas.append(replace(under, lower=arm(under.x).tolist()))
    return [Series("Wind", heels, arm(heels).tolist())], areas


def residual_chart(view: StageView, height: float = 72.0) -> Chart:
    start, end = view.range_start, view.range_end
    first = min(0.0, 5 * np.floor(view.wind.rolled / 5) if view.wind else 0.0, -5.0 if (start or 0.0) < 0 else 0.0)
    heels, levers = towards(view.curve, view.side, first, max(60.0, 10 * np.ceil((end or 0.0) / 10 + 0.5)))
    series: list[Series] = []
    areas: list[Area] = []
    if view.wind:
        series, areas = _wind(view.wind, heels, levers)
    elif start is not None and end is not None and end > start:
        areas = [area_under("Range, first 20°", heels, levers, start, min(start + RANGE, end))]
        areas += [area_under("Rest of the range", heels, levers, start + RANGE, end)] if end > start + RANGE else []
    references = angle_reference("At rest", start if start else None)
    references += angle_reference(RANGE_ENDS[view.range_ends_by], end) if view.range_ends_by in RANGE_ENDS else []
    title = "Righting levers after damage"
    return gz_chart(
        heels, levers, view.side, series=series, areas=areas, references=references, title=title, height=height
    )


def _spaces_table(detail: CaseDetail) -> Table:
    columns = [Column("Space", kind="text"), Column("Use", kind="text"), Column("Volume", "m³", 1)]
    columns += [Column("Permeability"), Column("Liquid lost", "t", 1), Column("Floodwater", "t", 1)]
    rows: list[Row] = [
        [space.name, words(space.use), space.volume, space.permeability, space.lost_liquid, space.floodwater]
        for space in detail.spaces
    ]
    return Table("flooded-spaces", columns, rows, "Flooded spaces")


def _stages_table(detail: CaseDetail, link: StageLink | None) -> Table:
    columns = [Column("Stage", kind="text"), Column("Flooded", "%", 0), Column("Heel", "°", 1, "heel")]
    columns += [Column("Draught aft", "m"), Column("Draught forward", "m"), Column("Governed by", kind="text")]
    rows: list[Row] = [
        [
            Cell(
                str(line.number or "Final"),
                link(line.number) if link else "",
                strong=line.number == detail.shown.number,
            ),
            100 * line.share,
            line.heel,
            line.draught_aft,
            line.draught_fwd,
            line.reason or governed_by(detail.result.rule, line.governing),
            percent(line.margin),
            line.verdict if line.status == "afloat" else line.status,
        ]
        for line in detail.result.stages
    ]
    return Table(
        "stages", [*columns, Column("Margin", "%", 0), Column("Result", kind="status")], rows, "Stages of flooding"
    )


def flooded_openings_table(view: StageView, most: int | None = None) -> Table:
    columns = [Column("Opening", kind="text"), Column("Kind", kind="text"), Column("Height above water", "m")]
    columns += [Column(f"Goes under to {view.side}", "°", 1), Column("At rest", kind="status")]
    rows: list[Row] = [
        [
            line.name,
            words(line.kind),
            line.freeboard,
            line.angle_to_port if view.side == "port" else line.angle_to_starboard,
            "not_applicable" if line.kind == "watertight" else "pass" if (line.freeboard or 0.0) >= 0 else "fail",
        ]
        for line in view.openings[:most]
    ]
    note = (
        "At rest only watertight openings may be under water; within the range, weathertight ones may too. Openings "
        "into the flooded spaces are left out."
    )
    title = "Openings, the lowest first" if len(rows) == len(view.openings) else f"The {len(rows)} lowest openings"
    return Table("openings", columns, rows, title, note=note)


def _gz_table(result: CaseResult) -> Table:
    columns = [Column("Heel", "°", 0, "heel"), Column("GZ", "m", 3), Column("Trim angle, by the stern", "°")]
    rows: list[Row] = [[point.heel, point.gz, point.trim_angle] for point in result.gz]
    return Table("gz", columns, rows, "GZ at the final stage", note="GZ is positive when it turns her to port.")


def flooded_drawings(view: StageView, ship: Ship, flooded: Sequence[str], fillings: Mapping[str, float]) -> Columns:
    counted = {line.name for line in view.openings if line.kind != "watertight"}
    scene = Scene(
        ship,
        fillings={name: level for name, level in fillings.items() if name not in flooded},
        flooded=flooded,
        waterplane=view.waterplane,
        openings=[opening for opening in ship.vessel.openings if opening.name in counted],
    )
    return Columns([[overview(scene, plans=1, title="Profile and plan", height=70.0)], [_section(scene)]], [2, 1])


def _section(scene: Scene) -> Drawing:
    """Through the most flooded spaces. Those forward or aft of the cut would hide what is dry at it."""
    bodies = sorted((space.body for space in scene.subjects), key=lambda body: -body.volume)[:6]
    x = (covering_cuts(bodies, "section", 1) or [bodies[0].solid.centroid[0]])[0]
    cut = [space.name for space in scene.subjects if space.solid.bounds[0, 0] < x < space.solid.bounds[1, 0]]
    return section(replace(scene, flooded=cut), x, title="Section", height=55.0)


def _about(detail: CaseDetail) -> Paragraph:
    damages = f" Opened by {' or '.join(detail.damages)} damage." if detail.damages else ""
    stays = f" No liquid runs out: {LIQUID_STAYS}." if detail.result.liquid_stays else ""
    return Paragraph(f"In '{detail.condition}'. {detail.rule_title}.{damages}{stays}")


def case_blocks(detail: CaseDetail, ship: Ship, link: StageLink | None = None, printed: bool = False) -> list[Block]:
    """`printed` keeps it to about two pages."""
    result, view = detail.result, detail.shown
    blocks: list[Block] = [_about(detail), _notice(result)]
    if view.number:
        text = "The curve, criteria and waterline below are of this stage. Its spaces are only partly flooded."
        blocks.append(Notice("info", text, f"Intermediate stage {view.number}."))
    chart = [residual_chart(view, 58.0 if printed else 72.0)] if len(view.curve) > 1 else []
    blocks.append(Columns([[_facts(detail, ship)], chart], [2, 3]))
    criteria = view.criteria if view.number else result.criteria
    blocks += [criteria_table(criteria)] if criteria and view.status == "afloat" else []
    blocks += [flooded_drawings(view, ship, result.spaces, detail.fillings), _spaces_table(detail)]
    blocks += [_stages_table(detail, link)] if len(result.stages) > 1 else []
    blocks += [flooded_openings_table(view, LOWEST_OPENINGS if printed else None)] if view.openings else []
    return [*blocks, Details("GZ in figures", [_gz_table(result)], printed=False)] if result.gz else blocks


def worst_cases_blocks(details: Sequence[CaseDetail], ship: Ship) -> list[Block]:
    """For a booklet."""
    blocks: list[Block] = [Heading("The worst cases in full", new_page=True)] if details else []
    for place, detail in enumerate(details):
        blocks += [Heading(detail.result.name, 3, new_page=place > 0), *case_blocks(detail, ship, printed=True)]
    return blocks


def listing_blocks(listing: DamageListing) -> list[Block]:
    """For the terminal: the verdict, and in each condition the cases that are listed or fail."""
    columns = [Column("Case", kind="text"), Column("Heel", "°", 1, "heel"), Column("Draught aft", "m")]
    columns += [Column("Draught forward", "m"), Column("Result", kind="status")]
    listed = {case.name for rule in listing.summary.plan.rules for case in rule.cases if case.listed}
    blocks: list[Block] = [Heading("Damage stability"), *overview_blocks(listing.summary)]
    for condition, results in listing.by_condition.items():
        rows: list[Row] = [
            [r.name, r.heel, r.draught_aft, r.draught_fwd, r.verdict if r.status == "afloat" else r.status]
            for r in results
            if r.name in listed or r.verdict == "fail"
        ]
        blocks += [Table("damage", columns, rows, f"Listed and failing cases in '{condition}'")] if rows else []
    return blocks
