"""The bulk tables, which can be left out."""

from collections.abc import Sequence

from calc_engine.calculate.booklet import BookletResults
from calc_engine.ship import Ship
from stability_site.reporting.blocks import Block, Details, Heading, Paragraph
from stability_site.reporting.booklet.opening_notices import omitted
from stability_site.reporting.presenters import damage, subdivision
from stability_site.reporting.presenters.second_generation import second_generation_blocks
from stability_site.reporting.presenters.tables import cross_curve_blocks, flooding_blocks, hydrostatics_blocks
from stability_site.reporting.presenters.tank_tables import sounding_tables


def unfolded(blocks: Sequence[Block]) -> list[Block]:
    """For tables whose own titles say all that their folds do."""
    return [inner for block in blocks for inner in (block.blocks if isinstance(block, Details) else [block])]


def _soundings(results: BookletResults) -> list[Block]:
    text = (
        "Upright and on an even keel. Volume and inertia are net of structure. Mass and free-surface moment are at the "
        "density in each title. The last line of a table is the tank pressed full."
    )
    blocks: list[Block] = [Paragraph(text, small=True)]
    for tank, table in zip(results.tanks.soundings, sounding_tables(results.tanks), strict=True):
        blocks += [Heading("", 3, index=[f"{tank.name}, soundings"]), table]
    return blocks


def annex_blocks(ship: Ship, results: BookletResults) -> dict[str, list[Block]]:
    settings, annexes = ship.vessel.booklet, {}
    if settings.annex_hydrostatics:
        annexes["hydrostatics"] = unfolded(hydrostatics_blocks(results.hydrostatics))
    if settings.annex_cross_curves and results.cross_curves:
        annexes["cross_curves"] = [
            Heading("Cross curves", index=["Cross curves", "KN"]),
            *unfolded(cross_curve_blocks(results.cross_curves)),
            Heading("Downflooding and deck-edge angles", index=["Downflooding angles", "Deck edge, immersion of"]),
            *flooding_blocks(results.cross_curves),
        ]
    if settings.annex_tank_tables and results.tanks.soundings:
        annexes["tank_tables"] = _soundings(results)
    if settings.annex_damage and results.damage:
        annexes["damage_cases"] = damage.annex_blocks(results.damage.result)
    if settings.annex_damage and results.subdivision and results.subdivision.zones:
        annexes["subdivision"] = subdivision.annex_blocks(results.subdivision)
    if settings.annex_second_generation:
        found = results.second_generation
        blocks = second_generation_blocks(found, brief=True) if found else omitted(results, "second_generation")
        annexes["second_generation"] = blocks
    return annexes
