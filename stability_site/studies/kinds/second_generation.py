"""Level 1 of the second generation intact stability criteria."""

from typing import Literal

from pydantic import Field

from calc_engine.calculate.second_generation import SecondGenerationResult, calculate_second_generation
from calc_engine.model.base import Model
from calc_engine.work import one, piece
from stability_site.reporting.presenters.second_generation import second_generation_blocks
from stability_site.studies.study import Study, register

_OWN = "If not chosen, the vessel's setting."


class SecondGenerationOptions(Model):
    """Each stands in for the vessel's own setting, for this result only."""

    edition: Literal["circular_1627", "draft_2013"] | None = Field(None, description=_OWN)
    gm_in_waves: Literal["formula", "wave"] | None = Field(None, title="GM in waves", description=_OWN)


register(
    Study(
        slug="second-generation",
        title="Second generation",
        description="Whether each loading condition is vulnerable in waves, at level 1 of the five failure modes.",
        order=60,
        result=SecondGenerationResult,
        work=lambda ship, options: one(piece(calculate_second_generation, options.model_dump(exclude_none=True))),
        present=lambda result, view: second_generation_blocks(result, printed=view.printed),
        options=SecondGenerationOptions,
        sections=["second_generation"],
        missing=lambda vessel: "" if vessel.conditions else "Define a loading condition first.",
        quick=True,
    )
)
