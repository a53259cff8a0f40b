"""What the editor shows for the cells as they stand."""

from collections import defaultdict
from dataclasses import asdict, replace
from typing import Any

from django.template.loader import render_to_string

from calc_engine.calculate import ConditionResult, calculate_condition
from calc_engine.calculate.condition_advice import advised
from calc_engine.calculate.rounded_tables import mass_decimals
from calc_engine.calculate.state import calculate_state
from calc_engine.errors import InputError
from calc_engine.model import Condition, Filling, Snapshot
from calc_engine.ship import Ship
from calc_engine.statics.contents import Contents, tank_contents
from calc_engine.statics.loading import later_states
from calc_engine.statics.soundings import sounding_at_level
from stability_site.conditions import services
from stability_site.conditions.compliance import DamageStudies
from stability_site.conditions.editor.grid import Entered, Fault, fault_of
from stability_site.reporting import web
from stability_site.reporting.blocks import Block, Cell, Chart, Column, Details, Notice, Paragraph, Row, Table
from stability_site.reporting.formatting import number
from stability_site.reporting.presenters import stability
from stability_site.reporting.presenters.compliance import compliance_notice, instruments_table
from stability_site.reporting.presenters.condition import advice_blocks, doubt_notices, stages_table, verdict_blocks
from stability_site.reporting.presenters.condition_curve import condition_gz_chart
from stability_site.reporting.presenters.intact import detail_blocks
from stability_site.studies.inputs import ship_of
from stability_site.vessels.models import Vessel
from stability_site.vessels.services import relative_to

TO_FLOOD = "To complete this, save the condition, and press Calculate damage in the list of conditions."


def _contents(ship: Ship, fillings: dict[str, Filling]) -> tuple[list[Contents], list[Fault]]:
    """Of the tanks that are not overfilled, and the faults of those that are."""
    try:
        return tank_contents(ship, Condition.model_construct(name="", tanks=fillings)), []
    except InputError as error:
        faults = list(map(fault_of, error.problems))
    sound = {name: filling for name, filling in fillings.items() if all(fault.row != name for fault in faults)}
    return tank_contents(ship, Condition.model_construct(name="", tanks=sound)), faults


def _amounts(held: Contents, decimals: int) -> dict[str, str]:
    if not held.fraction:
        return {}
    return {
        "percent": number(100 * held.fraction, 1),
        "mass": number(held.mass, decimals),
        "volume": number(held.volume, decimals),
        "sounding": number(sounding_at_level(held.compartment, held.liquid.plane.offset), 2),
    }


def _criteria(result: ConditionResult) -> Table:
    rows: list[Row] = []
    for criterion in sorted(result.criteria, key=lambda each: each.status not in ("fail", "not_evaluated")):
        decimals, sign = stability.criterion_decimals(criterion), stability.COMPARISONS[criterion.comparison]
        limit = "" if criterion.required is None else f"{sign} {number(criterion.required, decimals)} {criterion.unit}"
        note = " · ".join(filter(None, (criterion.clause, limit, criterion.note if criterion.actual is None else "")))
        title = Cell(stability.criterion_title(criterion), note=note)
        rows.append([title, Cell(criterion.actual, decimals=decimals), criterion.status])
    columns = [Column("Criterion", kind="text"), Column("Attained"), Column("Result", kind="status")]
    return Table("criteria", columns, rows, note=stability.criteria_table(result.criteria).note)


def _stages(result: ConditionResult) -> Table:
    full = stages_table(result)
    kept = [at for at, column in enumerate(full.columns) if column.title in ("Stage", "GM, corrected", "Result")]
    return replace(full, columns=[full.columns[at] for at in kept], rows=[[r[at] for at in kept] for r in full.rows])


def _chart(result: ConditionResult) -> Chart:
    """GM is among the readouts, so its line needs no entry in a legend that has little room."""
    chart = condition_gz_chart(result, 52.0)
    series = [line if line.name.startswith("GZ") else replace(line, name="") for line in chart.series]
    return replace(chart, title="", series=series)


def _notices(result: ConditionResult, partial: bool) -> tuple[list[Block], list[Block]]:
    """What must always be in view, and the other warnings."""
    verdict, *warnings = (block for block in verdict_blocks(result) if isinstance(block, Notice))
    failed = sum(criterion.status == "fail" for criterion in result.criteria)
    if partial and result.verdict != "fail":
        verdict = Notice(
            "info", "The later stages of the transfer or ballast change are being checked.", "No verdict yet."
        )
    elif failed > 1:
        verdict = replace(verdict, text=f"{result.reason} {failed} criteria are not met.".strip())
    others, doubts = " ".join(notice.text for notice in warnings), doubt_notices(result)
    whole = [compliance_notice(result.instruments)] if result.instruments else []
    rest: list[Block] = [Notice("warning", others)] if others else []
    return [*whole, *doubts[:1], verdict], [*doubts[1:], *rest, *advice_blocks(result)]


def _panels(result: ConditionResult, condition: Condition, decimals: int, partial: bool) -> dict[str, str]:
    verdict, warnings = _notices(result, partial)
    details: list[Block] = [_chart(result), *warnings] if result.curve else warnings
    details += [_criteria(result)] if result.criteria else []
    if result.instruments:
        waits = any(instrument.status == "not_calculated" for instrument in result.instruments)
        details += [instruments_table(result.instruments), *([Paragraph(TO_FLOOD, small=True)] if waits else [])]
    details += [_stages(result)] if result.stages else []
    details += [Details("Working of the criteria", working)] if (working := detail_blocks(result)) else []
    lightship, *weights = result.weights
    context = {
        "result": result,
        "decimals": decimals,
        "lightship": lightship,
        "weights_mass": sum(item.mass for item in condition.items),
        "liquids_mass": sum(tank.mass for tank in result.tanks),
        "allowances": weights[len(condition.items) :],
    }
    return {
        "summary": render_to_string("conditions/readouts.html", context) + web.render(verdict),
        "totals": render_to_string("conditions/live_totals.html", context),
        "details": web.render(details),
    }


def _lines(contents: list[Contents], result: ConditionResult | None, decimals: int) -> dict[str, Any]:
    """What is written back into the grid of tanks."""
    tanks = {held.name: _amounts(held, decimals) for held in contents}
    masses: defaultdict[str, float] = defaultdict(float)
    for line in result.tanks if result else ():
        masses[line.content] += line.mass
        if line.mass or line.free_surface_moment:
            tanks[line.name] |= {"moment": number(line.free_surface_moment, decimals), "rule": line.rule_text}
    return {"tanks": tanks, "groups": {content: f"{number(mass, decimals)} t" for content, mass in masses.items()}}


def answer(row: Vessel, snapshot: Snapshot, entered: Entered, with_stages: bool) -> dict[str, Any]:
    """Either `faults` or `panels` is empty, so that no verdict ever stands beside input that is wrong.

    Each stage of a transfer or a ballast change costs as much as the condition itself. Without them the answer is
    `partial`, and can be a failure but not a pass.
    """
    vessel, condition, faults = snapshot.vessel, entered.condition, list(entered.faults)
    contents, result = list[Contents](), None
    try:
        if vessel.hull:
            ship = ship_of(snapshot)
            contents, overfilled = _contents(ship, entered.fillings)
            faults += overfilled
        if lacking := services.lacks(vessel):
            faults.append(Fault(lacking))
        if condition and not faults:
            with relative_to(f"conditions[{condition.name}]"):
                if partial := not with_stages and any(later_states(ship, condition)):
                    result = advised(ship, condition, calculate_state(ship, condition, None))
                else:
                    result = calculate_condition(ship, condition)
            result = DamageStudies(row, snapshot, result.instruments).flooded.joined_to_other(ship, condition, result)
    except InputError as error:
        faults += map(fault_of, error.problems)
    # From her size, so that the columns keep their decimals whatever is typed.
    decimals = mass_decimals(vessel.length_bp * vessel.breadth * vessel.depth / 2)
    found = {
        "faults": list(map(asdict, faults)),
        "verdict": None,
        "compliance": None,
        "panels": {},
        **_lines(contents, result, decimals),
    }
    if result is None or condition is None:
        return found
    return found | {
        "partial": partial,
        "verdict": "pending" if partial and result.verdict != "fail" else result.verdict,
        "compliance": result.compliance,
        "panels": _panels(result, condition, decimals, partial),
    }
