"""The initial condition of loading that Load Lines regulation 27(11) prescribes."""

from collections.abc import Collection, Iterator
from dataclasses import replace

import numpy as np

from calc_engine.errors import InputError
from calc_engine.model import Condition, Filling
from calc_engine.model.loading import Item
from calc_engine.model.spaces import DRY_CARGO
from calc_engine.ship import Compartment, Ship
from calc_engine.statics.contents import Contents
from calc_engine.statics.free_surface import NOMINALLY_FULL, transverse_groups
from calc_engine.statics.hydrostatics import hydrostatics
from calc_engine.statics.loading import Loading, load
from calc_engine.statics.tank_moments import greatest_inertia

NAME = "Load Lines initial condition"
SEA_WATER = 1.025
DENSITIES = {"fresh_water": 1.0, "fuel_oil": 0.95, "diesel_oil": 0.9, "lubricating_oil": 0.9}


def load_line_loading(ship: Ship) -> Loading:
    """At the summer load line, upright and without trim, full of homogeneous cargo and with half her consumables."""
    full = _loaded(ship, ())
    if not (empty := ship.vessel.damage.empty_spaces):
        return full
    with_empty_spaces = _loaded(ship, empty)
    return with_empty_spaces if with_empty_spaces.total.centre[2] >= full.total.centre[2] else full


def description(ship: Ship) -> str:
    """What it comes to for this ship, so that it can be checked by hand."""
    text = (
        "The initial condition is that of regulation 27(11): at the summer load line without trim, full of "
        "homogeneous cargo, with half the consumables."
    )
    try:
        loading = load_line_loading(ship)
    except InputError as error:
        return f"{text} It cannot be made up: {error.problems[0].message}."
    displacement, kg = loading.displacement, loading.total.centre[2]
    correction = loading.free_surface_moment(0.0) / displacement
    return f"{text} She displaces {displacement:,.1f} t, with KG {kg:.3f} m and {correction:.3f} m for free surfaces."


def _loaded(ship: Ship, empty: Collection[str]) -> Loading:
    vessel = ship.vessel
    if vessel.summer_draught is None or vessel.lightship is None:
        raise InputError("enter the summer draught and the lightship")
    upright = hydrostatics(ship, vessel.summer_draught, water_density=SEA_WATER)
    consumables = list(_consumables(ship))
    cargo = upright.displacement - vessel.lightship.mass - sum(tank.mass for tank in consumables)
    tanks = [tank for tank in ship.tanks.values() if tank.tank.content == "cargo" and tank.name not in empty]
    holds = [hold for hold in ship.spaces.values() if _is_hold(hold) and hold.name not in empty]
    room = NOMINALLY_FULL * sum(tank.capacity for tank in tanks) + sum(hold.volume for hold in holds)
    if not room:
        raise InputError("she has no cargo spaces; give the holds a `use` and the cargo tanks their `content`")
    if not 0.05 <= (density := cargo / room) <= 15:
        raise InputError(f"the summer draught leaves {cargo:,.0f} t for {room:,.0f} m³ of cargo; check the lightship")
    condition = Condition(
        name=NAME,
        items=tuple(_stow(hold, density) for hold in holds),
        tanks={tank.name: tank.filling for tank in consumables}
        | {tank.name: Filling(percent=100 * NOMINALLY_FULL, density=density) for tank in tanks},
        free_surface="inertia",
        water_density=SEA_WATER,
    )
    loading = load(ship, condition)
    slack = [tank for tank in consumables if tank.filling.free_surface_moment]
    raised = sum(tank.mass * (tank.compartment.solid.centroid[2] - tank.centre[2]) for tank in slack)
    # The even keel is an assumption of the rule, so the lightship's centre is moved to bring it about.
    lightship, (lcg, tcg, _) = loading.weights[0], loading.total.centre
    moments = (loading.displacement * (upright.lcb - lcg), loading.displacement * (upright.tcb - tcg), raised)
    x, y, z = (np.add(lightship.centre, np.divide(moments, lightship.mass))).tolist()
    return replace(loading, weights=(replace(lightship, centre=(x, y, z)), *loading.weights[1:]))


def _is_hold(compartment: Compartment) -> bool:
    return compartment.space.effective_use in DRY_CARGO and not compartment.space.tank


def _stow(hold: Compartment, density: float) -> Item:
    lcg, tcg, vcg = hold.solid.centroid
    return Item(name=hold.name, mass=density * hold.volume, lcg=lcg, tcg=tcg, vcg=vcg)


def _consumables(ship: Ship) -> Iterator[Contents]:
    """Half of each kind: the pair or centreline tank with the greatest surface half full, and the rest from the top."""
    for content, density in DENSITIES.items():
        tanks = [
            Contents(tank, Filling(percent=0), 0.0) for tank in ship.tanks.values() if tank.tank.content == content
        ]
        groups = [[tank.compartment for tank in group] for group in transverse_groups(tanks)]
        if not groups:
            continue
        groups.remove(slack := max(groups, key=lambda group: sum(map(_inertia, group))))
        yield from (_filled(tank, 0.5, density, density * _inertia(tank)) for tank in slack)
        left = sum(tank.capacity for group in groups for tank in group) / 2
        for group in sorted(groups, key=lambda group: -max(tank.solid.centroid[2] for tank in group)):
            capacity = sum(tank.capacity for tank in group)
            yield from (_filled(tank, min(left / capacity, 1.0), density, 0.0) for tank in group)
            left = max(left - capacity, 0.0)


def _inertia(tank: Compartment) -> float:
    return greatest_inertia(tank.solid, 0.0, 1.0)[0] * tank.tank.structure_factor


def _filled(tank: Compartment, fraction: float, density: float, moment: float) -> Contents:
    return Contents(tank, Filling(percent=100 * fraction, density=density, free_surface_moment=moment), fraction)
