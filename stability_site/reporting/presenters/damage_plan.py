"""The deterministic damage rules that apply, what they assume, and their cases."""

from calc_engine.advice import for_master
from calc_engine.damage.cases import Case
from calc_engine.damage.plan import DamagePlan, RulePlan
from calc_engine.model import Vessel
from calc_engine.rules.damage.instruments import criteria
from calc_engine.rules.damage.standard import HIGHEST_PERMEABILITY, DamageStandard, Extent
from stability_site.reporting.blocks import Block, Bullets, Cell, Column, Heading, Notice, Paragraph, Row, Table
from stability_site.reporting.formatting import number, words
from stability_site.reporting.presenters.stability import UNCONFIRMED, marked

CHECK_THE_TEXT = f"{UNCONFIRMED} This must be checked against the official text."
PROBABILISTIC = "A ship of her type is judged by the subdivision index of SOLAS II-1, where that applies to her."
_LOCATIONS = {
    "anywhere": "Damage may lie anywhere in her length",
    "one_compartment": "Damage lies between adjacent transverse bulkheads",
    "two_compartments": "Damage floods any two neighbouring compartments",
}
_MACHINERY = {
    "with_neighbours": "",
    "alone": ", but does not breach the two bulkheads of the machinery space",
    "never": ", and does not flood the machinery space",
}
LIQUID_STAYS = f"she keeps her weight and solid KG, and her tanks flood as if empty {UNCONFIRMED}"
_OUTFLOW = {
    "worse_of_both": f"In the initial condition, each case is also flooded with no liquid running out: {LIQUID_STAYS}. "
    f"The worse of the two counts. {CHECK_THE_TEXT}",
    "stays_aboard": f"In the initial condition no liquid runs out, by the designer's choice: {LIQUID_STAYS}. "
    f"{CHECK_THE_TEXT}",
    "runs_out": "The liquid runs out in the initial condition too, by the designer's choice. Some Administrations take "
    "its weight to stay aboard, which may be worse.",
}
_SURVIVAL = "within 20° past rest, GZ of 0.1 m, an area of 0.0175 m·rad, and no unprotected opening under water"
_HEEL = {
    "marpol": "25°, or 30° with the deck edge dry",
    "ibc": "25°, or 30° with the deck edge dry",
    "igc": "30°",
    "load_lines": "15°, or 17° with the deck edge dry, and a positive GM",
}


def table_id(name: str, standard: DamageStandard) -> str:
    return f"{name}-{standard.rule.replace('_', '-') or 'listed'}"


def applicability_table(plan: DamagePlan) -> Table:
    columns = [Column(title, kind="text") for title in ("Rule", "Applies", "Why", "Checked")]
    rows: list[Row] = [
        [
            Cell(row.title, strong=row.used),
            "Yes" if row.applies else "No",
            row.reason,
            ("Yes" if row.used else "No") + (", by the designer's choice" if row.used != row.applies else ""),
        ]
        for row in plan.applicability
    ]
    return Table("damage-rules", columns, rows, "Which rules apply", note=PROBABILISTIC if plan.probabilistic else "")


def _extent_row(extent: Extent) -> Row:
    if extent.aft is None:
        where = "Whole length"
    else:
        where = f"From x = {number(extent.aft)} m " + (
            f"to {number(extent.forward)} m" if extent.forward else "forward"
        )
    return [
        marked(extent.title, extent.unconfirmed),
        extent.length or "Between bulkheads",
        extent.breadth or "To the centreline",
        "Outer shell" if extent.kind == "raking" else extent.height or "No limit",
        where,
    ]


def extents_table(standard: DamageStandard) -> Table:
    columns = [Column("Damage", kind="text"), *(Column(title, "m", 3) for title in ("Length", "Breadth", "Height"))]
    note = (
        "Every lesser damage is taken too. Damage is measured from the moulded shell: inboard at the summer waterline, "
        "and upwards on the centreline."
    )
    doubt = standard.placement.unconfirmed or any(extent.unconfirmed for extent in standard.extents)
    return Table(
        table_id("extents", standard),
        [*columns, Column("Where", kind="text")],
        [_extent_row(extent) for extent in standard.extents],
        "Extent of damage",
        note=f"{note} {CHECK_THE_TEXT}" if doubt else note,
    )


def assumptions(rule: RulePlan, vessel: Vessel) -> list[str]:
    standard, settings, where = rule.standard, vessel.damage, rule.standard.placement
    by_use = "".join(f"{use} {share:.2f}, " for use, share in standard.permeabilities)
    reference = "" if settings.reference_displacement == "intact" else " less that liquid"
    items = [
        f"Permeability, unless entered for the space: {by_use}all others {HIGHEST_PERMEABILITY:.2f}.",
        f"A breached tank loses all its liquid. GZ refers to the intact displacement{reference}.",
    ]
    if standard.rule == "load_lines":
        items.append(_OUTFLOW[settings.load_line_outflow])
    if standard.generates:
        machinery = _MACHINERY[where.machinery] + (" if it lies aft" if where.aft_only else "")
        items.insert(0, marked(f"{_LOCATIONS[where.location]}{machinery}. {where.reason}", where.unconfirmed))
        if standard.loses_tank_bulkheads and where.location != "anywhere":
            items.insert(1, "The bulkheads of a wing or double-bottom tank within the penetration are breached.")
    if standard.has_stages:
        count = settings.intermediate_stages
        items.append(
            f"{count} intermediate {'stage is' if count == 1 else 'stages are'} checked as in MSC.1/Circ.1461."
            if count
            else "No intermediate stage is checked, by the designer's choice."
        )
    if standard.rule in _HEEL:
        survival = f"She survives with a heel of at most {_HEEL[standard.rule]}; every opening that is not watertight"
        items.append(f"{survival} above the water; a range of 20°; and, {_SURVIVAL}.")
    elif standard.rule:
        limits = (
            f"{c.title.lower()}, {words(c.comparison).lower()} {c.required:g} {c.unit}" for c in criteria("naval")
        )
        items.append(f"She survives with: {'; '.join(limit.strip().replace(' °', '°') for limit in limits)}.")
    return [*items, *(standard.notes if standard.generates or standard.rule == "load_lines" else ())]


def rule_blocks(rule: RulePlan, vessel: Vessel) -> list[Block]:
    standard = rule.standard
    generated, listed = sum(not case.listed for case in rule.cases), sum(case.listed for case in rule.cases)
    count = f"Cases: {generated:,} generated and {listed:,} listed." if listed else f"Cases generated: {generated:,}."
    return [
        Paragraph(f"{standard.reason} {count}"),
        *([extents_table(standard)] if standard.generates else []),
        Bullets(assumptions(rule, vessel)),
    ]


def origin(case: Case) -> str:
    return words(", ".join([*(["listed"] if case.listed else []), *case.damages]))


def unnamed_spaces(case: Case) -> str:
    """Its spaces, unless its name spells them out."""
    return "" if case.name == " + ".join(case.spaces) else ", ".join(case.spaces)


def cases_table(rule: RulePlan, long_names_only: bool = False) -> Table:
    """With `long_names_only`, just the cases whose names do not spell out their spaces."""
    rows: list[Row] = [
        [Cell(case.name, note=unnamed_spaces(case)), origin(case), "Yes" if case.enabled else Cell("No", strong=True)]
        for case in rule.cases
        if unnamed_spaces(case) or not long_names_only
    ]
    columns = [Column(title, kind="text") for title in ("Case, and the spaces that it floods", "Opened by", "Checked")]
    title = "Spaces of the cases that are not named after them all" if long_names_only else "Damage cases"
    return Table(table_id("cases", rule.standard), columns, rows, title)


def warning_blocks(plan: DamagePlan, advice: bool = True) -> list[Block]:
    caveats = dict.fromkeys(line.caveat for line in plan.advice if line.caveat)
    texts = plan.warnings if advice else [*caveats, *for_master(plan.warnings, plan.advice)]
    return [Notice("warning", text) for text in texts]


def plan_blocks(plan: DamagePlan, vessel: Vessel) -> list[Block]:
    blocks = [*warning_blocks(plan), applicability_table(plan)]
    for rule in plan.rules:
        blocks += [Heading(rule.standard.title), *(Notice("warning", text) for text in rule.standard.missing)]
        blocks += [*rule_blocks(rule, vessel), *([cases_table(rule)] if rule.cases else [])]
    return blocks
