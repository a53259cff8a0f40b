"""An oil tanker in the worst state of MARPOL Annex I regulation 27."""

from calc_engine.calculate.worst_state import WorstState
from stability_site.reporting.blocks import Block, Notice, Paragraph
from stability_site.reporting.formatting import number
from stability_site.reporting.presenters.condition import loading_blocks, stability_blocks
from stability_site.reporting.presenters.stability import UNCONFIRMED, verdict_notice


def worst_state_blocks(state: WorstState) -> list[Block]:
    if state.condition is None:
        return [Notice("info" if state.verdict == "not_applicable" else "warning", state.reason)]
    text = (
        "This state is made up to test the design, and is not one to sail in. Each cargo tank is filled to the level, "
        "up to 98%, at which its vertical moment and free surface are together greatest. The consumables are full, "
        "and each ballast tank holds 1% with its greatest free surface. The cargo's density, "
        f"{number(state.density, 3)} t/m³, brings her to {number(state.draught)} m, where KM on an even keel is least: "
        f"{number(state.km, 3)} m. She is judged at her own trim, and with the lightship moved to bring her to an "
        f"even keel, which is shown unless the other is worse. {UNCONFIRMED} Check this against the unified "
        "interpretation of the regulation."
    )
    result = state.condition
    notice = verdict_notice(result.verdict, result.criteria, result.reason, "The criteria of regulation 27")
    return [notice, Paragraph(text), *loading_blocks(result), *stability_blocks(result, height=64.0)]
