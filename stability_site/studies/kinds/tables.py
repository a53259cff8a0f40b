"""Hydrostatics, cross curves and tank tables."""

from functools import partial

from calc_engine.calculate.tables import CrossCurves, HydrostaticTable, cross_curves, hydrostatic_table, tabulated
from calc_engine.calculate.tank_tables import TankTables, tank_tables
from calc_engine.work import one, piece
from stability_site.reporting.blocks import Heading
from stability_site.reporting.presenters.tables import cross_curve_blocks, flooding_blocks, hydrostatics_blocks
from stability_site.reporting.presenters.tank_tables import tank_table_blocks
from stability_site.studies.study import Study, register

_table_study = partial(Study, sections=["tables"], needs_lightship=False, quick=True)

register(
    _table_study(
        slug="hydrostatics",
        title="Hydrostatics",
        description="Displacement, centres, metacentres and form coefficients against draught, at several trims.",
        order=10,
        result=HydrostaticTable,
        work=lambda ship, options: tabulated(hydrostatic_table),
        present=lambda result, view: hydrostatics_blocks(result),
    )
)
register(
    _table_study(
        slug="cross-curves",
        title="Cross curves",
        description="KN at free trim, and the angles of downflooding and deck-edge immersion, against draught.",
        order=20,
        result=CrossCurves,
        work=lambda ship, options: tabulated(cross_curves),
        present=lambda result, view: [
            *cross_curve_blocks(result),
            Heading("Downflooding and deck edge"),
            *flooding_blocks(result),
        ],
    )
)
register(
    _table_study(
        slug="tank-tables",
        title="Capacities and soundings",
        description="The capacity and centre of each space, and each tank's sounding and ullage table.",
        order=30,
        result=TankTables,
        work=lambda ship, options: one(piece(tank_tables)),
        present=lambda result, view: tank_table_blocks(result),
        missing=lambda vessel: "" if vessel.spaces else "The vessel has no tanks or compartments yet.",
    )
)
