"""What each tank holds in a condition, whichever way the amount was given."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

from calc_engine.errors import InputError, Problem
from calc_engine.geometry.kernel import Vector
from calc_engine.geometry.plane import Plane
from calc_engine.geometry.solid import Immersion, Solid
from calc_engine.model import Condition, Filling
from calc_engine.ship import Compartment, Ship
from calc_engine.statics.soundings import full_sounding, level_at_sounding

# A full tank's mass, volume or sounding is usually copied from a table, which has rounded it.
ROUNDING = {"mass": 0.05, "volume": 0.05, "sounding": 0.005}
_EMPTY = Filling(percent=0.0)


@dataclass(frozen=True)
class Contents:
    """`fraction` is the share of the capacity that is filled. The liquid lies as it does on an even keel.

    `entered` is the share that the condition gave, in a tank whose liquid can run to another or overflow.
    """

    compartment: Compartment
    filling: Filling
    fraction: float
    entered: float | None = None

    @property
    def given(self) -> float:
        return self.fraction if self.entered is None else self.entered

    @property
    def is_variable(self) -> bool:
        return self.filling.filling == "variable" if self.filling.filling else self.compartment.tank.is_variable

    @cached_property
    def name(self) -> str:
        return self.compartment.name

    @property
    def density(self) -> float:
        return self.filling.density or self.compartment.tank.density

    @property
    def moulded_density(self) -> float:
        """Mass for each cubic metre of the moulded volume, which also holds structure."""
        return self.density * self.compartment.tank.structure_factor

    @property
    def volume(self) -> float:
        return self.fraction * self.compartment.capacity

    @cached_property
    def mass(self) -> float:
        return self.volume * self.density

    @property
    def liquid(self) -> Immersion:
        return even_keel(self.compartment.solid, self.fraction)

    @cached_property
    def centre(self) -> Vector:
        return self.liquid.centroid or self.compartment.solid.centroid


@lru_cache(maxsize=4096)
def even_keel(solid: Solid, fraction: float) -> Immersion:
    return solid.filled(fraction * solid.volume)


def tank_contents(ship: Ship, condition: Condition) -> list[Contents]:
    """One entry for every tank, empty ones too."""
    contents, problems = [], []
    for name, tank in ship.tanks.items():
        filling = condition.tanks.get(name, _EMPTY)
        try:
            contents.append(Contents(tank, filling, _fraction(tank, filling)))
        except InputError as error:
            problems.append(Problem(f"tanks.{name}", str(error)))
    if problems:
        raise InputError.of(problems)
    return contents


def _fraction(tank: Compartment, filling: Filling) -> float:
    if filling.mass is not None:
        return _share(filling.mass, tank.capacity * (filling.density or tank.tank.density), "mass", "t")
    if filling.volume is not None:
        return _share(filling.volume, tank.capacity, "volume", "m³")
    if filling.sounding is not None:
        _share(filling.sounding, full_sounding(tank), "sounding", "m")
        return min(tank.solid.below(Plane(level_at_sounding(tank, filling.sounding))).volume / tank.volume, 1.0)
    return (filling.percent or 0.0) / 100


def _share(amount: float, full: float, kind: str, unit: str) -> float:
    if amount > full + min(ROUNDING[kind], 0.01 * full):
        raise InputError(f"overfilled: the {kind} is {amount:g} {unit}, but the tank is full at {full:.3f} {unit}")
    return min(amount / full, 1.0) if full else 0.0
