"""The form on which a master works a new condition."""

from calc_engine.calculate.rounded_tables import mass_decimals
from calc_engine.ship import Ship
from stability_site.reporting.blocks import Block, Column, Columns, Heading, Paragraph, Row, Table
from stability_site.reporting.presenters.condition import CENTRE_COLUMNS

FEWEST_ITEMS, MOST_ITEMS = 6, 14
# A form of so many lines fits wherever its heading lands, and one of so many tanks on a page of its own.
USUAL_LINES, TANKS_ON_A_PAGE = 19, 28
ANSWERS = (
    "Fraction f = first lever ÷ (first − second)",
    "Trim = first + f × (second − first)",
    "Draught amidships, likewise",
    "Draught at AP = amidships + trim ÷ 2",
    "Draught at FP = amidships − trim ÷ 2",
    "KM, likewise between the two tables",
    "Correction = FSM ÷ displacement",
    "Corrected KG = KG + correction",
    "GM = KM − corrected KG",
    "Greatest permitted KG",
)


def moment_columns(decimals: int) -> list[Column]:
    """Each centre, followed by its moment. `decimals` are those of the masses."""
    return [column for c in CENTRE_COLUMNS for column in (c, Column("Moment", "t·m", decimals - 1, c.kind))]


def _weights(ship: Ship) -> Table:
    lightship = ship.vessel.lightship
    assert lightship is not None
    decimals = mass_decimals(lightship.mass)
    columns = [Column("Item", kind="text"), Column("Sounding", "m"), Column("Mass", "t", decimals)]
    columns += moment_columns(decimals)
    moments = [figure for centre in lightship.centre for figure in (centre, centre * lightship.mass)]
    items = min(max(USUAL_LINES - len(ship.tanks), FEWEST_ITEMS), MOST_ITEMS)
    rows: list[Row] = [
        ["Lightship", "", lightship.mass, *moments],
        *[["", ""]] * items,
        *([name, ""] for name in ship.tanks),
    ]
    return Table("form-weights", [*columns, Column("FSM", "t·m")], rows, totals=[["Displacement", ""]], form=True)


def _working() -> list[Block]:
    columns = [Column("Hydrostatic table", kind="text"), Column("Trim", "m")]
    columns += [Column(title, "m") for title in ("Draught", "LCB", "KB", "KM", "Trimming lever")]
    note = "Trimming lever = LCB − LCG + (KG − KB) × trim ÷ L."
    tables = Table("form-hydrostatics", columns, [["First", ""], ["Second", ""]], note=note, form=True)
    halves = [
        Table(
            f"form-answers-{start}",
            [Column("Quantity", kind="text"), Column("Result")],
            [[text, ""] for text in part],
            form=True,
        )
        for start, part in ((1, ANSWERS[:5]), (2, ANSWERS[5:]))
    ]
    return [tables, Columns([[half] for half in halves])]


def blank_form(ship: Ship) -> list[Block]:
    line = "_" * 19
    weights: list[Block] = [
        Paragraph(f"Voyage {line} \u2003Date {line} \u2003Water density {line[:8]} \u2003Signed {line[:16]}"),
        _weights(ship),
    ]
    heading = Heading("Blank form", new_page=True, index=["Blank form"])
    # One column is never split between pages.
    if len(ship.tanks) <= TANKS_ON_A_PAGE:
        return [heading, Columns([[*weights, *_working()]])]
    return [heading, *weights, Columns([_working()])]
