"""Every damage case in every condition: the verdict, the worst of each condition, and the matrix."""

import math
from collections.abc import Callable, Sequence

from calc_engine.calculate.damage import DamageResult, Entry, Outcome, RuleOutcomes
from calc_engine.damage.plan import RulePlan
from calc_engine.model import Vessel
from calc_engine.rules.damage.instruments import criteria
from calc_engine.rules.pitch import LONGITUDINAL_GM
from stability_site.reporting.blocks import (
    Block,
    Bullets,
    Cell,
    Column,
    Heading,
    Matrix,
    MatrixCell,
    Notice,
    Paragraph,
    Row,
    Table,
)
from stability_site.reporting.formatting import heel, number, status
from stability_site.reporting.presenters.damage_plan import (
    applicability_table,
    cases_table,
    rule_blocks,
    table_id,
    warning_blocks,
)

# The address of one cell's page, from its rule, condition and case.
Link = Callable[[str, str, str], str]

MARGIN_NOTE = (
    "The margin is the least of any criterion at any stage, as a share of its limit. For an opening's height above "
    "the water, and for GM, a metre counts as 100%."
)
PRINTED_COLUMNS = 9


def no_link(rule: str, condition: str, case: str) -> str:
    return ""


def percent(margin: float | None) -> int | None:
    """Rounded down, so that a failure never shows as zero."""
    return None if margin is None else math.floor(100 * margin + 1e-9)


def governed_by(rule: str, criterion_id: str | None, stage: int | None = None) -> str:
    title = next((known.title for known in (*criteria(rule), LONGITUDINAL_GM) if known.id == criterion_id), "")
    return ", ".join(filter(None, [title, f"stage {stage}" if stage else ""]))


def _result_of(outcome: Outcome) -> str:
    return outcome.verdict if outcome.status == "afloat" else outcome.status


def _in_words(entry: Entry) -> str:
    outcome, where = entry.outcome, f"{entry.case.name}, in '{entry.condition.name}'"
    if outcome.margin is None:
        return f"{where}: she {outcome.status}" if outcome.status in ("sinks", "capsizes") else where
    governing = governed_by(entry.plan.standard.rule, outcome.governing, outcome.stage)
    return f"{where}, with a margin of {number(percent(outcome.margin), 0)}% ({governing})"


def verdict_blocks(result: DamageResult) -> list[Block]:
    entries = result.entries()
    reasons = list(dict.fromkeys(reason for rule in result.rules for reason in rule.reasons))
    failed = sum(entry.outcome.verdict == "fail" for entry in entries)
    total = f"{len(entries):,} combinations of condition and damage"
    if entries and all(entry.outcome.verdict == "pass" for entry in entries):
        met = f"All {total} meet the criteria. The worst is {_in_words(entries[0])}."
        if result.verdict == "pass" and result.plan.eased:
            return [Notice("warning", " ".join([met, *result.plan.eased]), "She survives these cases.")]
        if result.verdict == "pass":
            return [Notice("pass", met, "She survives.")]
        return [Notice("warning", " ".join([*reasons, met]), "No verdict.")]
    blocks: list[Block] = []
    if failed:
        text = f"She fails in {failed:,} of {total}. The worst is {_in_words(entries[0])}."
        blocks.append(Notice("fail", text, "Does not comply."))
    if reasons or not failed:
        text = " ".join(reasons) or "There is nothing to check."
        blocks.append(Notice("warning", text, "Not all could be judged." if failed else "No verdict."))
    return blocks


def worst_table(result: DamageResult, link: Link = no_link) -> Table:
    columns = [Column("Condition", kind="text"), Column("Cases", decimals=0), Column("Failed", decimals=0)]
    columns += [Column("Worst case", kind="text"), Column("Heel", "°", 1, "heel"), Column("Governed by", kind="text")]
    columns += [Column("Margin", "%", 0), Column("Result", kind="status")]
    rows: list[Row] = []
    for plan, rule in zip(result.plan.rules, result.rules, strict=True):
        rows += [[plan.standard.title]] if len(result.rules) > 1 else []
        for condition in rule.conditions:
            found = [(outcome, case) for outcome, case in zip(condition.outcomes, plan.cases, strict=True) if outcome]
            if not found:
                rows.append([condition.name, 0, None, "", None, "", None, condition.verdict])
                continue
            worst, case = min(found, key=lambda pair: pair[0].rank)
            rows.append(
                [
                    condition.name,
                    len(found),
                    sum(outcome.verdict == "fail" for outcome, _ in found),
                    Cell(case.name, link(rule.rule, condition.name, case.name)),
                    worst.heel,
                    governed_by(rule.rule, worst.governing, worst.stage),
                    percent(worst.margin),
                    worst.status if worst.status in ("sinks", "capsizes") else condition.verdict,
                ]
            )
    return Table("worst-cases", columns, rows, "The worst case in each condition", note=MARGIN_NOTE)


def _cell(rule: str, outcome: Outcome, link: str) -> MatrixCell:
    result = _result_of(outcome)
    if outcome.margin is not None:
        text = f"{number(percent(outcome.margin), 0)}%"
    else:
        text = heel(outcome.heel, 1, "°") if outcome.status == "afloat" else status(result)[1]
    facts = [status(result)[1], governed_by(rule, outcome.governing, outcome.stage)]
    facts += [] if outcome.heel is None else [f"Final heel {heel(outcome.heel, 1, '°')}"]
    return MatrixCell(text, outcome.margin, result, link, ". ".join(filter(None, facts)))


def _worst_first(rule: RuleOutcomes, count: int) -> list[int]:
    """The places of the cases that were flooded."""
    ranks = [[o.rank for condition in rule.conditions if (o := condition.outcomes[n])] for n in range(count)]
    return sorted((n for n in range(count) if ranks[n]), key=lambda n: min(ranks[n]))


def matrix(
    plan: RulePlan, rule: RuleOutcomes, link: Link = no_link, most: int | None = None, columns: slice = slice(None)
) -> Matrix:
    """The `most` worst cases, against some or all of the conditions."""
    order, conditions = _worst_first(rule, len(plan.cases)), rule.conditions[columns]
    names = [plan.cases[place].name for place in order[:most]]
    cells = [
        [
            _cell(rule.rule, outcome, link(rule.rule, c.name, name)) if (outcome := c.outcomes[place]) else None
            for c in conditions
        ]
        for place, name in zip(order, names, strict=False)
    ]
    shown = f"the worst {len(names):,} of {len(order):,} cases" if len(names) < len(order) else "the worst first"
    title = f"{plan.standard.title}: {'margins' if rule.rule else 'heel'}, {shown}"
    id = table_id(f"matrix{columns.start or ''}", plan.standard)
    return Matrix(id, names, [condition.name for condition in conditions], cells, title, "Case")


def _flooded_rules(result: DamageResult) -> list[tuple[RulePlan, RuleOutcomes]]:
    pairs = zip(result.plan.rules, result.rules, strict=True)
    return [(plan, rule) for plan, rule in pairs if any(any(condition.outcomes) for condition in rule.conditions)]


def matrices(result: DamageResult, link: Link = no_link, most: int | None = None) -> list[Block]:
    return [matrix(plan, rule, link, most) for plan, rule in _flooded_rules(result)]


def overview_blocks(result: DamageResult, link: Link = no_link, advice: bool = True) -> list[Block]:
    worst = [worst_table(result, link)] if _flooded_rules(result) else []
    return [*verdict_blocks(result), *warning_blocks(result.plan, advice), *worst]


def _switched_off(rule: RulePlan) -> Sequence[Block]:
    off = [case.name for case in rule.cases if not case.enabled]
    return (
        [Paragraph("These cases were switched off by the designer, and are not checked:"), Bullets(off)] if off else []
    )


def summary_blocks(result: DamageResult, vessel: Vessel) -> list[Block]:
    """For a booklet: the rules and what they assume, the verdict, and the worst case in each condition."""
    blocks: list[Block] = [Heading("Result", index=["Damage stability"]), *overview_blocks(result, advice=False)]
    blocks += [Heading("Rules"), applicability_table(result.plan)]
    for rule in result.plan.rules:
        blocks += [Heading(rule.standard.title, 3, index=["Permeability"]), *rule_blocks(rule, vessel)]
        blocks += _switched_off(rule)
    return blocks


def annex_blocks(result: DamageResult) -> list[Block]:
    """For print: every case against every condition, a page's width at a time."""
    blocks: list[Block] = [Paragraph(MARGIN_NOTE)]
    for plan, rule in _flooded_rules(result):
        width = math.ceil(len(rule.conditions) / math.ceil(len(rule.conditions) / PRINTED_COLUMNS))
        blocks += [matrix(plan, rule, columns=slice(n, n + width)) for n in range(0, len(rule.conditions), width)]
        blocks += [spaces] if (spaces := cases_table(plan, long_names_only=True)).rows else []
    return blocks
