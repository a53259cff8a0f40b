"""The deck edge: where it comes from, and the point of it that goes under."""

from collections.abc import Sequence

from calc_engine.ship import Ship
from calc_engine.ship.deck_edge import found_edge_warnings, is_symmetrical
from stability_site.reporting.blocks import Block, Fact, Facts, Notice, Paragraph
from stability_site.reporting.formatting import number


def point_name(point: Sequence[float] | None) -> str:
    if point is None:
        return ""
    x, y, z = point
    return f"x {number(x, 1)}, y {number(abs(y), 2)} {'P' if y > 0 else 'S'}, z {number(z, 2)}"


def source_of(ship: Ship) -> str:
    source = "was entered by the designer" if ship.vessel.deck_edge else "is found from the hull"
    return f"The deck edge {source}. Its lowest point is {number(ship.deck_edge[:, 2].min(), 2)} m above base."


def deck_edge_blocks(ship: Ship) -> list[Block]:
    """For the designer, beside the form."""
    vessel, found = ship.vessel, ship.found_deck_lines
    if not len(ship.deck_edge):
        return []
    blocks: list[Block] = [Paragraph(source_of(ship))]
    if vessel.deck_edge:
        lowest = min((line[:, 2].min() for line in found if len(line)), default=None)
        facts = [Fact("Moulded depth", vessel.depth, "m"), Fact("Lowest found from the hull", lowest, "m")]
        return [*blocks, Facts(facts, columns=2)]
    blocks += [Notice("warning", text) for text in found_edge_warnings(ship.hull, vessel.depth, vessel.summer_draught)]
    if not is_symmetrical(found):
        blocks.append(Paragraph("Her sides differ. Once adopted, the points of each count on both.", small=True))
    return blocks
