"""Level 1 of the second generation criteria: which modes she is vulnerable to, and by how much."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from calc_engine.calculate.second_generation import ConditionModes, SecondGenerationResult
from calc_engine.limits.search import UNBOUNDED, Limit
from calc_engine.rules.second_generation.level1 import Mode
from calc_engine.rules.second_generation.level1_waves import InWaves
from stability_site.reporting.blocks import (
    Block,
    Cell,
    Column,
    Columns,
    Details,
    Fact,
    Facts,
    Heading,
    Notice,
    Paragraph,
    Row,
    Table,
)
from stability_site.reporting.formatting import number, words
from stability_site.reporting.presenters.second_generation_charts import (
    HEIGHT,
    condition_charts,
    passing_wave_chart,
    surf_riding_chart,
)
from stability_site.reporting.presenters.stability import COMPARISONS, criterion_decimals

EDITIONS = {
    "circular_1627": "MSC.1/Circ.1627 (2020)",
    "draft_2013": "the 2013 draft in SDC 1/INF.8, as Ariffin, Mansor and Laurens report it",
}
# Low enough for a condition to fit one page.
PRINTED_HEIGHT = 42.0
METHODS = {"formula": "the simplified formulas", "wave": "GM on the actual wave"}
NOT_THE_CIRCULAR = (
    "Pure loss and parametric rolling are judged here by a direct calculation against the circular's limits. That is "
    "not its level 1, which has only the simplified formulas."
)


def second_generation_blocks(result: SecondGenerationResult, brief: bool = False, printed: bool = False) -> list[Block]:
    """`brief` is for the booklet: the tables, with the charts of the condition that has the least GM."""
    departs = result.gm_in_waves == "wave" and result.edition == "circular_1627"
    text = (
        f"Level 1 of {EDITIONS[result.edition]}, {'except for' if departs else 'with'} pure loss and parametric "
        f"rolling judged by {METHODS[result.gm_in_waves]}. "
        "These criteria are not mandatory, and have no part in her verdict. "
        "“Vulnerable” means that a closer assessment or operational measures are called for. "
        "The limits and formulas must be checked against the official text."
    )
    blocks: list[Block] = [Paragraph(text)]
    if departs:
        blocks.append(Notice("warning", NOT_THE_CIRCULAR))
    if not result.conditions:
        return [*blocks, Notice("info", "She has no loading condition at sea.")]
    missing = {mode.note for c in result.conditions for mode in c.modes if mode.status == "not_evaluated"}
    blocks += [Notice("warning", note, "Not evaluated.") for note in sorted(missing)]
    blocks += [summary_table(result), limits_table(result), *_surf_riding(result)]
    assessed = [(index, condition) for index, condition in enumerate(result.conditions, 1) if condition.modes]
    for index, condition in sorted(assessed, key=lambda pair: pair[1].gm or 0.0)[:1] if brief else assessed:
        own = _condition_blocks(condition, index, PRINTED_HEIGHT if brief or printed else HEIGHT)
        if brief or printed:
            blocks += [Heading(f"In detail: {condition.name}", new_page=True), *own]
        else:
            blocks.append(Details(condition.name, own, open=index == 1))
    return blocks


def _mode_cell(mode: Mode) -> Cell:
    check = next((check for check in mode.checks if check.status == "fail"), mode.checks[0] if mode.checks else None)
    if check is None or check.actual is None:
        return Cell(mode.status)
    actual, required = (number(value, criterion_decimals(check)) for value in (check.actual, check.required))
    name = "Flare " if check.id.endswith("_flare") else "Heel " if check.id.endswith("_heel") else ""
    return Cell(mode.status, note=f"{name}{actual} ({COMPARISONS[check.comparison]} {required})")


def summary_table(result: SecondGenerationResult) -> Table:
    titles = {mode.id: mode.title for condition in result.conditions for mode in condition.modes}
    columns = [Column("Condition", kind="text"), *(Column(title, kind="status") for title in titles.values())]
    rows: list[Row] = [
        [Cell(c.name, note=c.reason), *(map(_mode_cell, c.modes) if c.modes else ["not_evaluated"] * len(titles))]
        for c in result.conditions
    ]
    return Table("second-generation", columns, rows, "Vulnerability at level 1")


def _range(limit: Limit | None) -> str:
    if limit is None or not limit.ranges:
        return "" if limit is None else "None" if limit.status == "no_kg_passes" else words(limit.status)
    spans = []
    for low, high in limit.ranges:
        bounds = [number(bound, 2) for bound in (low, high) if abs(bound) < UNBOUNDED]
        sign = COMPARISONS["at_most" if low <= -UNBOUNDED else "at_least"]
        spans.append(" to ".join(bounds) if len(bounds) == 2 else f"{sign} {bounds[0]}" if bounds else "Any")
    return ", ".join(spans)


def limits_table(result: SecondGenerationResult) -> Table:
    titles = {limit.id: limit.title for condition in result.conditions for limit in condition.limits}
    columns = [Column("Condition", kind="text"), Column("Draught", "m"), Column("KG", "m"), Column("GM", "m")]
    columns += [Column(title, "m", kind="text") for title in ("Intact criteria", *titles.values())]
    rows: list[Row] = [
        [c.name, c.draught, c.kg, c.gm, _range(c.mandatory_limit), *map(_range, c.limits)] for c in result.conditions
    ]
    note = (
        "KG and GM are corrected for free surfaces. The search runs from 15% of the breadth below each condition's "
        "own KG up to the metacentre."
    )
    return Table("second-generation-kg", columns, rows, "KG at which she is not vulnerable", note=note)


def _surf_riding(result: SecondGenerationResult) -> list[Block]:
    if result.surf_riding_speed is None:
        return []
    items = [
        Fact("Length", result.length, "m"),
        Fact("Service speed", result.service_speed, "kn", 1),
        Fact("Froude number", result.froude_number, decimals=3),
        Fact("Vulnerable above", result.surf_riding_speed, "kn", 1),
    ]
    return [Columns([[surf_riding_chart(result)], [Facts(items, "Surf-riding and broaching")]], (3, 2))]


def _check_rows(modes: Sequence[Mode]) -> Iterator[Row]:
    for mode in modes:
        if not mode.checks:
            yield [mode.title, "", mode.note, "", "", "", "", mode.status]
        for place, check in enumerate(mode.checks):
            values = [Cell(value, decimals=criterion_decimals(check)) for value in (check.required, check.actual)]
            title, status = ("", "") if place else (mode.title, mode.status)
            quantity = Cell(check.title, note=check.note)
            yield [title, check.clause, quantity, check.unit, COMPARISONS[check.comparison], *values, status]


def _wave_table(condition: ConditionModes, waves: InWaves) -> Table:
    own = condition.at_own_kg
    assert own is not None
    rows: list[Row] = [
        ["Least GM, m", own.least_gm_by_formula, own.least_gm_on_wave],
        ["Amplitude of GM over GM", own.variation_by_formula, own.variation_on_wave],
    ]
    planes = (waves.pure_loss_trough, waves.parametric_trough, waves.parametric_crest)
    deep, low, high = (f"{number(p.draught, 3)} m and {number(p.transverse_inertia, 0)} m⁴" for p in planes)
    note = f"Draught and inertia for pure loss: {deep}. For parametric rolling: {low}; {high}."
    reasons = " ".join({waves.pure_loss_wave.reason, waves.parametric_wave.reason})
    columns = [Column("", kind="text"), Column("By formula", decimals=3), Column("On the wave", decimals=3)]
    return Table("waves", columns, rows, "GM in waves", note=f"{note} {reasons}".strip())


def _acceleration_table(condition: ConditionModes) -> Table:
    columns = [Column("Place", kind="text"), Column("Roll period", "s"), Column("r", decimals=3)]
    columns += [Column("s", decimals=4), Column("Roll", "°", 1), Column("kL", decimals=3)]
    columns += [Column("Above roll axis", "m"), Column("Acceleration", "m/s²")]
    rows: list[Row] = [
        [a.place, a.period, a.wave_slope, a.steepness, a.amplitude, a.position_factor, a.height, a.acceleration]
        for a in condition.accelerations
    ]
    return Table("accelerations", columns, rows, "Lateral acceleration")


def _condition_blocks(condition: ConditionModes, index: int, height: float) -> list[Block]:
    columns = [Column(title, kind="text") for title in ("Mode", "Clause", "Quantity", "Unit", "")]
    columns += [Column("Standard"), Column("Attained"), Column("Result", kind="status")]
    blocks: list[Block] = [Table(f"modes-{index}", columns, list(_check_rows(condition.modes)))]
    if condition.accelerations:
        blocks.append(replace(_acceleration_table(condition), id=f"accelerations-{index}"))
    charts = [replace(chart, id=f"{chart.id}-{index}", height=height) for chart in condition_charts(condition)]
    blocks += [Columns([[charts[place]], charts[place + 1 : place + 2]]) for place in range(0, len(charts), 2)]
    if condition.waves:
        chart = replace(passing_wave_chart(condition, condition.waves), id=f"passing-wave-{index}", height=height)
        table = replace(_wave_table(condition, condition.waves), id=f"waves-{index}")
        blocks.append(Columns([[chart], [table]]) if chart.series else table)
    return blocks
