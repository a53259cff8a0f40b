"""Tells, for many floodings at once and from tables, which are far from every limit in all their intermediate stages.

Those stages are an intact hull with liquids on board, so they all share one table of the hull and one of each space.
Every figure is taken at the worse end of its doubt. The screen fails nothing: what it does not clear is solved.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from calc_engine.damage.assessment import Assessor
from calc_engine.geometry.mesh import Floats
from calc_engine.geometry.plane import Plane
from calc_engine.limits import heeled_tables as tables
from calc_engine.limits.heeled_tables import (
    ACROSS,
    ALONG,
    ATHWART,
    AXES,
    DOUBT,
    HEEL_STEP,
    HEELS,
    LENGTHWISE,
    PRODUCT,
    UP,
    bend,
)
from calc_engine.rules.damage.instruments import criteria
from calc_engine.rules.damage.survival import RANGE
from calc_engine.ship import Ship
from calc_engine.statics.free_surface import TankLoad
from calc_engine.statics.residual import NEARLY_UPRIGHT

Flags = np.ndarray

# Their criteria are those of `Survival`, which are all that the screen knows.
RULES = ("marpol", "ibc", "igc", "load_lines")
# The share of its limit that the heel and the range must have to spare; GZ and its area must have as much again.
SPARE, AMPLE = 0.1, 2.0
# Added to every doubt: of GZ as a share of the breadth, and of a height as a share of the depth.
LEVER_DOUBT, HEIGHT_DOUBT = 2e-4, 5e-3
# The least slope of GZ up to her rest, in metres a radian, and the least share of her stiffness in trim that is left.
LEAST_SLOPE, LEAST_STIFFNESS = 0.1, 0.5
MOST_LIST = 25

_NODES = np.degrees(HEELS).round()
_ANGLES = np.arange(_NODES[0], _NODES[-1] + 1)
_BY_DEGREE = np.array([np.interp(_ANGLES, _NODES, unit) for unit in np.eye(len(_NODES))])


@dataclass(frozen=True)
class Survivor:
    """One who rests at `waterplane` in the end. Openings must clear `swing` for each degree of trim from `intact`."""

    assessor: Assessor
    waterplane: Plane
    intact: Plane
    swing: float


@dataclass(frozen=True)
class StageCurves:
    """By stage and heel. The stages of one flooding follow each other. NaN stands for what the tables do not reach.

    GZ refers to the intact displacement, which is never the smaller. Trim is in radians.
    """

    gz: Floats
    gz_doubt: Floats
    slope: Floats
    trim: Floats
    offset: Floats
    height_doubt: Floats


def can_screen(assessor: Assessor) -> bool:
    loading = assessor.flooding.loading
    plain = not loading.extra_buoyancy and not any(tank.sharing for tank in loading.tanks)
    return plain and assessor.standard.rule in RULES and assessor.standard.has_stages


def clear_stages(ship: Ship, survivors: Sequence[Survivor]) -> list[bool]:
    """For each, whether she is sure to pass every intermediate stage."""
    count, curves = ship.vessel.damage.intermediate_stages, stage_curves(ship, survivors)
    needed = {rule: _needed(rule) for rule in {own.assessor.standard.rule for own in survivors}}
    heel, lever, area = np.repeat([needed[own.assessor.standard.rule] for own in survivors], count, axis=0).T
    doubt = curves.gz_doubt + bend(curves.gz, 1)
    lower, upper = (curves.gz - doubt) @ _BY_DEGREE, (curves.gz + doubt) @ _BY_DEGREE
    # She rests between these two angles.
    near = np.abs(_ANGLES) <= MOST_LIST
    first = np.where(near & (upper >= 0), _ANGLES, MOST_LIST).min(axis=1, keepdims=True) - 1
    last = np.where(near & (lower <= 0), _ANGLES, -MOST_LIST).max(axis=1, keepdims=True) + 1
    at_rest, in_range = _clearances(ship, survivors, curves)
    clear = np.isfinite(lower).all(axis=1) & (np.maximum(-first, last)[:, 0] <= np.minimum(heel, MOST_LIST))
    clear &= _rises(curves, np.minimum(first, 0), np.maximum(last, 0)) & _positive(at_rest, first, last)
    for levers, heights, least, most in (
        (lower, in_range, first, last),
        (-upper[:, ::-1], in_range[:, ::-1], -last, -first),
    ):
        end = most + np.ceil((1 + SPARE) * RANGE)
        counted = np.where(_between(most, least + RANGE - 1), levers, 0.0)
        enough = (counted.max(axis=1) >= lever) & (np.radians(counted.sum(axis=1) - counted.max(axis=1)) >= area)
        lists_away = most[:, 0] < -NEARLY_UPRIGHT
        clear &= lists_away | (enough & _positive(levers, most, end) & _positive(heights, least, end))
    return [bool(own) for own in clear.reshape(-1, count).all(axis=1)]


def _needed(rule: str) -> tuple[float, float, float]:
    required = {own.id.split(".")[1]: own.required or 0.0 for own in criteria(rule)}
    return (1 - SPARE) * required["heel"], AMPLE * required["max_gz"], AMPLE * required["area"]


def _between(start: Floats, stop: Floats) -> Flags:
    return (start <= _ANGLES) & (stop >= _ANGLES)


def _positive(values: Floats, start: Floats, stop: Floats) -> Flags:
    return np.asarray(((values > 0) | ~_between(start, stop)).all(axis=1))


def _rises(curves: StageCurves, start: Floats, stop: Floats) -> Flags:
    """As steadily as its slopes say, which leaves no room for a loll, or for a dip between two heels."""
    chord, ends = np.diff(curves.gz) / np.radians(HEEL_STEP), (curves.slope[:, :-1], curves.slope[:, 1:])
    least, most = np.minimum(*ends), np.maximum(*ends)
    steady = (least > LEAST_SLOPE) & (chord >= np.maximum(least / 2, most / 3))
    return np.asarray((steady | (_NODES[1:] < start) | (_NODES[:-1] > stop)).all(axis=1))


def _clearances(ship: Ship, survivors: Sequence[Survivor], curves: StageCurves) -> list[Floats]:
    """By stage and degree, of the lowest opening that counts at rest, and of the lowest that ends the range."""
    count, trim = ship.vessel.damage.intermediate_stages, curves.trim
    intact, swing = np.repeat([(own.intact.trim_angle, own.swing) for own in survivors], count, axis=0).T[..., None]
    water = curves.offset + curves.height_doubt + swing * np.abs(np.degrees(trim) - intact)
    sin, cos, bent = np.sin(trim), np.cos(trim), bend(trim, 1)
    lowest = {kind: np.full_like(trim, ship.vessel.depth) for kind in ("unprotected", "weathertight")}
    water += bend(curves.offset - sin * ship.hull.centroid[0], 1) + bent * ship.hull.size[0] / 2
    for opening in ship.vessel.openings:
        if opening.kind in lowest:
            counts = np.repeat([opening.space not in own.assessor.flooding.permeabilities for own in survivors], count)
            height = sin * opening.at[0] + cos * (AXES[:, UP] @ opening.at) - water
            np.minimum(lowest[opening.kind], height, out=lowest[opening.kind], where=counts[:, None])
    return [np.minimum(*lowest.values()) @ _BY_DEGREE, lowest["unprotected"] @ _BY_DEGREE]


def stage_curves(ship: Ship, survivors: Sequence[Survivor]) -> StageCurves:
    """Of floodings that share their water. Liquids follow her trim linearly, and all that they add is held in doubt."""
    vessel, loadings = ship.vessel, [own.assessor.flooding.loading for own in survivors]
    mass, aboard = _aboard(ship, survivors)
    density = loadings[0].water_density * vessel.shell_factor
    hull, volume = tables.hull_table(ship.hull, vessel.depth / ship.hull.size[0] / 7), mass / density
    weight = aboard[..., : LENGTHWISE + 1] / density
    trim = np.zeros(aboard.shape[:2])

    def trimming(buoyancy: Floats) -> tuple[Floats, Floats]:
        """The step towards her balance, and her stiffness in trim."""
        along = buoyancy[..., ALONG] - weight[..., ALONG] + trim * weight[..., LENGTHWISE]
        up = buoyancy[..., UP] - weight[..., UP]
        stiffness = buoyancy[..., LENGTHWISE] - weight[..., LENGTHWISE] + up
        stiffness = np.where(stiffness > LEAST_STIFFNESS * buoyancy[..., LENGTHWISE], stiffness, np.nan)
        return (np.cos(trim) * along - np.sin(trim) * up) / stiffness, stiffness

    for _ in range(3):
        trim += trimming(hull.at(trim, volume, slice(LENGTHWISE + 1)))[0]
    buoyancy = hull.at(trim, volume)
    step, stiffness = trimming(buoyancy)
    trim_doubt = 2 * np.abs(step) + np.abs(trim) * weight[..., LENGTHWISE] / stiffness
    net = density * buoyancy[..., : PRODUCT + 1] - aboard[..., : PRODUCT + 1]
    moment = -net[..., ACROSS] - trim * aboard[..., PRODUCT]
    doubt = density * (buoyancy[..., DOUBT] + trim_doubt * np.abs(buoyancy[..., PRODUCT]))
    doubt += aboard[..., DOUBT] + np.abs(trim) * aboard[..., tables.SKEW]
    slope = net[..., ATHWART] + net[..., UP] - net[..., PRODUCT] ** 2 / (density * stiffness)
    intact = np.repeat([own.displacement for own in loadings], vessel.damage.intermediate_stages)[:, None]
    return StageCurves(
        moment / intact,
        doubt / intact + LEVER_DOUBT * vessel.breadth,
        slope / intact,
        trim,
        buoyancy[..., tables.OFFSET],
        buoyancy[..., tables.OFFSET_DOUBT] + trim_doubt * ship.hull.size[0] + HEIGHT_DOUBT * vessel.depth,
    )


def _aboard(ship: Ship, survivors: Sequence[Survivor]) -> tuple[Floats, Floats]:
    """By stage: her mass, and the columns of a liquid for all that she carries, as `Flooding.stage_system` has it."""
    count = ship.vessel.damage.intermediate_stages
    shares = np.arange(1, count + 1) / (count + 1)
    mass = np.zeros((len(survivors), count))
    aboard = np.zeros((len(survivors), 1, len(HEELS), tables.LIQUID_COLUMNS))
    whole: dict[int, tuple[TankLoad, list[int]]] = {}
    flooded: dict[str, list[tuple[int, float, float, float, float]]] = defaultdict(list)
    for index, own in enumerate(survivors):
        flooding, held = own.assessor.flooding, {}
        for weight in flooding.loading.weights:
            mass[index] += weight.mass
            aboard[index, 0, :, :3] += weight.mass * (AXES @ weight.centre)
            aboard[index, 0, :, ACROSS] -= weight.free_surface_moment * np.sin(HEELS)
            aboard[index, 0, :, ATHWART] += weight.free_surface_moment * np.cos(HEELS)
        for tank in flooding.loading.tanks:
            if tank.name in flooding.permeabilities:
                held[tank.name] = tank.contents.fraction, tank.contents.mass
            else:
                whole.setdefault(id(tank), (tank, []))[1].append(index)
        for name, volume in flooding.volumes_below(own.waterplane).items():
            sea = volume * flooding.permeabilities[name] * flooding.loading.water_density
            flooded[name].append((index, *held.get(name, (0.0, 0.0)), volume / ship.spaces[name].solid.volume, sea))
    for tank, among in whole.values():
        mass[among] += tank.contents.mass
        aboard[among] += _whole_tank(tank)
    aboard = aboard.repeat(count, axis=1)
    for name, rows in flooded.items():
        solid, among = ship.spaces[name].solid, [row[0] for row in rows]
        _, filled, liquid, final, water = np.transpose(rows)[..., None]
        fraction, mixed = filled + shares * (final - filled), liquid + shares * (water - liquid)
        columns = tables.liquid_at(solid, fraction.ravel()).reshape(len(rows), *aboard.shape[1:])
        mass[among] += mixed
        aboard[among] += (mixed / solid.volume / fraction.clip(1e-12))[..., None, None] * columns
    return mass.ravel(), aboard.reshape(-1, *aboard.shape[2:])


def _whole_tank(tank: TankLoad) -> Floats:
    """A loss of righting moment is entered as a shift of weight, and its slope as a surface."""
    held, columns = tank.contents, np.zeros((len(HEELS), tables.LIQUID_COLUMNS))
    if tank.moves:
        columns += held.moulded_density * tables.liquid_at(held.compartment.solid, np.array([held.fraction]))[0]
    elif held.mass:
        columns[:, :3] = held.mass * (AXES @ held.centre)
    if tank.loss:
        moment, slope = tank.loss.at(HEELS)
        columns[:, ACROSS] -= moment
        columns[:, ATHWART] += slope
    return columns
