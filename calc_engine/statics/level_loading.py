"""A ship that floats upright at a given draught and trim, as one mass whose height can be chosen."""

import math
from dataclasses import dataclass

from calc_engine.geometry.solid import Solid
from calc_engine.ship import Ship
from calc_engine.statics.hydrostatics import Hydrostatics, hydrostatics
from calc_engine.statics.loading import Loading, PointMass


@dataclass(frozen=True)
class LevelLoading:
    ship: Ship
    upright: Hydrostatics
    water_density: float | None = None
    extra_buoyancy: tuple[tuple[Solid, float], ...] = ()

    @classmethod
    def at(cls, ship: Ship, draught: float, trim: float = 0.0, water_density: float | None = None) -> "LevelLoading":
        return cls(ship, hydrostatics(ship, draught, trim, water_density), water_density)

    def with_kg(self, kg: float) -> Loading:
        """G lies on the vertical through B, so the draught and trim hold at any KG."""
        upright = self.upright
        trim_angle = math.atan(upright.trim / self.ship.vessel.length_bp)
        centre = (upright.lcb + (kg - upright.kb) * math.tan(trim_angle), upright.tcb, kg)
        mass = PointMass("Displacement", upright.displacement, centre)
        return Loading(self.ship, (mass,), (), self.water_density, self.extra_buoyancy)
