"""The waterplane from draughts and freeboards."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from calc_engine.errors import InputError
from calc_engine.geometry.mesh import Floats
from calc_engine.geometry.plane import Plane
from calc_engine.model.measurements import WaterlineReading
from calc_engine.ship import Ship

# Shares of the length that the readings must span to give the trim, and to show a hog or sag.
SPAN_FOR_TRIM, SPAN_FOR_SAG = 0.25, 0.6
# Of the length. More than this is a misread mark rather than a bent hull.
GREATEST_SAG = 1 / 400


@dataclass(frozen=True)
class Waterline:
    """`plane` gives the volume and LCB that the hull has with its `sag` (negative for a hog, None if not measured).

    `residuals` are each reading's moulded draught less the fitted one. `heel_measured` is False without readings on
    both sides, and she is then taken as upright.
    """

    plane: Plane
    sag: float | None
    heel_measured: bool
    residuals: list[float]


def fit_waterline(ship: Ship, readings: Sequence[WaterlineReading]) -> Waterline:
    vessel = ship.vessel
    along = np.array([reading.x for reading in readings]) / vessel.length_bp
    if len(readings) < 2 or np.ptp(along) < SPAN_FOR_TRIM:
        raise InputError("add draughts or freeboards near both ends of the ship, on both sides", "waterline")
    across = np.array([reading.y for reading in readings])
    draughts = np.array([_moulded(reading, vessel.keel_thickness) for reading in readings])
    both_sides = across.min() < 0 < across.max()
    middle = np.abs(along - (along.min() + along.max()) / 2).min() < 0.25 * np.ptp(along)
    bends = bool(np.ptp(along) >= SPAN_FOR_SAG and middle)
    columns = np.column_stack([np.ones_like(along), along, across * both_sides, 4 * along * (1 - along) * bends])
    if np.linalg.matrix_rank(columns) < 2 + both_sides + bends:
        raise InputError("the readings cannot tell trim from list: add the other side at each place", "waterline")
    aft, change, slope, sag = fitted = np.linalg.lstsq(columns, draughts)[0]
    if abs(sag) > GREATEST_SAG * vessel.length_bp:
        raise InputError(f"they show the hull bent by {abs(sag):.2f} m: repeat the readings amidships", "waterline")
    heel = float(np.degrees(np.arctan(-slope))) + 0.0
    plane = Plane.at_draughts(float(aft), float(aft + change), vessel.length_bp, heel)
    if not ship.hull.below(plane).area:
        raise InputError("they put the hull wholly in or out of the water: check their unit and datum", "waterline")
    if bends:
        level, tilt = sag * _straightened(ship, plane)
        plane = Plane.at_draughts(float(aft + level), float(aft + change + level + tilt), vessel.length_bp, heel)
    return Waterline(plane, float(sag) if bends else None, bool(both_sides), (draughts - columns @ fitted).tolist())


def _moulded(reading: WaterlineReading, keel_thickness: float) -> float:
    if reading.draught is not None:
        return reading.draught - keel_thickness
    return (reading.deck or 0.0) - (reading.freeboard or 0.0)


def _straightened(ship: Ship, plane: Plane) -> Floats:
    """The straight line that adds the same volume and moment over the waterplane as a parabolic sag of one metre."""
    start, end = ship.hull.segments(plane.up, plane.offset).transpose(1, 0, 2)
    nodes, weights = np.polynomial.legendre.leggauss(3)
    points = start + (end - start) * (nodes[:, None, None] + 1) / 2
    along = (points[..., 0] / ship.vessel.length_bp).ravel()
    areas = (weights[:, None] * points[..., 1] * (start - end)[:, 0]).ravel()
    terms = np.array([np.ones_like(along), along])
    return np.linalg.solve((terms * areas) @ terms.T, (terms * areas) @ (4 * along * (1 - along)))
