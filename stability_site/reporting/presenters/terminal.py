"""What `metacentre calc` prints when it is not asked for JSON."""

from calc_engine.calculate.vessel import VesselResult
from stability_site.reporting.blocks import Block, Heading, Notice
from stability_site.reporting.presenters.compliance import overall_table
from stability_site.reporting.presenters.condition import advice_notice, condition_blocks, summary_table
from stability_site.reporting.presenters.damage_case import listing_blocks
from stability_site.reporting.presenters.subdivision import overview_blocks
from stability_site.reporting.presenters.tank_tables import capacity_tables
from stability_site.reporting.presenters.worst_state import worst_state_blocks


def vessel_blocks(result: VesselResult) -> list[Block]:
    blocks: list[Block] = [Heading(result.name, 1), *(Notice("warning", text) for text in result.warnings)]
    blocks += capacity_tables(result.spaces)
    for condition in result.conditions:
        own = [advice_notice(condition, line.text) for line in condition.advice if line.text not in result.warnings]
        blocks += [Heading(condition.name), *condition_blocks(condition, brief=True, remarks=own)]
    if result.conditions:
        blocks += [Heading("Summary"), summary_table(result.conditions), overall_table(result.conditions)]
    if result.marpol_27:
        blocks += [Heading("MARPOL 27 worst state"), *worst_state_blocks(result.marpol_27)]
    if result.damage:
        blocks += listing_blocks(result.damage)
    if result.subdivision:
        blocks += [Heading("Subdivision index"), *overview_blocks(result.subdivision)]
    return blocks
