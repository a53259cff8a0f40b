"""The damages to one group of zones, and one flooding in full with its curve."""

from calc_engine.calculate.subdivision_case import FloodingDetail, ZoneDamages
from calc_engine.ship import Ship
from stability_site.reporting.blocks import (
    Block,
    Cell,
    Chart,
    Column,
    Columns,
    Fact,
    Facts,
    Level,
    Notice,
    Row,
    Series,
    Table,
)
from stability_site.reporting.formatting import number, words
from stability_site.reporting.presenters.damage_case import RANGE_ENDS, flooded_drawings, flooded_openings_table
from stability_site.reporting.presenters.stability import angle_reference, area_under, gz_chart, towards
from stability_site.reporting.presenters.subdivision import S_COLUMNS, Links, s_cells, spaces_of


def cases_table(found: ZoneDamages, links: Links) -> Table:
    """Each penetration and height, with all the extents of which it takes the least s."""
    sets = {line.place: line for line in found.sets}
    rows: list[Row] = []
    for case in found.cases:
        by_draught = [case.shares(draught) for draught in found.draughts]
        for height, *shares in zip(case.heights, *by_draught, strict=True):
            top = "to the top" if height.deck is None else f"up to {number(height.deck, 2)} m"
            rows.append(
                [
                    f"b from {number(case.b_from, 2)} to {number(case.b_to, 2)} m, p = {number(case.p, 6)}; "
                    f"{top}, v = {', '.join(number(share, 3) for share in shares)}"
                ]
            )
            for at, place in enumerate(height.sets):
                survivals = sets[place].survivals
                least = min(survivals, key=lambda survival: survival.s)
                link = links.flooding(found.calculation, survivals.index(least), place)
                spaces = Cell(spaces_of(sets[place].flooded), link, note=least.reason)
                rows.append(["Lesser" if at else "Full", spaces, *s_cells(survivals, found.calculation, place, links)])
    note = (
        "Each damage takes the least s of its extents. A lesser one stops above a deck, or finds the tanks full. "
        "p includes r, and v is the share of the damages that end at that height, for each draught."
    )
    return Table(
        "cases", [Column("Extent", kind="text"), Column("Flooded spaces", kind="text"), *S_COLUMNS], rows, note=note
    )


def _chart(detail: FloodingDetail) -> Chart:
    view, start, end = detail.shown, detail.shown.range_start, detail.shown.range_end
    target = next(stage.target for stage in detail.stages if stage.share == detail.shown_share)
    heels, levers = towards(view.curve, view.side, -5.0 if (start or 0.0) < 0 else 0.0, max(60.0, (end or 0.0) + 5))
    areas = [area_under("Range", heels, levers, start, end)] if start is not None and end and end > start else []
    needed = Series("GZ needed for s = 1", [heels[0], heels[-1]], [target.ample_lever] * 2, dash="dotted")
    references = angle_reference("At rest", start or None)
    references += angle_reference(RANGE_ENDS[view.range_ends_by], end) if view.range_ends_by in RANGE_ENDS else []
    stage = "" if detail.shown_share == 1 else f" at {detail.shown_share:.0%} of the flooding"
    return gz_chart(
        heels, levers, view.side, series=[needed], areas=areas, references=references, title=f"Righting levers{stage}"
    )


def _facts(detail: FloodingDetail, ship: Ship) -> Facts:
    intact, plane = detail.condition, detail.shown.waterplane
    aft, forward = (plane.z_at(0.0), plane.z_at(ship.vessel.length_bp)) if plane else (None, None)
    items = [
        Fact("Intact draught", intact.draught, "m", 3),
        Fact("Intact trim", intact.trim, "m", 2, "trim"),
        Fact("Intact displacement", intact.displacement, "t", 1),
        Fact("KG", intact.kg, "m", 3),
        Fact("Intact GM", intact.gm, "m", 3),
        Fact("Heel", plane.heel if plane else None, "°", 1, "heel"),
        Fact("Draught aft", aft, "m"),
        Fact("Draught forward", forward, "m"),
    ]
    moments = {"passengers": intact.passenger_moment, "wind": intact.wind_moment, "craft": intact.survival_craft_moment}
    return Facts(items + [Fact(f"Moment of {name}", own, "t·m", 0) for name, own in moments.items() if own is not None])


def _stages_table(detail: FloodingDetail) -> Table:
    columns = [Column("Stage", kind="text"), Column("Heel", "°", 1, "heel"), Column("for s = 1", "°", 0)]
    columns += [Column("Range", "°", 1), Column("for s = 1", "°", 0)]
    columns += [Column("Greatest GZ", "m", 3), Column("for s = 1", "m", 3), Column("s", decimals=3)]
    last = "Final" if detail.final else "Before cross-flooding"
    rows: list[Row] = [
        [
            Cell(last if stage.share == 1 else f"{stage.share:.0%} flooded", strong=stage.share == detail.shown_share),
            stage.heel,
            stage.target.heels[0],
            stage.range,
            stage.target.range,
            stage.greatest_lever,
            stage.target.ample_lever,
            stage.survival.s,
        ]
        for stage in detail.stages
    ]
    return Table("stages", columns, rows, "The factor s (regulation 7-2)")


def _spaces_table(detail: FloodingDetail) -> Table:
    columns = [Column("Space", kind="text"), Column("Use", kind="text"), Column("Volume", "m³", 1)]
    rows: list[Row] = [[s.name, words(s.use), s.volume, s.permeability, s.floodwater] for s in detail.spaces]
    return Table(
        "flooded-spaces", [*columns, Column("Permeability"), Column("Floodwater", "t", 1)], rows, "Flooded spaces"
    )


def flooding_blocks(detail: FloodingDetail, ship: Ship) -> list[Block]:
    view, s = detail.shown, detail.survival.s
    level: Level = "pass" if s == 1 else "warning" if s else "fail"
    return [
        Notice(level, detail.survival.reason or "She meets every requirement in full.", f"s = {number(s, 3)}."),
        Columns([[_facts(detail, ship)], [_chart(detail)] if len(view.curve) > 1 else []], [2, 3]),
        _stages_table(detail),
        flooded_drawings(view, ship, [space.name for space in detail.spaces], fillings={}),
        *([_spaces_table(detail)] if detail.spaces else []),
        *([flooded_openings_table(view)] if view.openings else []),
    ]
