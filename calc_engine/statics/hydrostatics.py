"""Hydrostatic particulars of the upright hull."""

import math
from dataclasses import dataclass
from functools import lru_cache, partial

import numpy as np

from calc_engine.errors import InputError
from calc_engine.geometry.mesh import Floats
from calc_engine.geometry.plane import Plane
from calc_engine.geometry.solid import Solid
from calc_engine.ship import Ship


@dataclass(frozen=True)
class Hydrostatics:
    """`draught` is at half the length between perpendiculars, and `trim` is aft less forward draught.

    `volume` is moulded; displacement, tonnes a centimetre and the moment to trim include the shell allowance.
    Metacentres are heights above the baseline. The moment to change trim takes GML as BML. Form coefficients use
    the length between perpendiculars, the moulded breadth and `draught`, and are None without a positive draught.
    At a draught exactly on a flat, inertias and metacentres are those that she has as she starts to heel or trim.
    """

    draught: float
    trim: float
    displacement: float
    volume: float
    lcb: float
    tcb: float
    kb: float
    waterplane_area: float
    lcf: float
    transverse_inertia: float
    longitudinal_inertia: float
    km_transverse: float
    km_longitudinal: float
    tonnes_per_cm: float
    moment_to_trim_cm: float
    wetted_area: float
    waterline_length: float
    waterline_breadth: float
    block_coefficient: float | None
    midship_coefficient: float | None
    prismatic_coefficient: float | None
    waterplane_coefficient: float


def waterplane_at(ship: Ship, draught: float, trim: float = 0.0) -> Plane:
    return Plane.at_draughts(draught + trim / 2, draught - trim / 2, ship.vessel.length_bp)


class _Outlines:
    """What takes a pass over every triangle. A booklet's tables, limits and conditions ask at the same waterlines."""

    def __init__(self, hull: Solid, length_bp: float) -> None:
        self.midship = hull.segments((1, 0, 0), length_bp / 2)
        self.at = lru_cache(maxsize=1024)(partial(_at_waterline, hull))


def _at_waterline(hull: Solid, plane: Plane) -> tuple[float, float, float]:
    """The wetted area, and the waterline's length and breadth."""
    waterline = hull.segments(plane.up, plane.offset).reshape(-1, 3)
    return hull.wetted_area(plane), float(np.ptp(waterline @ plane.axes[1])), float(np.ptp(waterline[:, 1]))


_outlines = lru_cache(maxsize=4)(_Outlines)


def hydrostatics(ship: Ship, draught: float, trim: float = 0.0, water_density: float | None = None) -> Hydrostatics:
    vessel, plane = ship.vessel, waterplane_at(ship, draught, trim)
    length, breadth = vessel.length_bp, vessel.breadth
    wet = ship.hull.buoying(plane)
    if wet.centroid is None or wet.area_centroid is None:
        raise InputError(
            f"at a draught of {draught:g} m the hull is wholly {'under' if wet.volume else 'out of the'} water"
        )
    density = (water_density or vessel.water_density) * vessel.shell_factor
    outlines = _outlines(ship.hull, length)
    wetted_area, waterline_length, waterline_breadth = outlines.at(plane)
    midship = _area_below(outlines.midship, draught)
    # The metacentres lie on the vertical through B, which leans with the trim.
    rise = math.cos(math.radians(plane.trim_angle)) / wet.volume
    return Hydrostatics(
        draught=draught,
        trim=trim,
        displacement=wet.volume * density,
        volume=wet.volume,
        lcb=wet.centroid[0],
        tcb=wet.centroid[1],
        kb=wet.centroid[2],
        waterplane_area=wet.area,
        lcf=wet.area_centroid[0],
        transverse_inertia=wet.transverse_inertia,
        longitudinal_inertia=wet.longitudinal_inertia,
        km_transverse=wet.centroid[2] + wet.transverse_inertia * rise,
        km_longitudinal=wet.centroid[2] + wet.longitudinal_inertia * rise,
        tonnes_per_cm=wet.area * density / 100,
        moment_to_trim_cm=wet.longitudinal_inertia * density / (100 * length),
        wetted_area=wetted_area,
        waterline_length=waterline_length,
        waterline_breadth=waterline_breadth,
        block_coefficient=wet.volume / (length * breadth * draught) if draught > 0 else None,
        midship_coefficient=midship / (breadth * draught) if draught > 0 else None,
        prismatic_coefficient=wet.volume / (midship * length) if midship > 0 else None,
        waterplane_coefficient=wet.area / (length * breadth),
    )


def section_area(solid: Solid, x: float, height: float) -> float:
    """Of the transverse section at `x`, below `height`."""
    return _area_below(solid.segments((1, 0, 0), x), height)


def _area_below(section: Floats, height: float) -> float:
    start, end = section[:, :, 1:].transpose(1, 0, 2)
    bottom, top = np.minimum(start[:, 1], height), np.minimum(end[:, 1], height)
    rising = bottom != top
    start, end, bottom, top = start[rising], end[rising], bottom[rising], top[rising]
    middle = start[:, 0] + (end[:, 0] - start[:, 0]) * ((bottom + top) / 2 - start[:, 1]) / (end[:, 1] - start[:, 1])
    return float(middle @ (top - bottom))
