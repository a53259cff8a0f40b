"""The chapters on limits and on damage, from whichever calculations the ship has."""

from calc_engine.calculate.booklet import BookletResults
from calc_engine.ship import Ship
from stability_site.reporting.blocks import Block, Heading, Paragraph
from stability_site.reporting.booklet.annexes import unfolded
from stability_site.reporting.booklet.opening_notices import no_damage, omitted
from stability_site.reporting.booklet.outline import Outline
from stability_site.reporting.presenters import damage, subdivision
from stability_site.reporting.presenters.damage_case import worst_cases_blocks
from stability_site.reporting.presenters.limiting_kg import BETWEEN_ROWS, limit_blocks


def limits_blocks(results: BookletResults) -> list[Block]:
    if results.limits is None:
        return omitted(results, "limits")
    criteria = "the criteria that these limits cover" if results.limits.left_out else "the criteria"
    text = (
        f"Loaded as the assumptions below say, the ship meets {criteria} if her KG is no higher than the limit and "
        f"her GM no less than the minimum. Do not interpolate. {BETWEEN_ROWS} Never use the limits beyond the draughts "
        "and trims that are printed."
    )
    marker = Heading("", 3, index=["KG, greatest permitted", "GM, least permitted", "Limiting curves"])
    return [marker, Paragraph(text), *unfolded(limit_blocks(results.limits, brief=True))]


def damage_blocks(ship: Ship, results: BookletResults, outline: Outline) -> list[Block]:
    blocks = omitted(results, "damage", "subdivision")
    if report := results.damage:
        blocks += damage.summary_blocks(report.result, ship.vessel)
        blocks.append(Paragraph(f"The margin of every case in every condition is in {outline.annex('damage_cases')}."))
        blocks += worst_cases_blocks(report.worst, ship)
    if index := results.subdivision:
        terms = ["Subdivision index", "Probabilistic damage stability", "SOLAS"]
        blocks += [Heading("Subdivision index of SOLAS II-1", index=terms), *subdivision.summary_blocks(index, ship)]
        if index.zones:
            blocks.append(
                Paragraph(f"The zones, and each one's part of the index, are in {outline.annex('subdivision')}.")
            )
    return blocks or [no_damage(ship.vessel)]
