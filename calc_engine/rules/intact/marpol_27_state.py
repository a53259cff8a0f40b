"""The worst state of cargo and ballast of MARPOL Annex I regulation 27, as its unified interpretation makes it up."""

from dataclasses import dataclass

import numpy as np

from calc_engine.errors import InputError
from calc_engine.model import Condition, Filling
from calc_engine.model.spaces import CONSUMABLES
from calc_engine.rules.intact.marpol_27 import LEAST_DEADWEIGHT, deadweight_of
from calc_engine.ship import Compartment, Ship
from calc_engine.statics.hydrostatics import hydrostatics
from calc_engine.statics.loading import load
from calc_engine.statics.tank_moments import NOMINALLY_FULL

NAME = "MARPOL 27 worst state"
BALLAST_PERCENT = 1.0
# Just slack, so that the surface counts in full.
HIGHEST_FILLING = NOMINALLY_FULL - 1e-4
# The densities that a filling may have.
LIGHTEST, HEAVIEST = 0.05, 15.0
STEPS = 50


@dataclass(frozen=True)
class WorstLoading:
    """The cargo has the `density` that takes her to `draught`, at which her `km` on an even keel is least.

    With the lightship at `level_lcg` she floats on an even keel.
    """

    condition: Condition
    draught: float
    km: float
    density: float
    level_lcg: float


def applies(ship: Ship) -> bool:
    """It began with ships delivered in February 2002, which is taken as a keel laid from August 1999."""
    if ship.vessel.type != "oil_tanker" or not ship.vessel.is_built_from(1999, 8):
        return False
    return (deadweight := deadweight_of(ship)) is None or deadweight >= LEAST_DEADWEIGHT


def worst_fraction(tank: Compartment) -> float:
    """At which the vertical moment of its volume and the inertia of its surface are together greatest."""

    def moment(fraction: float) -> float:
        liquid = tank.solid.filled(fraction * tank.volume)
        return liquid.volume * (liquid.centroid or (0.0, 0.0, 0.0))[2] + liquid.transverse_inertia

    best, reach = HIGHEST_FILLING / 2, HIGHEST_FILLING / 2
    for _ in range(3):
        fractions = np.linspace(best - reach, best + reach, STEPS + 1).clip(1e-3, HIGHEST_FILLING)
        best, reach = max(fractions.tolist(), key=moment), 2 * reach / STEPS
    return best


def worst_loading(ship: Ship) -> WorstLoading:
    """Raises InputError, in a whole sentence, for what must be entered first."""
    vessel, tanks = ship.vessel, ship.tanks.values()
    if vessel.summer_draught is None or vessel.lightship is None:
        raise InputError("Enter the summer draught and the lightship.")
    cargo = {tank.name: worst_fraction(tank) for tank in tanks if tank.tank.content == "cargo"}
    if not cargo:
        raise InputError("Enter her cargo tanks.")
    percents = {"ballast": BALLAST_PERCENT} | dict.fromkeys(CONSUMABLES, 100 * NOMINALLY_FULL)
    others = {tank.name: percents[tank.tank.content] for tank in tanks if tank.tank.content in percents}
    without_cargo = vessel.lightship.mass + sum(
        percent / 100 * ship.tanks[name].capacity * ship.tanks[name].tank.density for name, percent in others.items()
    )
    volume = sum(fraction * ship.tanks[name].capacity for name, fraction in cargo.items())
    lowest = max(float(ship.hull.bounds[0, 2]), 0.0)
    upright = [hydrostatics(ship, d) for d in np.linspace(lowest, vessel.summer_draught, 4 * STEPS + 1)[1:].tolist()]
    possible = [at for at in upright if LIGHTEST <= (at.displacement - without_cargo) / volume <= HEAVIEST]
    if not possible:
        raise InputError("Her summer draught leaves nothing for cargo. Check it, and the lightship.")
    least = min(possible, key=lambda at: at.km_transverse)
    density = (least.displacement - without_cargo) / volume
    fillings = {name: Filling(percent=percent) for name, percent in others.items()}
    fillings |= {name: Filling(percent=100 * share, density=density, filling="fixed") for name, share in cargo.items()}
    condition = Condition(name=NAME, tanks=fillings, criteria=("marpol_27",))
    total = load(ship, condition).total
    level_lcg = vessel.lightship.lcg + total.mass * (least.lcb - total.centre[0]) / vessel.lightship.mass
    return WorstLoading(condition, least.draught, least.km_transverse, density, level_lcg)
