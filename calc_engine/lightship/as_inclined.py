"""The ship as she floated for the test, and her centre of gravity from that."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calc_engine.errors import InputError
from calc_engine.geometry.mesh import Floats
from calc_engine.geometry.plane import Plane
from calc_engine.geometry.solid import Immersion
from calc_engine.lightship.estimate import Estimate
from calc_engine.lightship.inclining_line import InclinedPoint, straight_line
from calc_engine.ship import Ship
from calc_engine.statics.contents import Contents
from calc_engine.statics.curve import Curve
from calc_engine.statics.free_surface import TankLoad, surface_moment
from calc_engine.statics.loading import Loading, PointMass
from calc_engine.statics.losses import Loss


@dataclass(frozen=True)
class AsInclined:
    """KG and centres take the liquids where they lie on an even keel, as a loading condition does."""

    ship: Ship
    plane: Plane
    water_density: float
    tanks: Sequence[Contents]

    @cached_property
    def immersed(self) -> Immersion:
        return self.ship.hull.below(self.plane)

    @property
    def displacement(self) -> float:
        return self.immersed.volume * self.water_density * self.ship.vessel.shell_factor

    @cached_property
    def _upright(self) -> Immersion:
        hull = self.ship.hull
        return hull.buoying(hull.filled(self.immersed.volume, 0.0, self.plane.trim_angle).plane)

    @property
    def km(self) -> float:
        assert self._upright.centroid is not None
        return self._upright.centroid[2] + self._cos_trim * self._upright.transverse_inertia / self._upright.volume

    @property
    def _cos_trim(self) -> float:
        return math.cos(math.radians(self.plane.trim_angle))

    def free_surface_moment(self, tank: Contents) -> float:
        """At its real level: no allowance of the rules applies to a measurement."""
        return surface_moment(tank, tank.fraction, 0.0, self.plane.trim_angle)

    @cached_property
    def free_surface_correction(self) -> float:
        return sum(map(self.free_surface_moment, self.tanks)) / self.displacement

    def _run_of_liquids(self, heel: float) -> Floats:
        """How far G has moved because the liquids lie at the measured trim and this heel."""
        moment = np.zeros(3)
        for tank in self.tanks:
            solid = tank.compartment.solid
            centre = solid.filled(tank.fraction * solid.volume, heel, self.plane.trim_angle).centroid
            moment += tank.mass * np.subtract(centre or tank.centre, tank.centre)
        return moment / self.displacement

    def kg_from_gm(self, gm: float) -> float:
        """For the GM that was measured, which the free surfaces have lessened."""
        return self.km - gm - self._cos_trim * self.free_surface_correction - float(self._run_of_liquids(0.0)[2])

    def centre(self, kg: float) -> Floats:
        """At rest G is on the vertical through B."""
        up, run = np.array(self.plane.up), self._run_of_liquids(self.plane.heel)
        buoyancy = np.array(self.immersed.centroid)
        return buoyancy + up * (kg + run[2] - buoyancy[2]) / up[2] - run

    def solid_part(self, kg: float) -> PointMass:
        """Everything on board but the liquids."""
        mass = self.displacement - sum(tank.mass for tank in self.tanks)
        if mass <= 0:
            raise InputError("the liquids weigh more than she displaces: check the soundings and the draughts", "tanks")
        moment = self.displacement * self.centre(kg) - sum(tank.mass * np.array(tank.centre) for tank in self.tanks)
        x, y, z = (moment / mass).tolist()
        return PointMass("As inclined, less liquids", mass, (x, y, z))

    def kg_from_levers(self, points: Sequence[InclinedPoint], kg: float) -> Estimate:
        """At every measured heel the hull's own righting lever balances the weights; `kg` is a first guess.

        GZ for a trial G, less the weights' lever, is the error in KG times sin(heel) plus the error in TCG times
        cos(heel). Over cos(heel), that is a straight line in tan(heel).
        """
        used = [point for point in points if not point.left_out]
        heels = math.radians(self.plane.heel) + np.arctan([point.tangent for point in used])
        heeling = np.array([point.moment for point in used]) / self.displacement
        tanks = tuple(TankLoad(tank, "fixed", None, 0 < tank.fraction < 1, Loss()) for tank in self.tanks)
        for _ in range(3):
            curve = Curve(Loading(self.ship, (self.solid_part(kg),), tanks, self.water_density).floating())
            levers = np.array([curve.position(heel).gz for heel in np.degrees(heels).tolist()])
            error, _ = straight_line(np.tan(heels), levers / np.cos(heels) - heeling)
            kg += error.value
        return Estimate.within(kg, error.value - error.low)
