"""The free-surface study, for a condition and for a tank."""

from pydantic import Field

from calc_engine.calculate.free_surface_study import MethodComparison, TankStudy, compare_methods, study_tank
from calc_engine.model.base import Angle, Model, Name, Percent
from calc_engine.work import one, piece
from stability_site.reporting.presenters.free_surface import comparison_blocks, tank_study_blocks
from stability_site.studies.study import Study, register


class ConditionOptions(Model):
    condition: Name


class TankOptions(Model):
    tank: Name
    percent: Percent = Field(50.0, title="Filling to draw")
    heel: Angle = Field(30.0, title="Heel to draw", description="Positive to starboard.")


register(
    Study(
        slug="free-surface-methods",
        title="Free-surface methods",
        description="One condition by the three methods of LL61 7.2, and whether its verdict depends on the choice.",
        order=50,
        options=ConditionOptions,
        result=MethodComparison,
        work=lambda ship, options: one(piece(compare_methods, ship.vessel.condition(options.condition))),
        present=lambda result, view: comparison_blocks(result),
        sections=["free_surfaces"],
        missing=lambda vessel: "" if vessel.conditions else "The vessel has no loading conditions yet.",
        quick=True,
    )
)
register(
    Study(
        slug="tank-liquid",
        title="Liquid in a tank",
        description="The effective free-surface moment of one tank against heel and filling.",
        order=55,
        options=TankOptions,
        result=TankStudy,
        work=lambda ship, options: one(piece(study_tank, options.tank, options.percent, options.heel)),
        present=lambda result, view: tank_study_blocks(result, view.ship),
        needs_lightship=False,
        missing=lambda vessel: "" if any(space.tank for space in vessel.spaces) else "The vessel has no tanks yet.",
        quick=True,
    )
)
