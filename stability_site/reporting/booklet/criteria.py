"""The intact criteria that the conditions were judged by."""

from collections.abc import Sequence

from calc_engine.calculate import ConditionResult
from calc_engine.rules.criterion import CriterionResult
from calc_engine.rules.intact.sets import title_of
from stability_site.reporting.blocks import Block, Bullets, Column, Heading, Notice, Paragraph, Row, Table
from stability_site.reporting.booklet.outline import chapter
from stability_site.reporting.formatting import number
from stability_site.reporting.presenters.stability import COMPARISONS, DECIMALS, UNCONFIRMED_NOTE, criterion_title

WEATHER = (
    "A steady beam wind of pressure P, on a side area A with a lever arm Z, gives the heeling lever lw1 and heels her "
    "to φ0. Waves then roll her to windward by φ1, and a gust of lw2 = 1.5 × lw1 strikes. On each condition's chart, "
    "area a is the energy with which she rolls back, and area b what she can take up before φ2: the least of 50°, "
    "downflooding, and the heel at which GZ falls below the gust's lever again. Area b must be at least area a.",
    "φ1 = 109 × k × X1 × X2 × √(r × s) degrees. The factor k depends on the bilge and its keels, X1 on breadth over "
    "draught B/d, X2 on the block coefficient CB, and r on OG, the height of G above the water. The steepness s "
    "depends on the roll period T = 2 × C × B ÷ √GM, where C follows from B/d and the waterline length Lwl.",
)


def _weather(conditions: Sequence[ConditionResult]) -> list[Block]:
    if not any(condition.details and condition.details.weather for condition in conditions):
        return []
    return [Heading("Severe wind and rolling", index=["Weather criterion"]), *map(Paragraph, WEATHER)]


def _requirement(results: Sequence[CriterionResult]) -> str:
    first = results[0]
    limits = sorted(result.required for result in results if result.required is not None)
    if not limits:
        return ""
    lowest, highest = (number(limit, min(DECIMALS.get(first.unit, 3), 3)) for limit in (limits[0], limits[-1]))
    span = lowest if lowest == highest else f"{lowest} to {highest}"
    return f"{COMPARISONS[first.comparison]} {span}"


def criteria_blocks(conditions: Sequence[ConditionResult]) -> list[Block]:
    applied: dict[str, dict[int, CriterionResult]] = {}
    for place, condition in enumerate(conditions, 1):
        for criterion in condition.criteria:
            if criterion.status != "not_applicable":
                applied.setdefault(criterion.id, {})[place] = criterion
    heading = Heading("Intact criteria", index=["Criteria, intact", "IS Code"])
    if not applied:
        return [heading, Notice("warning", "No condition has been judged by any intact criterion.")]
    rows: list[Row] = []
    for results in applied.values():
        first = next(iter(results.values()))
        where = "All" if len(results) == len(conditions) else ", ".join(map(str, results))
        rows.append([first.clause, criterion_title(first), _requirement(list(results.values())), first.unit, where])
    columns = [Column("Clause", kind="text"), Column("Criterion", kind="text"), Column("Required")]
    columns += [Column("Unit", kind="text"), Column("Conditions", kind="text")]
    unconfirmed = any(result.unconfirmed for results in applied.values() for result in results.values())
    text = (
        "IS Code means the International Code on Intact Stability, 2008 (resolution MSC.267(85)). Each criterion is "
        "judged on the worse side, with that side's own downflooding angle, and after correction for free surfaces. "
        "Where the table gives a range, the limit depends on the condition. "
        f"The criteria for a damaged ship are in {chapter('damage')}."
    )
    sets = dict.fromkeys(name for condition in conditions if condition.details for name in condition.details.sets)
    return [
        heading,
        Paragraph(text),
        Bullets([title_of(name) for name in sets]),
        Table("criteria", columns, rows, note=UNCONFIRMED_NOTE if unconfirmed else ""),
        *_weather(conditions),
    ]
