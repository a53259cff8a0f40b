"""The summary of the loading conditions, and each of them in full."""

from collections.abc import Sequence

from calc_engine.calculate import ConditionResult
from calc_engine.calculate.booklet import BookletResults
from calc_engine.ship import Ship
from stability_site.reporting.blocks import Axis, Block, Chart, Heading, Notice, Paragraph, Series
from stability_site.reporting.booklet.opening_notices import NO_CONDITIONS
from stability_site.reporting.presenters.condition import caveat_notices, condition_blocks, summary_table
from stability_site.reporting.presenters.condition_curve import FREE_SURFACE_METHODS
from stability_site.reporting.presenters.stability import towards
from stability_site.reporting.presenters.worst_state import worst_state_blocks

MOST_CURVES = 12


def _curves(conditions: Sequence[ConditionResult]) -> list[Block]:
    """All the GZ curves together, numbered at their peaks, while they can still be told apart."""
    series = []
    for place, result in enumerate(conditions, 1):
        heels, levers = towards(result.curve, result.side)
        if levers:
            labels = [str(place) if lever == max(levers) else "" for lever in levers]
            series.append(Series(f"{place} {result.name}", heels, levers, labels=labels))
    if not 1 < len(series) <= MOST_CURVES:
        return []
    top = max(0.05, *(lever for line in series for lever in line.y if lever is not None))
    axes = Axis("Heel", "°", (0, 90), 10), Axis("GZ", "m", (-0.15 * top, 1.12 * top))
    return [Chart("all-curves", *axes, series, "Righting levers of all conditions", height=85.0)]


def conditions_blocks(ship: Ship, results: BookletResults) -> list[Block]:
    if not results.conditions:
        return [NO_CONDITIONS]
    blocks: list[Block] = [
        Heading("Summary", index=["Conditions, summary of"]),
        Paragraph(
            f"In every condition GZ is corrected for free surfaces by {FREE_SURFACE_METHODS[results.free_surface]}."
        ),
        summary_table(results.conditions),
        *caveat_notices(results.conditions),
        *_curves(results.conditions),
    ]
    for place, (condition, result) in enumerate(zip(ship.vessel.conditions, results.conditions, strict=True), 1):
        blocks.append(Heading(f"Condition {place}: {result.name}", new_page=True, index=[result.name]))
        if condition.free_surface != results.free_surface:
            text = (
                f"This condition was entered with GZ corrected by {FREE_SURFACE_METHODS[condition.free_surface]}. "
                "It has been worked again here by the booklet's one method."
            )
            blocks.append(Notice("info", text))
        blocks += condition_blocks(result, ship, brief=True, remarks=())
    if results.marpol_27:
        heading = Heading("Worst state by MARPOL regulation 27", new_page=True, index=["MARPOL, worst state"])
        blocks += [heading, *worst_state_blocks(results.marpol_27)]
    return blocks
