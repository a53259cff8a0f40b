"""Particulars, datums and signs."""

from calc_engine.calculate.rounded_tables import mass_decimals
from calc_engine.errors import InputError
from calc_engine.model import Vessel
from calc_engine.ship import Ship
from calc_engine.statics.hydrostatics import hydrostatics
from stability_site.reporting import drawings
from stability_site.reporting.blocks import Block, Bullets, Column, Columns, Fact, Facts, Heading, Paragraph, Row, Table
from stability_site.reporting.booklet.prose import prose
from stability_site.reporting.formatting import number, words

TYPE_NAMES = {
    "general_cargo": "General cargo ship",
    "container": "Container ship",
    "timber": "Timber carrier",
    "roro_cargo": "Ro-ro cargo ship",
    "passenger": "Passenger ship",
    "roro_passenger": "Ro-ro passenger ship",
    "fishing": "Fishing vessel",
    "offshore_supply": "Offshore supply vessel",
    "naval": "Naval ship",
    "other": "",
}
SYMBOLS = {
    "AP, FP": "Aft and forward perpendicular",
    "L": "Length between perpendiculars",
    "LCG, TCG, VCG": "Centre of gravity: x, y and z",
    "KG": "Height of the ship's centre of gravity",
    "LCB, KB": "Centre of buoyancy: x and z",
    "LCF": "Centre of the waterplane: x",
    "KM": "Height of the transverse metacentre",
    "GM": "Metacentric height, KM less KG",
    "GZ": "Righting lever",
    "KN": "Righting lever with G at the keel",
    "FSM, FS moment": "Free-surface moment",
    "TPC": "Tonnes to immerse her 1 cm",
    "MCT": "Moment to change trim 1 cm",
    "LL61": "IACS Unified Interpretation LL61",
}


def ship_type(vessel: Vessel) -> str:
    return TYPE_NAMES.get(vessel.type, words(vessel.type)) if vessel.type else ""


def registration(vessel: Vessel) -> dict[str, str]:
    return {
        "IMO number": vessel.imo_number,
        "Flag": vessel.flag,
        "Classification": vessel.classification,
        "Owner": vessel.owner,
        "Builder": vessel.builder,
        "Yard number": vessel.yard_number,
    }


def _summer_facts(ship: Ship) -> list[Fact]:
    vessel = ship.vessel
    if vessel.summer_draught is None:
        return []
    facts = [Fact("Summer draught, moulded", vessel.summer_draught, "m", 3)]
    try:
        summer = hydrostatics(ship, vessel.summer_draught)
    except InputError:
        return facts
    decimals = mass_decimals(summer.displacement)
    facts.append(Fact("Summer displacement", summer.displacement, "t", decimals))
    if vessel.lightship:
        facts.append(Fact("Summer deadweight", summer.displacement - vessel.lightship.mass, "t", decimals))
    return [*facts, Fact("Block coefficient", summer.block_coefficient, decimals=3)]


def _particulars(ship: Ship) -> list[Block]:
    vessel = ship.vessel
    identity = {
        "Name": vessel.name,
        "Type": ship_type(vessel),
        **registration(vessel),
        "Type of freeboard": vessel.freeboard_type,
        "Passengers": str(vessel.passengers or ""),
        "Crew": str(vessel.crew or ""),
        "Service speed": f"{vessel.service_speed:g} kn" if vessel.service_speed else "",
    }
    sizes = [
        Fact("Length of the hull", ship.hull.size[0], "m", 3),
        Fact("Length between perpendiculars", vessel.length_bp, "m", 3),
        *([Fact("Load line length", vessel.load_line_length, "m", 3)] if vessel.load_line_length else []),
        Fact("Breadth, moulded", vessel.breadth, "m", 3),
        Fact("Depth, moulded", vessel.depth, "m", 3),
        *_summer_facts(ship),
        *(
            [Fact("Lightship", vessel.lightship.mass, "t", mass_decimals(vessel.lightship.mass))]
            if vessel.lightship
            else []
        ),
        Fact("Water density", vessel.water_density, "t/m³", 3),
    ]
    named = Facts([Fact(label, text) for label, text in identity.items() if text])
    return [*prose(vessel.description), Columns([[named], [Facts(sizes)]])]


def _datums(vessel: Vessel) -> list[str]:
    keel = (
        f"Draughts at the marks are to the underside of the keel, {number(vessel.keel_thickness, 3)} m lower."
        if vessel.keel_thickness
        else "The underside of the keel is taken to lie on the baseline."
    )
    return [
        "Lengths are in metres, masses in tonnes, angles in degrees and areas under GZ in metre-radians.",
        "x runs forward from the aft perpendicular and z up from the baseline. Distances off the centreline are "
        "marked P for port and S for starboard; in a sum, count port as positive.",
        f"Draughts are moulded: from the baseline, on the centreline. {keel}",
        "Trim is the draught at AP less that at FP, so trim by the stern is positive. Heel is marked P or S for the "
        "side that goes down.",
    ]


def _frames_and_marks(vessel: Vessel) -> list[Block]:
    tables: list[Block] = []
    if frames := vessel.frames:
        rows: list[Row] = [[f"{z.from_frame:g}", frames.position(z.from_frame), z.spacing] for z in frames.spacings]
        columns = [Column("From frame", kind="text"), Column("x", "m", 3), Column("Spacing", "m", 3)]
        tables.append(Table("frames", columns, rows, "Frames"))
    if vessel.draught_marks:
        rows = [[mark.name, mark.x, mark.x - vessel.length_bp / 2] for mark in vessel.draught_marks]
        columns = [Column("Mark", kind="text"), Column("x", "m", 3), Column("Forward of amidships", "m", 3)]
        tables.append(Table("draught-marks", columns, rows, "Draught marks"))
    return [Columns([[table] for table in tables])] if len(tables) > 1 else tables


def description_blocks(ship: Ship) -> list[Block]:
    return [
        Heading("Particulars", index=["Particulars", "Deadweight", "Summer draught"]),
        *_particulars(ship),
        Heading("Datums and signs", index=["Datums", "Signs", "Frames", "Draught marks", "Trim, sign of"]),
        drawings.datums(ship),
        Bullets(_datums(ship.vessel)),
        *_frames_and_marks(ship.vessel),
        Heading("Symbols", index=["Symbols"]),
        Facts([Fact(symbol, meaning) for symbol, meaning in SYMBOLS.items()], columns=2),
        Paragraph("A dash in a table is a value that does not exist or could not be found. It never means zero.", True),
    ]
