"""Limiting KG and minimum GM."""

from pydantic import Field

from calc_engine.calculate.limiting_kg import LimitingKg, limiting_kg
from calc_engine.model.base import Model
from stability_site.reporting.presenters.limiting_kg import limit_blocks
from stability_site.studies.study import Study, register


class LimitingKgOptions(Model):
    damage: bool = Field(
        True, title="Include damage", description="Join the limits of the damage rules and the subdivision index."
    )


register(
    Study(
        slug="limiting-kg",
        title="Limiting KG",
        description="Maximum KG and minimum GM against draught and trim, with the conditions plotted on them.",
        order=40,
        options=LimitingKgOptions,
        result=LimitingKg,
        work=lambda ship, options: limiting_kg.work(ship, options.damage),
        present=lambda result, view: limit_blocks(result),
        sections=["tables", "criteria"],
        needs_lightship=False,
    )
)
