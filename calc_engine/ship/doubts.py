"""Inputs that can be calculated but can hardly be right, such as a slip of the unit, the sign or the datum.

They are no part of `Ship.warnings`, which every result reads: a new lightship must not outdate the tank tables.
"""

from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import islice, pairwise

import numpy as np
import shapely

from calc_engine.errors import Problem
from calc_engine.geometry.kernel import Vector
from calc_engine.geometry.solid import Solid
from calc_engine.model import Condition, Filling
from calc_engine.ship.assembly import Compartment, Ship
from calc_engine.ship.bodies import Body
from calc_engine.ship.deck_edge import SUPERSTRUCTURE, WELL_BELOW, astray
from calc_engine.ship.kept import kept
from calc_engine.wording import first_few

# In t/m³. Cargoes run from liquefied methane to drilling mud, and ballast is entered with its silt.
DENSITIES = {
    "ballast": (0.99, 1.1),
    "cargo": (0.4, 3.0),
    "fuel_oil": (0.78, 1.1),
    "diesel_oil": (0.78, 0.95),
    "lubricating_oil": (0.8, 0.98),
    "fresh_water": (0.98, 1.02),
    "sewage": (0.95, 1.15),
    "sludge": (0.8, 1.3),
    "other": (0.4, 3.0),
}
WATER_DENSITIES = (0.99, 1.045)
LEAST_STRUCTURE_FACTOR = 0.8
# Shares of what is declared. A smaller miss of capacity is left to the check before issue.
CAPACITY_MISSED, DEADWEIGHT_MISSED = 0.15, 0.1
# MARPOL asks more of a tanker from each of these, so there a small difference matters.
DEADWEIGHT_STEPS = (5_000, 20_000, 75_000)
# In breadths: fittings stand a little outside the shell, and masts and jibs far above it.
OVERHANG, GREATEST_HEIGHT = 0.05, 3.0
# A jib or a ramp reaches out by up to this for each metre that its head stands above the deck.
OUTREACH = 2.0
# Shares of the hull's length, of the breadth, and of what the whole hull displaces.
LIGHTSHIP_FROM_ENDS, LIGHTSHIP_OFF_CENTRE, LIGHTEST_SHIP = 0.25, 0.15, 0.01
# Shares of the waterline at 85% of the depth. The load line length is 96% of it, or more up to the rudder stock.
RULE_LENGTHS, LONGEST_BULB = (0.93, 1.07), 0.06
# The share of the hull's length that an entered deck edge should cover.
SHORTEST_EDGE = 0.5
# Shares of length times breadth.
LARGEST_BILGE_KEELS, LARGEST_BAR_KEEL = 0.06, 0.15
# In Pa, in degrees, in knots for the root of a metre of length (a Froude number of 0.05), and in breadths.
LEAST_WIND, LEAST_ROLL, LEAST_SPEED, LEAST_CROWDING = 100.0, 5.0, 0.3, 0.1
MOST_NAMED = 6


@lru_cache(maxsize=6)
def _plan(hull: Solid) -> shapely.Geometry:
    return shapely.from_wkb(_plan_as_text(hull))


@kept
def _plan_as_text(hull: Solid) -> str:
    return str(shapely.convex_hull(shapely.linestrings(hull.mesh.vertices[:, :2])).wkb_hex)


@lru_cache(maxsize=256)
@kept
def _lowest_near(hull: Body, x: float) -> float:
    reach = 0.05 * hull.solid.size[0]
    near = hull.manifold.trim_by_plane((1, 0, 0), x - reach).trim_by_plane((-1, 0, 0), -x - reach)
    return min(0.0, float(near.bounding_box()[2]))


def _keel_at(ship: Ship, x: float) -> float:
    """The baseline, or what hangs below it there: a dome at the bow makes no room amidships."""
    return _lowest_near(ship.body, x) - ship.vessel.keel_thickness


def _misplaced(ship: Ship, point: Vector, condition: Condition | None = None) -> str:
    """Where it lies, if nothing on board can lie there."""
    vessel, (x, y, z) = ship.vessel, point
    if z < 0 and (keel := _keel_at(ship, x)) > z:
        return f"{keel - z:.2f} m under the keel, at z = {z:g} m"
    if (above := z - float(ship.hull.bounds[1, 2])) > GREATEST_HEIGHT * vessel.breadth:
        outlines = (*vessel.windage, *(condition.windage if condition else ()))
        if all(z > height + vessel.breadth for outline in outlines for _, height in outline.points):
            return f"{above:.1f} m above the hull, at z = {z:g} m"
    outside = float(shapely.distance(_plan(ship.hull), shapely.Point(x, y)))
    if outside > OVERHANG * vessel.breadth + OUTREACH * max(z - vessel.depth, 0.0):
        return f"{outside:.1f} m outside the hull, at x = {x:g}, y = {y:g} m"
    return ""


def _place(ship: Ship, what: str, point: Vector, condition: Condition | None = None) -> Iterator[str]:
    if where := _misplaced(ship, point, condition):
        yield f"{what} lies {where}. Check its units, signs and datum."


def _weight(ship: Ship, what: str, centre: Vector, condition: Condition | None = None) -> Iterator[str]:
    yield from _place(ship, what, centre, condition)
    if centre[2] == 0 and _keel_at(ship, centre[0]) >= -ship.vessel.keel_thickness - 1e-6:
        yield f"{what} has a VCG of 0, on the baseline. Enter its height."


def _density(what: str, density: float, usual: tuple[float, float], liquid: str) -> Iterator[str]:
    if not usual[0] <= density <= usual[1]:
        yield (
            f"{what} has a density of {density:g} t/m³, which is unlikely for {liquid.replace('_', ' ')}: "
            f"{usual[0]:g} to {usual[1]:g} is usual."
        )


def _capacity(compartment: Compartment) -> Iterator[str]:
    declared, modelled = compartment.space.declared_capacity, compartment.capacity
    if declared is not None and abs(modelled - declared) > CAPACITY_MISSED * declared:
        yield f"'{compartment.name}' has a capacity of {modelled:.2f} m³, far from the {declared:.2f} m³ declared."


def _tank(ship: Ship, compartment: Compartment) -> Iterator[str]:
    name, tank = f"'{compartment.name}'", compartment.tank
    if misplaced := [point for point in tank.overflow if _misplaced(ship, point)]:
        yield from _place(ship, f"An overflow of {name}", misplaced[0])
    yield from _density(name, tank.density, DENSITIES[tank.content], tank.content)
    if tank.structure_factor < LEAST_STRUCTURE_FACTOR:
        yield f"{name} has a structure factor of {tank.structure_factor:g}. It is the share that is left, such as 0.98."
    if 0 < tank.filling_limits[1] <= 1:
        yield f"{name} has an upper filling limit of {tank.filling_limits[1]:g}%, which looks like a fraction."


def _lightship(ship: Ship) -> Iterator[str]:
    vessel, light = ship.vessel, ship.vessel.lightship
    if light is None:
        return
    if misplaced := list(_weight(ship, "The lightship", light.centre)):
        yield from misplaced
        return
    aft, forward = ship.hull.bounds[:, 0]
    if min(light.lcg - aft, forward - light.lcg) < LIGHTSHIP_FROM_ENDS * (forward - aft):
        yield f"The lightship's LCG, {light.lcg:g} m, lies near an end. It is measured from the aft perpendicular."
    if abs(light.tcg) > LIGHTSHIP_OFF_CENTRE * vessel.breadth:
        yield f"The lightship's TCG, {light.tcg:g} m, lies far from the centreline."
    if light.vcg > max(2 * vessel.depth, vessel.breadth):
        yield f"The lightship's VCG, {light.vcg:g} m, is over twice her depth of {vessel.depth:g} m."
    if light.mass < LIGHTEST_SHIP * ship.hull.volume * vessel.water_density:
        yield f"The lightship, {light.mass:g} t, is too light for a hull of {ship.hull.volume:,.0f} m³."


def _load_line(ship: Ship) -> Iterator[Problem]:
    vessel, draught = ship.vessel, ship.vessel.summer_draught
    if draught is None:
        return
    if draught >= vessel.depth:
        text = f"The summer draught, {draught:g} m, leaves no freeboard on a depth of {vessel.depth:g} m."
        yield Problem("summer_draught", text)
    elif light := vessel.lightship:
        displacement = ship.displacement_at(draught)
        carried, given = displacement - light.mass, vessel.deadweight
        at_summer = f"at the summer draught of {draught:g} m"
        if carried < -0.01 * displacement:
            text = f"The lightship, {light.mass:g} t, is more than the {displacement:,.1f} t displaced {at_summer}."
            yield Problem("lightship", text)
        elif given is not None and (
            abs(given - carried) > DEADWEIGHT_MISSED * given
            or any(given < step <= carried for step in DEADWEIGHT_STEPS)
        ):
            yield Problem("deadweight", f"The deadweight is {given:g} t, but she carries {carried:,.1f} t {at_summer}.")


def _fittings(ship: Ship) -> Iterator[tuple[str, Iterator[str]]]:
    vessel = ship.vessel
    for opening in vessel.openings:
        yield f"openings[{opening.name}]", _place(ship, f"The opening '{opening.name}'", opening.at)
    for duct in vessel.connections:
        if duct.at:
            yield f"connections[{duct.name}]", _place(ship, f"The connection '{duct.name}'", duct.at)


def _along_her(ship: Ship) -> Iterator[Problem]:
    vessel, (aft, forward) = ship.vessel, ship.hull.bounds[:, 0]
    length = forward - aft
    hull = f"but the hull reaches from x = {aft:.1f} to {forward:.1f} m."
    for mark in vessel.draught_marks:
        # One may be on the rudder, which is seldom modelled.
        if max(aft - mark.x, mark.x - forward) > 0.05 * length:
            yield Problem("draught_marks", f"The draught mark '{mark.name}' is at x = {mark.x:g} m, {hull}")
    for outline in vessel.windage:
        furthest = max((x for x, _ in outline.points), key=lambda x: abs(x - (aft + forward) / 2))
        if max(aft - furthest, furthest - forward) > 0.4 * length:
            yield Problem("windage", f"The windage outline '{outline.name}' reaches x = {furthest:g} m, {hull}")


@lru_cache(maxsize=6)
@kept
def _waterline_length(hull: Solid, depth: float) -> float:
    """At 85% of the depth. Where a deck lies under that, and not just a bulb, a lower waterline gives her length."""
    cuts = (hull.segments((0, 0, 1), share * depth)[:, :, 0] for share in (0.85, 0.6, 0.35, 0.1))
    lengths = [float(np.ptp(x)) if len(x) else 0.0 for x in cuts]
    return lengths[0] if lengths[0] > (1 - LONGEST_BULB) * max(lengths) else max(lengths)


def _rule_length(ship: Ship) -> Iterator[str]:
    vessel, length = ship.vessel, _waterline_length(ship.moulded, ship.vessel.depth)
    appended = _waterline_length(ship.hull, vessel.depth)
    if length and not RULE_LENGTHS[0] * length <= vessel.rule_length <= RULE_LENGTHS[1] * max(length, appended):
        source = "" if vessel.load_line_length else "taken as the length between perpendiculars, "
        yield (
            f"The load line length is {source}{vessel.rule_length:g} m, but the hull's waterline is {length:.1f} m "
            "long. It is at least 96% of the waterline at 85% of her depth, and decides which rules apply."
        )


def _off_the_edge(hull: Solid, points: tuple[Vector, ...], depth: float) -> Iterator[str]:
    """The plainest sign first."""
    for x, y, z in points:
        if where := astray(hull, (x, y, z), depth):
            yield f"The deck edge's point at x = {x:g}, y = {y:g}, z = {z:g} m lies {where}."
    for x, y, z in (np.add(a, b) / 2 for a, b in pairwise(points) if a[1] * b[1] > 0):
        if where := astray(hull, (x, y, z), depth):
            yield f"Between its points, the deck edge lies {where} at x = {x:g} m. Enter more of them."
    if points and (above := min(z for *_, z in points) - depth) > max(SUPERSTRUCTURE, WELL_BELOW * depth):
        yield f"The whole deck edge lies at least {above:.2f} m above the depth. Enter that of the freeboard deck."


@lru_cache(maxsize=6)
@kept
def _entered_edge(hull: Solid, points: tuple[Vector, ...], depth: float) -> tuple[str, ...]:
    doubts = list(islice(_off_the_edge(hull, points, depth), 1))
    along = [x for x, _, _ in points]
    if along and max(along) - min(along) < SHORTEST_EDGE * hull.size[0]:
        doubts.append(
            f"The deck edge is entered only from x = {min(along):g} to {max(along):g} m, on a hull "
            f"{hull.size[0]:.1f} m long. The rest of her deck is not checked."
        )
    return tuple(doubts)


def _keel(ship: Ship, what: str, area: float, largest: float) -> Iterator[str]:
    if area and area > largest * ship.hull.size[0] * ship.hull.size[1]:
        yield f"The {what} area, {area:g} m², is over {largest:.0%} of her length times her breadth. It eases her roll."


def _wind(what: str, pressure: float | None) -> Iterator[str]:
    if pressure and pressure < LEAST_WIND:
        yield f"{what}, {pressure:g} Pa, is hardly a breeze. It is in pascals: the IS Code's is 504."


def _roll(what: str, angle: float | None) -> Iterator[str]:
    if angle and angle < LEAST_ROLL:
        yield f"{what}, {angle:g}°, is very small. It is in degrees."


def _service(ship: Ship) -> Iterator[Problem]:
    """What eases the heel in a turn, or that from crowding."""
    vessel = ship.vessel
    if (speed := vessel.service_speed) and speed < LEAST_SPEED * vessel.length_bp**0.5:
        yield Problem("service_speed", f"The service speed, {speed:g} kn, is very low for her length. It is in knots.")
    if not vessel.is_passenger_ship:
        return
    if 0 < vessel.passengers <= 12:
        text = f"She is a passenger ship, which carries more than 12 passengers, but has {vessel.passengers}."
        yield Problem("passengers", text)
    if (crowding := vessel.intact.crowding) and (mass := vessel.passengers * crowding.person_mass / 1000):
        arm = crowding.moment / mass if crowding.moment else crowding.distance
        if arm and arm < LEAST_CROWDING * vessel.breadth:
            text = (
                f"The passengers crowd to only {arm:.2f} m from the centreline, on a breadth of {vessel.breadth:g} m."
            )
            yield Problem("intact.crowding", text)


def ship_doubts(ship: Ship) -> list[Problem]:
    """About everything but her conditions, each with the field in which it is mended."""
    vessel = ship.vessel
    by_field: list[tuple[str, Iterable[str]]] = [
        ("load_line_length", _rule_length(ship)),
        ("deck_edge", _entered_edge(ship.hull, vessel.deck_edge, vessel.depth)),
        ("bilge_keel_area", _keel(ship, "bilge keels'", vessel.bilge_keel_area, LARGEST_BILGE_KEELS)),
        ("intact.bar_keel_area", _keel(ship, "bar keel's", vessel.intact.bar_keel_area, LARGEST_BAR_KEEL)),
        ("intact.wind_pressure", _wind("The wind pressure", vessel.intact.wind_pressure)),
        *(
            ("criteria_sets", _wind(f"The wind pressure of '{own.name}'", own.lever.pressure))
            for each in vessel.criteria_sets
            for own in each.criteria
            if own.lever
        ),
        ("damage.roll_angle", _roll("The roll angle after damage", vessel.damage.roll_angle)),
        ("water_density", _density("The water", vessel.water_density, WATER_DENSITIES, "sea or river water")),
        ("lightship", _lightship(ship)),
        *((f"spaces[{name}].declared_capacity", _capacity(space)) for name, space in ship.spaces.items()),
        *((f"spaces[{name}].tank", _tank(ship, tank)) for name, tank in ship.tanks.items()),
        *_fittings(ship),
    ]
    doubts = [Problem(field, text) for field, texts in by_field for text in texts]
    return [*doubts, *_load_line(ship), *_along_her(ship), *_service(ship)]


def model_warnings(ship: Ship) -> list[str]:
    """All that the modeller should know of her, apart from her conditions."""
    return [*ship.warnings, *(doubt.message for doubt in ship_doubts(ship))]


def space_advice(ship: Ship, compartment: Compartment) -> list[str]:
    """All that the modeller should know of one space."""
    return [
        *_capacity(compartment),
        *(_tank(ship, compartment) if compartment.space.tank else ()),
        *compartment.warnings,
    ]


def _fillings(ship: Ship, fillings: Mapping[str, Filling], in_percent: bool) -> Iterator[str]:
    """A bare 1 is taken for a residue where other tanks are plainly given `in_percent`."""
    fractions = []
    for name, filling in fillings.items():
        content = ship.tanks[name].tank.content
        if filling.density:
            yield from _density(f"The filling of '{name}'", filling.density, DENSITIES[content], content)
        for percent in filter(None, (filling.percent, filling.changes_to)):
            if percent < 1 or (percent == 1 and not in_percent):
                fractions.append(f"'{name}' {percent:g}%")
    if fractions:
        yield (
            f"A filling looks like a fraction: {first_few(fractions, MOST_NAMED)}. "
            "Fillings are in per cent, so half full is 50."
        )


def condition_doubts(ship: Ship, condition: Condition) -> list[str]:
    doubts: list[str] = []
    for item in condition.items:
        if item.mass:
            doubts += _weight(ship, f"The weight '{item.name}'", item.centre, condition)
    for what, cargo in (("timber", condition.intact.timber), ("pipes", condition.intact.deck_pipes)):
        if cargo and cargo.vcg is not None and cargo.vcg < ship.vessel.depth / 2:
            doubts.append(f"The VCG of the {what} on deck, {cargo.vcg:g} m, is low. It is measured from the baseline.")
    doubts += _roll("The roll angle", condition.intact.roll_angle)
    if condition.water_density:
        doubts += _density("The condition's water", condition.water_density, WATER_DENSITIES, "sea or river water")
    steps = [condition.tanks, *(stage.tanks for stage in condition.stages)]
    in_percent = any((filling.percent or 0) > 1 for step in steps for filling in step.values())
    for step in steps:
        doubts += _fillings(ship, step, in_percent)
    return list(dict.fromkeys(doubts))


def input_doubts(ship: Ship) -> list[str]:
    """About her and all her conditions, for a booklet. Its capacities have a closer check of their own."""
    doubts = [doubt.message for doubt in ship_doubts(ship) if not doubt.field.endswith(".declared_capacity")]
    return doubts + [f"{each.name}: {text}" for each in ship.vessel.conditions for text in condition_doubts(ship, each)]
