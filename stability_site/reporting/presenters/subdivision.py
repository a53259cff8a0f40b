"""The subdivision index: verdict, indices, minimum GM, and where the index is lost."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from calc_engine.damage.subdivision.cases import FloodedSet
from calc_engine.damage.subdivision.result import CalculationResult, Finding, SubdivisionResult
from calc_engine.damage.subdivision.survival import Survival
from calc_engine.rules.damage.solas import DRAUGHTS, SIDE_SURVIVAL, WEIGHTS
from calc_engine.ship import Ship
from stability_site.reporting.blocks import (
    Axis,
    Block,
    Bullets,
    Cell,
    Chart,
    Column,
    Columns,
    Details,
    Fact,
    Facts,
    Heading,
    Notice,
    Paragraph,
    Reference,
    Row,
    Series,
    Table,
)
from stability_site.reporting.formatting import number, trim, words
from stability_site.reporting.presenters.stability import criteria_table, verdict_notice
from stability_site.reporting.presenters.subdivision_triangles import ZonesLink, by_group, triangle_diagram, zones_name

CAUSES = {
    "sinks": "She sinks",
    "capsizes": "She capsizes",
    "opening": "An opening, escape route or control is under water",
    "heel": "Too much heel",
    "range": "Too little range",
    "lever": "Too little GZ",
    "moment": "Too little GZ for the heeling moment",
    "not_converged": "Not converged",
}
LOSSES_PRINTED, LOSSES_SHOWN, MOST_FINDINGS = 10, 20, 15
S_COLUMNS = [Column(f"s, {name}", decimals=3) for name in DRAUGHTS]


@dataclass(frozen=True)
class Links:
    """`flooding` takes the places of a calculation, a draught and a flooded set."""

    flooding: Callable[[int, int, int], str] = lambda calculation, draught, flooded: ""
    zones: ZonesLink | None = None


NO_LINKS = Links()


def spaces_of(flooded: FloodedSet) -> str:
    return (", ".join(flooded.spaces) or "None") + ("" if flooded.final else " (before cross-flooding)")


def s_cells(survivals: Sequence[Survival], calculation: int, place: int, links: Links) -> list[Cell]:
    return [Cell(own.s, links.flooding(calculation, at, place)) for at, own in enumerate(survivals)]


def _trims_name(calculation: CalculationResult) -> str:
    return "Level and service trim" if calculation.trim is None else f"Trim {trim(calculation.trim)}"


def verdict_blocks(result: SubdivisionResult) -> list[Block]:
    blocks: list[Block] = [Notice("warning", text, "Missing data.") for text in result.missing]
    if result.verdict == "not_applicable":
        return [Notice("info", " ".join(result.notes), "It does not apply.")]
    if result.attained_index is None:
        return [Notice("warning", "The index cannot be calculated yet.", "No verdict."), *blocks]
    figures = f"A = {number(result.attained_index, 4)} and R = {number(result.required_index, 4)}."
    named = [] if result.verdict == "pass" or (result.missing and result.verdict != "fail") else result.criteria
    if result.not_converged:
        text = f"{len(result.not_converged)} floodings did not converge. They count as lost, and are listed below."
        blocks.append(Notice("warning", text))
    return [verdict_notice(result.verdict, named, figures, "The criteria of the index"), *blocks]


def _facts(result: SubdivisionResult) -> Facts:
    assert result.size is not None
    sides = result.calculations[result.governing].side_indices
    items = [
        Fact("Judged as", "Passenger ship" if result.passenger_ship else "Cargo ship"),
        *([Fact("Persons on board", result.persons, decimals=0)] if result.passenger_ship else []),
        Fact("Subdivision length Ls", result.size.length, "m", 3),
        Fact("Aft terminal, x", result.size.aft_terminal, "m", 3),
        Fact("Breadth B", result.size.breadth, "m", 3),
        Fact("Zones", len(result.zones), decimals=0),
        Fact("Damage cases", len(result.cases) + len(result.port_cases), decimals=0),
        Fact("Sets of flooded spaces", len(result.sets), decimals=0),
    ]
    if result.port_cases:
        items += [Fact(f"A, {side} side", own, decimals=4) for side, own in zip(result.sides, sides, strict=True)]
    else:
        items.append(Fact("Sides", "Alike"))
    return Facts(items, columns=2)


def _draughts_table(result: SubdivisionResult) -> Table:
    columns = [Column("Draught", kind="text"), Column("d", "m", 3), Column("Trim", "m", 2, "trim")]
    columns += [Column("Displacement", "t", 0), Column("KG", "m", 3), Column("GM", "m", 3)]
    columns += [Column("Heeling moment", "t·m", 0)] if result.passenger_ship else []
    columns += [Column("Index", decimals=4), Column("Minimum GM", "m", 3)]
    rows: list[Row] = []
    for found in result.calculations:
        rows += [[_trims_name(found)]] if len(result.calculations) > 1 else []
        for at, (own, index) in enumerate(zip(found.conditions, found.partial_indices, strict=True)):
            moment = [own.heeling_lever * own.displacement] if result.passenger_ship else []
            least = found.minimum_gm.gms[at] if found.minimum_gm.gms else None
            rows.append(
                [words(own.name), own.draught, own.trim, own.displacement, own.kg, own.gm, *moment, index, least]
            )
        blanks = [""] * (len(columns) - 3)
        rows.append([Cell("Attained index A", strong=True), *blanks, Cell(found.attained_index, strong=True), ""])
    note = "A is 0.4 of the deepest and of the partial draught's index, and 0.2 of the light draught's."
    if result.passenger_ship:
        note += " The heeling moment is the greatest of passengers, wind and survival craft."
    return Table("subdivision-draughts", columns, rows, "The three draughts", note=note)


def _conditions_table(result: SubdivisionResult) -> Table:
    columns = [Column("Condition", kind="text"), Column("Draught", "m", 3), Column("Trim", "m", 2, "trim")]
    columns += [Column("GM", "m", 3), Column("Minimum GM", "m", 3), Column("Result", kind="status")]
    rows: list[Row] = [
        [
            Cell(check.condition.name, note=check.reason),
            check.condition.draught,
            check.condition.trim,
            check.condition.gm,
            None if check.minimum_gm is None else math.ceil(check.minimum_gm * 1000 - 1e-6) / 1000,
            "not_evaluated" if result.missing and check.status == "pass" else check.status,
        ]
        for check in result.conditions
    ]
    return Table("subdivision-conditions", columns, rows, "The loading conditions against the minimum GM")


def _minimum_gm_charts(result: SubdivisionResult) -> list[Block]:
    lines = [
        Series(_trims_name(found), found.minimum_gm.draughts, found.minimum_gm.gms, "line_markers")
        for found in result.calculations
        if found.minimum_gm.gms
    ]
    service = [check.condition for check in result.conditions]
    points = [Series("Conditions", [c.draught for c in service], [c.gm for c in service], "markers")] if service else []
    highest = max([own.gm for own in service] + [gm for line in lines for gm in line.y if gm] + [0.5])
    governing, charts = result.calculations[result.governing], []
    if lines:
        axes = Axis("Draught", "m"), Axis("GM", "m", (0.0, 1.1 * highest))
        charts.append(Chart("minimum-gm", *axes, [*lines, *points], "Minimum GM", height=62.0))
    if governing.curves:
        series = []
        for name, curve in zip(DRAUGHTS, governing.curves, strict=True):
            shown = sum(gm <= 1.5 * highest for gm in curve.gms) if lines else len(curve.gms)
            series.append(Series(words(name), curve.gms[:shown], curve.indices[:shown]))
        axes, required = (
            (Axis("GM", "m"), Axis("Index", "", (0.0, 1.02))),
            Reference("y", result.required_index or 0, "R"),
        )
        charts.append(
            Chart("index-by-gm", *axes, series, "Partial indices, estimated", references=[required], height=62.0)
        )
    return [Columns([[chart] for chart in charts])] if charts else []


def _minimum_gm(result: SubdivisionResult) -> list[Block]:
    blocks: list[Block] = []
    for found in () if result.missing else result.calculations:
        if found.minimum_gm.status != "found":
            blocks.append(Notice("warning", found.minimum_gm.reason, f"{_trims_name(found)}: no minimum GM."))
    if any(found.minimum_gm.gms for found in result.calculations):
        text = (
            "At the minimum GM she just meets the requirements, as a second calculation in full has confirmed. It is "
            "linear between the three draughts, holds within 0.5% L of each trim, and is part of the limiting curves."
        )
        blocks.append(Paragraph(text))
    blocks += [*_minimum_gm_charts(result), *([_conditions_table(result)] if result.conditions else [])]
    return [Heading("Minimum GM", 3), *blocks] if blocks else []


def losses_table(result: SubdivisionResult, places: slice, links: Links, id: str, title: str) -> Table:
    columns = [Column("Zones", kind="text"), Column("Flooded spaces, and why s is low", kind="text")]
    rows: list[Row] = [
        [
            zones_name(loss.first_zone, loss.last_zone) + (f" {loss.side[0].upper()}" if result.port_cases else ""),
            Cell(
                spaces_of(result.sets[loss.set]),
                links.flooding(result.governing, loss.draught, loss.set),
                note=f"{words(DRAUGHTS[loss.draught])} draught: {result.survivals[loss.draught][loss.set].reason}",
            ),
            *s_cells([found[loss.set] for found in result.survivals], result.governing, loss.set, links),
            loss.lost,
        ]
        for loss in result.losses[places]
    ]
    return Table(id, [*columns, *S_COLUMNS, Column("Index lost", decimals=4)], rows, title)


def _causes_table(result: SubdivisionResult) -> Table:
    causes = sorted(result.lost_by_cause.items(), key=lambda cause: -cause[1])
    rows: list[Row] = [[CAUSES[cause], lost] for cause, lost in causes]
    columns, total = [Column("Cause", kind="text"), Column("Index lost", decimals=4)], sum(lost for _, lost in causes)
    return Table(
        "subdivision-causes", columns, rows, "The index that is lost, by cause", [["1 \N{MINUS SIGN} A", total]]
    )


def _findings_table(result: SubdivisionResult, findings: Sequence[Finding], links: Links, id: str, title: str) -> Table:
    columns = [Column("Flooded spaces", kind="text"), Column("Draught", kind="text"), Column("Trim", "m", 2, "trim")]
    rows: list[Row] = [
        [
            Cell(
                spaces_of(result.sets[found.set]),
                links.flooding(found.calculation, found.draught, found.set),
                note=f"{f'{found.title} damage. ' if found.title else ''}{found.survival.reason}",
            ),
            words(DRAUGHTS[found.draught]),
            result.calculations[found.calculation].conditions[found.draught].trim,
            found.survival.s,
        ]
        for found in findings[:MOST_FINDINGS]
    ]
    note = f"The first {MOST_FINDINGS} of {len(findings)}." if len(findings) > MOST_FINDINGS else ""
    return Table(id, [*columns, Column("s", decimals=3)], rows, title, note=note)


def _findings(result: SubdivisionResult, links: Links) -> list[Block]:
    lists = (
        (result.regulation_8, "regulation-8", f"Regulation 8: s below 1 (the side needs {SIDE_SURVIVAL:g}, the bow 1)"),
        (result.not_converged, "not-converged", "Floodings that did not converge"),
    )
    return [_findings_table(result, findings, links, id, title) for findings, id, title in lists if findings]


def overview_blocks(result: SubdivisionResult) -> list[Block]:
    """All that needs no drawing."""
    if result.attained_index is None:
        return verdict_blocks(result)
    blocks = [*verdict_blocks(result), _facts(result), criteria_table(result.criteria, "subdivision-criteria")]
    return [*blocks, _draughts_table(result), *([Bullets(result.notes)] if result.notes else [])]


def summary_blocks(result: SubdivisionResult, ship: Ship, links: Links = NO_LINKS) -> list[Block]:
    """For a booklet; or with `links` for a page, which has more folded away."""
    blocks = overview_blocks(result)
    if result.attained_index is None:
        return blocks
    blocks.append(Heading("Where the index is lost", 3))
    if len(result.calculations) > 1:
        blocks.append(Paragraph(f"For the lowest index: {_trims_name(result.calculations[result.governing]).lower()}."))
    blocks += [triangle_diagram(result, ship, side, link=links.zones) for side in result.sides]
    most = LOSSES_SHOWN if links.zones else LOSSES_PRINTED
    if links.zones:
        each = [triangle_diagram(result, ship, side, at, links.zones) for side in result.sides for at in range(3)]
        blocks.append(Details("The diagram at each draught", each))
    if result.losses:
        blocks.append(losses_table(result, slice(most), links, "subdivision-losses", "The floodings that lose most"))
        if links.zones and len(result.losses) > most:
            more = losses_table(result, slice(most, None), links, "subdivision-more-losses", "")
            blocks.append(Details(f"The next {len(more.rows)}", [more]))
        blocks.append(_causes_table(result))
    return [*blocks, *_findings(result, links), *_minimum_gm(result)]


def _figures(values: Sequence[float]) -> str:
    return "; ".join(number(value, 3) for value in values) or "None"


def zones_table(result: SubdivisionResult) -> Table:
    both = any(zone.barriers != zone.port_barriers for zone in result.zones)
    columns = [Column("Zone", decimals=0), Column("From", "m", 3), Column("To", "m", 3)]
    columns += [
        Column(f"Barriers b{side}", "m", kind="text") for side in ((", starboard", ", port") if both else ("",))
    ]
    rows: list[Row] = [
        [
            place,
            zone.aft,
            zone.forward,
            _figures(zone.barriers),
            *([_figures(zone.port_barriers)] if both else []),
            _figures(zone.decks),
            ", ".join(zone.spaces),
        ]
        for place, zone in enumerate(result.zones, 1)
    ]
    columns += [Column("Decks", "m", kind="text"), Column("Spaces", kind="text")]
    return Table("subdivision-zones", columns, rows, "Zones", note="In every zone the deepest damage ends at b = B/2.")


def groups_table(result: SubdivisionResult, side: str, link: ZonesLink | None = None) -> Table:
    rows: list[Row] = []
    total = 0.0
    for (first, last), (p, s) in by_group(result.sides[side]).items():
        total += (share := p * float(np.dot(WEIGHTS, s)))
        name = zones_name(first, last)
        rows.append([Cell(name, link(side, first, last)) if link else name, p, *s, share])
    columns = [Column("Zones", kind="text"), Column("p", decimals=6), *S_COLUMNS, Column("Part of A", decimals=6)]
    totals: list[Row] = [["Sum", sum(case.p for case in result.sides[side]), "", "", "", total]]
    title = f"Each group of zones{f', {side} side' if result.port_cases else ''}"
    return Table(f"subdivision-groups-{side}", columns, rows, title, totals, long=link is None)


def annex_blocks(result: SubdivisionResult) -> list[Block]:
    return [zones_table(result), *(groups_table(result, side) for side in result.sides)] if result.zones else []
