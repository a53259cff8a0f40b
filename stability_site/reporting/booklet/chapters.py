"""The booklet's chapters and annexes, in order."""

from calc_engine.calculate.booklet import BookletResults
from calc_engine.ship import Ship
from stability_site.reporting.blocks import Block
from stability_site.reporting.booklet.annexes import annex_blocks
from stability_site.reporting.booklet.arrangement import arrangement_blocks
from stability_site.reporting.booklet.conditions import conditions_blocks
from stability_site.reporting.booklet.criteria import criteria_blocks
from stability_site.reporting.booklet.damage import damage_blocks, limits_blocks
from stability_site.reporting.booklet.description import description_blocks
from stability_site.reporting.booklet.example_pages import example_blocks
from stability_site.reporting.booklet.lightship import lightship_blocks
from stability_site.reporting.booklet.methods import methods_blocks
from stability_site.reporting.booklet.notes import notes_blocks
from stability_site.reporting.booklet.outline import Outline

ON_A_NEW_PAGE = ("description", "arrangement", "limits", "example", "conditions", "damage")


def chapter_blocks(ship: Ship, results: BookletResults) -> list[Block]:
    annexes = annex_blocks(ship, results)
    outline = Outline(list(annexes))
    chapters: dict[str, list[Block]] = {
        "description": description_blocks(ship),
        "notes": notes_blocks(ship.vessel),
        "arrangement": arrangement_blocks(ship, results),
        "criteria": criteria_blocks(results.conditions),
        "limits": limits_blocks(results),
        "example": example_blocks(ship, results, outline),
        "conditions": conditions_blocks(ship, results),
        "damage": damage_blocks(ship, results, outline),
        "lightship": lightship_blocks(ship, results),
        "methods": methods_blocks(ship, results, outline),
    }
    return [
        block
        for key, blocks in (chapters | annexes).items()
        for block in outline.numbered(key, blocks, new_page=key in ON_A_NEW_PAGE or key in annexes)
    ]
