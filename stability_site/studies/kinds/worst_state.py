"""The worst state of an oil tanker."""

from calc_engine.calculate.worst_state import WorstState, calculate_worst_state
from calc_engine.work import one, piece
from stability_site.reporting.presenters.worst_state import worst_state_blocks
from stability_site.studies.study import Study, register

register(
    Study(
        slug="marpol-27",
        title="MARPOL 27 worst state",
        description="An oil tanker in the worst state of cargo and ballast, which her design must meet.",
        order=47,
        result=WorstState,
        work=lambda ship, options: one(piece(calculate_worst_state)),
        present=lambda result, view: worst_state_blocks(result),
        quick=True,
    )
)
