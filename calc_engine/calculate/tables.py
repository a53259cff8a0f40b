"""Hydrostatics, cross curves and flooding angles over the range of draught and trim."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import product

from calc_engine.calculate.state import NO_TOPSIDES
from calc_engine.errors import InputError, NoEquilibriumError
from calc_engine.progress import Progress, counted, unreported
from calc_engine.ship import Ship
from calc_engine.statics.hydrostatics import Hydrostatics, hydrostatics
from calc_engine.statics.level_loading import LevelLoading
from calc_engine.statics.service_range import table_draughts, table_trims
from calc_engine.statics.stability import Stability
from calc_engine.work import Result, Work, one, piece

# Free trim depends a little on the height of G, so the cross curves assume one near that of a loaded ship.
ASSUMED_KG_OVER_DEPTH = 2 / 3
# With G near the longitudinal metacentre she would not hold the trim of the table.
ASSUMED_KG_OVER_KML = 0.8


@dataclass(frozen=True)
class HydrostaticTable:
    """Rows run through the draughts of each trim in turn."""

    water_density: float
    trims: list[float]
    rows: list[Hydrostatics]


@dataclass(frozen=True)
class CrossCurveRow:
    """`trim` is that upright. Each value is the lesser of the two sides.

    An angle is None if it is not reached by 90°, unless `reason` says that she went down first; so is a KN.
    """

    draught: float
    trim: float
    displacement: float
    kn: list[float | None]
    downflooding_angle: float | None
    downflooding_opening: str | None
    deck_edge_angle: float | None
    reason: str = ""
    deck_edge_point: tuple[float, float, float] | None = None


@dataclass(frozen=True)
class CrossCurves:
    water_density: float
    assumed_kg: float
    heels: list[float]
    trims: list[float]
    rows: list[CrossCurveRow]


def _upright(ship: Ship, draught: float, trim: float) -> Hydrostatics:
    try:
        return hydrostatics(ship, draught, trim)
    except InputError as error:
        raise error.within("tables.draughts") from None


TrimsAndDraughts = tuple[list[float], list[float]]


def table_grid(ship: Ship) -> TrimsAndDraughts:
    """They follow from her conditions. A table that is given them does not read those, and outlasts most edits."""
    return table_trims(ship), table_draughts(ship)


def tabulated(table: Callable[..., Result]) -> Work[Result]:
    """`hydrostatic_table` or `cross_curves` as divided work."""
    grid = yield from one(piece(table_grid), until=0.05)
    return (yield from one(piece(table, grid=grid)))


def hydrostatic_table(
    ship: Ship, progress: Progress = unreported, grid: TrimsAndDraughts | None = None
) -> HydrostaticTable:
    trims, draughts = grid or table_grid(ship)
    points = counted(list(product(trims, draughts)), progress, "Hydrostatics")
    return HydrostaticTable(ship.vessel.water_density, trims, [_upright(ship, d, trim) for trim, d in points])


def cross_curves(ship: Ship, progress: Progress = unreported, grid: TrimsAndDraughts | None = None) -> CrossCurves:
    if ship.wetted_only:
        raise InputError(NO_TOPSIDES, "hull")
    vessel, (trims, draughts) = ship.vessel, grid or table_grid(ship)
    uprights = [_upright(ship, draught, trim) for trim, draught in product(trims, draughts)]
    stable = [ASSUMED_KG_OVER_KML * upright.km_longitudinal for upright in uprights]
    kg = round(min([ASSUMED_KG_OVER_DEPTH * vessel.depth, *stable]), 2)
    rows = [
        _cross_curve(LevelLoading(ship, upright), kg, vessel.tables.heels)
        for upright in counted(uprights, progress, "Cross curves")
    ]
    return CrossCurves(vessel.water_density, kg, list(vessel.tables.heels), trims, rows)


def _cross_curve(level: LevelLoading, kg: float, heels: Sequence[float]) -> CrossCurveRow:
    upright = level.upright
    levers: list[float | None] = [None] * len(heels)
    flooding, deck_edge, point, reason = None, None, None, ""
    try:
        sides = Stability(level.with_kg(kg), one_way=True).sides.values()
        reach = min(side.curve.reach(heels[-1]) for side in sides)
        for index, heel in enumerate(heels):
            if heel <= reach:
                sin, cos = math.sin(math.radians(heel)), math.cos(math.radians(heel))
                levers[index] = kg * sin + min(s.curve.gz(heel) - s.curve.side * upright.tcb * cos for s in sides)
        first = min(sides, key=lambda s: math.inf if s.deck_edge_angle is None else round(s.deck_edge_angle, 6))
        deck_edge, point = first.deck_edge_angle, first.deck_edge_point
        flooding = min((s.downflooding for s in sides if s.downflooding), key=lambda found: found[0], default=None)
        for side in sides:
            side.curve.gz(heels[-1])
    except NoEquilibriumError as error:
        reason = error.reason
    return CrossCurveRow(
        draught=upright.draught,
        trim=upright.trim,
        displacement=upright.displacement,
        kn=levers,
        downflooding_angle=flooding[0] if flooding else None,
        downflooding_opening=flooding[1].name if flooding else None,
        deck_edge_angle=deck_edge,
        reason=reason,
        deck_edge_point=point,
    )
