"""The lightship, how it was found, and how to check stability in service."""

from dataclasses import replace

from calc_engine.calculate.booklet import BookletResults
from calc_engine.calculate.condition_result import WeightLine
from calc_engine.calculate.rounded_tables import mass_decimals
from calc_engine.model import Lightship
from calc_engine.ship import Ship
from stability_site.reporting.blocks import Block, Bullets, Fact, Facts, Heading, Notice, Paragraph
from stability_site.reporting.presenters.inclining import inclining_blocks

SOURCES = {"estimated": "Estimate", "inclining": "Inclining experiment", "survey": "Lightweight survey"}
IN_SERVICE_TEST = (
    "Choose still water and little wind. Slacken the moorings, and land the gangway.",
    "Read the draughts and the water's density, and take the displacement and KM from the hydrostatic tables.",
    "Hang a pendulum of at least 3 m. Move a known mass w a distance d across the ship, enough to heel her 1° to 4°, "
    "and read the deflection. Repeat to the other side, twice each way.",
    "For each shift, GM = w × d ÷ (displacement × tan heel), "
    "where tan heel is the deflection over the pendulum's length. Take the mean.",
    "That GM already includes the free surfaces on board. KM less GM is the corrected KG, to compare with the limit.",
)


def _agrees(lightship: Lightship, found: WeightLine) -> bool:
    """To within the rounding of a figure that was typed over from the report."""
    offsets = (
        given - measured for given, measured in zip(lightship.centre, (found.lcg, found.tcg, found.vcg), strict=True)
    )
    return abs(lightship.mass / found.mass - 1) < 0.001 and all(abs(offset) < 0.006 for offset in offsets)


def lightship_doubt(lightship: Lightship, results: BookletResults) -> list[Block]:
    """What stands between this lightship and a measured one."""
    measured = [report.result.lightship for report in results.inclinings if report.result]
    if lightship.source == "estimated":
        text = "Every result must be worked again once it has been confirmed by an inclining experiment."
        return [Notice("warning", text, "The lightship is an estimate.")]
    if not measured:
        return [Notice("warning", "It must be kept with this booklet.", "The report on the lightship is not included.")]
    if not any(_agrees(lightship, found) for found in measured):
        return [Notice("warning", "The conditions use a lightship that no report in this booklet arrives at.")]
    return []


def _reports(ship: Ship, results: BookletResults) -> list[Block]:
    blocks: list[Block] = []
    for inclining, report in zip(ship.vessel.inclinings, results.inclinings, strict=True):
        kind = SOURCES["inclining" if inclining.shifts else "survey"]
        blocks.append(Heading(f"{kind}: {inclining.name}", index=[kind]))
        missing: list[Block] = [Notice("warning", report.reason, "It could not be worked.")]
        # Its warnings ask for readings to be repeated, so they go to the check before issue.
        blocks += inclining_blocks(replace(report.result, warnings=[]), inclining) if report.result else missing
    return blocks


def lightship_blocks(ship: Ship, results: BookletResults) -> list[Block]:
    lightship = ship.vessel.lightship
    assert lightship is not None
    facts = [
        Fact("Mass", lightship.mass, "t", mass_decimals(lightship.mass)),
        Fact("Found by", SOURCES[lightship.source]),
        Fact("LCG", lightship.lcg, "m", 3),
        Fact("TCG", lightship.tcg, "m", 3, "transverse"),
        Fact("VCG", lightship.vcg, "m", 3),
    ]
    return [
        Heading("Mass and centre", index=["Permanent ballast"]),
        Paragraph(
            "The lightship is the ship complete and ready for service, with any permanent ballast and with the liquids "
            "in her machinery and pipes, but without cargo, consumables, stores, crew and effects."
        ),
        Facts(facts),
        *lightship_doubt(lightship, results),
        *_reports(ship, results),
        Heading("Inclining in service", index=["Inclining in service"]),
        Paragraph(
            "When the weights on board are in doubt, GM can be measured. This does not replace the statutory test."
        ),
        Bullets(IN_SERVICE_TEST, numbered=True),
    ]
