"""Every damage case in every condition, spread over the workers, with a page for each cell of the matrix."""

from functools import partial
from typing import Annotated

from pydantic import Field

from calc_engine.calculate.damage import DamageResult, calculate_damage
from calc_engine.calculate.damage_case import CaseDetail, case_detail
from calc_engine.damage.plan import has_damage
from calc_engine.errors import InputError
from calc_engine.model import Vessel
from calc_engine.model.base import Count, Model
from calc_engine.model.damage import RuleName
from stability_site.reporting.blocks import Block, Cell, Column, Table
from stability_site.reporting.presenters.damage import Link, annex_blocks, matrices, overview_blocks, summary_blocks
from stability_site.reporting.presenters.damage_case import case_blocks
from stability_site.studies.kinds.damage_cases import SECTIONS
from stability_site.studies.study import Detail, NoOptions, Study, View, register

# The page of the whole study shows this many cells of each matrix, and leaves the rest to a page of their own.
MOST_CELLS = 2500


class WhichCase(Model):
    case: str = Field(max_length=200, description="The name of the damage case.")
    loading: str = Field(max_length=300, description="The name of the condition, as the result gives it.")
    rule: RuleName | None = Field(None, description="If not given, the first rule that floods the case in it.")
    stage: Annotated[Count, Field(ge=1)] | None = Field(None, description="An intermediate stage, to be drawn.")


def _missing(vessel: Vessel) -> str:
    if has_damage(vessel):
        return ""
    return (
        "No deterministic damage rule applies to her. Set her type and freeboard type, choose a rule, or list a case."
    )


def _cell_link(view: View) -> Link:
    return lambda rule, condition, case: view.link(
        "case", case=case, loading=condition, **({"rule": rule} if rule else {})
    )


def _present(result: DamageResult, view: View) -> list[Block]:
    if view.printed:
        return [*summary_blocks(result, view.ship.vessel), *annex_blocks(result)]
    link, plans = _cell_link(view), result.plan.rules
    most = max(MOST_CELLS // max([1, *(len(plan.conditions) for plan in plans)]), 20)
    blocks = [*overview_blocks(result, link), *matrices(result, link, most)]
    if any(len(plan.cases) > most for plan in plans):
        rest = [[Cell("The whole matrix, to read or download", view.link("matrix"))]]
        blocks.append(Table("more", [Column("More cases", kind="text")], rest))
    return blocks


def _case(result: DamageResult, view: View) -> CaseDetail:
    asked: WhichCase = view.parameters
    plans = [plan for plan in result.plan.rules if asked.rule in (None, plan.standard.rule)]
    if not plans:
        raise InputError("this rule was not checked", "rule")
    cases = [(plan, case) for plan in plans for case in plan.cases if case.name == asked.case]
    if not cases:
        raise InputError(f"there is no damage case named '{asked.case}'", "case")
    for plan, case in cases:
        for planned in plan.conditions:
            if planned.name == asked.loading:
                return case_detail(view.ship, plan.standard, planned, case, asked.stage)
    raise InputError(f"the case is not flooded in a condition named '{asked.loading}'", "loading")


def _stage_link(view: View, stage: int | None) -> str:
    return view.link("case", **view.parameters.model_copy(update={"stage": stage}).model_dump(exclude_none=True))


register(
    Study(
        slug="damage",
        title="Damage stability",
        description="Every damage case of the deterministic rules in every loading condition, the worst first.",
        group="Damage",
        order=20,
        result=DamageResult,
        work=lambda ship, options: calculate_damage.work(ship),
        present=_present,
        sections=SECTIONS,
        missing=_missing,
        verdict=lambda result: result.verdict,
        details=[
            Detail(
                slug="case",
                title="Damage case",
                parameters=WhichCase,
                result=CaseDetail,
                run=_case,
                present=lambda detail, view: case_blocks(detail, view.ship, partial(_stage_link, view), view.printed),
                heading=lambda detail: detail.result.name,
            ),
            Detail(
                slug="matrix",
                title="The whole matrix",
                parameters=NoOptions,
                result=DamageResult,
                run=lambda result, view: result,
                present=lambda result, view: (
                    annex_blocks(result) if view.printed else matrices(result, _cell_link(view))
                ),
            ),
        ],
    )
)
