"""A solved curve as results."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from calc_engine.calculate.condition_result import CurvePoint, OpeningLine, SideResult
from calc_engine.errors import NoEquilibriumError
from calc_engine.geometry.plane import Plane
from calc_engine.statics.curve import PORT, STARBOARD, Curve
from calc_engine.statics.stability import GREATEST_HEEL, Side, Stability


def curve_table(curve: Curve, heels: Sequence[float]) -> list[CurvePoint]:
    """Solved at each heel."""
    curve = curve.towards(STARBOARD)
    return [
        CurvePoint(heel, position.gz, position.waterplane.trim_angle, curve.area(0.0, heel) if heel else 0.0)
        if position
        else CurvePoint(heel, None)
        for heel, position in zip(map(float, heels), curve.table(heels), strict=True)
    ]


def curve_line(curve: Curve, start: float, stop: float) -> list[CurvePoint]:
    """At every whole degree at which she floats, for drawing."""
    curve = curve.towards(STARBOARD)
    heels = np.arange(np.ceil(curve.reach(start)), np.floor(curve.reach(stop)) + 1) + 0.0
    with suppress(NoEquilibriumError):
        return [CurvePoint(*point) for point in zip(heels.tolist(), curve.levers(heels).round(6).tolist(), strict=True)]
    return []


def side_result(side: Side) -> SideResult:
    """What could be found; the criteria give the reason for the rest."""
    found: dict[str, object] = {}
    with suppress(NoEquilibriumError):
        found["deck_edge_angle"], found["deck_edge_point"] = side.deck_edge_angle, side.deck_edge_point
        if side.downflooding:
            found["downflooding_angle"], found["downflooding_opening"] = side.downflooding[0], side.downflooding[1].name
        found["angle_of_max_gz"], found["max_gz"] = side.maximum
        found["vanishing_angle"] = side.vanishing_angle()
    return SideResult(side.name, **found)  # type: ignore[arg-type]


def opening_lines(stability: Stability, waterplane: Plane | None) -> list[OpeningLine]:
    openings = [opening for opening in stability.vessel.openings if opening.kind != "watertight"]
    points = [opening.at for opening in openings]
    starboard, port = (stability.sides[side].curve.immersions(points, GREATEST_HEEL) for side in (STARBOARD, PORT))
    return [
        OpeningLine(
            opening.name, opening.kind, float(waterplane.height_of(opening.at)) if waterplane else None, *angles
        )
        for opening, *angles in zip(openings, starboard, port, strict=True)
    ]
