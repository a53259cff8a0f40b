"""The loadings for which the damage limit is found. What a breached tank holds matters as much as KG."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache, partial

import numpy as np

from calc_engine.damage.symmetry import SAME
from calc_engine.geometry.mesh import Floats
from calc_engine.geometry.solid import Immersion, Solid
from calc_engine.limits.lengthwise import DAMAGED_HEEL, running_moment, with_running
from calc_engine.limits.slack import slack_tanks
from calc_engine.model import Condition, Filling
from calc_engine.model.loading import FreeSurfaceMethod
from calc_engine.ship import Compartment, Ship
from calc_engine.statics.contents import Contents
from calc_engine.statics.free_surface import NOMINALLY_FULL, TankLoad
from calc_engine.statics.hydrostatics import waterplane_at
from calc_engine.statics.level_loading import LevelLoading
from calc_engine.statics.loading import Loading, PointMass, load
from calc_engine.statics.losses import Loss

# The least and the greatest share of her deadweight that is cargo.
CARGO_SHARES = (0.9, 1.0)
# The share of her stiffness in trim that is taken to outlast any damage that she survives.
LEAST_STIFFNESS = 0.25
Fills = tuple[tuple[str, float], ...]


@dataclass(frozen=True)
class Stowage:
    """`cargo` is the fraction to which every cargo tank is filled; `fills` are those of other tanks, by name.

    With `slack`, the rest have their allowance.
    """

    cargo: float = 0.0
    method: FreeSurfaceMethod = "actual"
    fills: Fills = ()
    slack: bool = True


def cargo_tanks(ship: Ship) -> list[Compartment]:
    """Those over which the cargo is spread."""
    if ship.vessel.lightship is None or ship.vessel.damage.limit_cargo != "evenly_spread":
        return []
    return [tank for tank in ship.tanks.values() if tank.tank.content == "cargo" and not tank.tank.overflow]


def empty_content(ship: Ship) -> str:
    """The kind of tank that the limit takes as empty."""
    return "ballast" if cargo_tanks(ship) else "cargo"


def free_tanks(ship: Ship) -> dict[str, Compartment]:
    """Those that may be filled to any level."""
    fixed = ("cargo", empty_content(ship))
    return {name: own for name, own in ship.tanks.items() if own.tank.content not in fixed and not own.tank.overflow}


def _deadweight(ship: Ship, displacement: float) -> float:
    lightship = ship.vessel.lightship
    return max(displacement - lightship.mass, 0.0) if lightship else displacement / 2


def cargo_fractions(ship: Ship, displacement: float) -> list[float]:
    """The lowest and the highest level that the limit covers."""
    full = sum(tank.capacity * tank.tank.density for tank in cargo_tanks(ship))
    return [
        min(share * _deadweight(ship, displacement) / full, NOMINALLY_FULL) if full else 0.0 for share in CARGO_SHARES
    ]


class LimitLoadings:
    """All of them float at one draught and trim."""

    def __init__(self, level: LevelLoading) -> None:
        self._level, self._ship, self._free = level, level.ship, free_tanks(level.ship)
        self.waterplane = waterplane_at(level.ship, level.upright.draught, level.upright.trim)
        self._cargo = cache(partial(_cargo, level.ship))
        self._stowed = cache(self._stow)
        self.slack = [tank for tank in slack_tanks(level.ship) if tank.name in self._free]

    def cargoes(self) -> list[Stowage]:
        """As it really moves, and by any other method that her conditions use."""
        ship = self._ship
        methods: dict[FreeSurfaceMethod, None] = {"actual": None}
        if cargo_tanks(ship):
            methods |= dict.fromkeys(ship.vessel.free_surface_methods())
        fractions = dict.fromkeys(cargo_fractions(ship, self._level.upright.displacement))
        return [Stowage(fraction, method) for method in methods for fraction in fractions]

    def fills(self, breached: Collection[str]) -> list[Fills]:
        """The extremes of what a damage lets out: nothing, everything, everything on one side, or all that lies low."""
        tanks = [self._free[name] for name in breached if name in self._free]
        sides = [[tank for tank in tanks if side * tank.solid.centroid[1] > SAME] for side in (1, -1)]
        groups = [[(tank, 1.0) for tank in group] for group in ([], tanks, *(sides if all(sides) else ()))]
        groups.append([(tank, tank.solid.below(self.waterplane).volume / tank.volume) for tank in tanks])
        return list(dict.fromkeys(map(self._within_deadweight, groups)))

    def _within_deadweight(self, group: Sequence[tuple[Compartment, float]]) -> Fills:
        mass = sum(fraction * tank.capacity * tank.tank.density for tank, fraction in group)
        share = min(_deadweight(self._ship, self._level.upright.displacement) / mass, 1.0) if mass else 0.0
        fills = ((tank.name, round(share * fraction, 6)) for tank, fraction in group)
        return tuple((name, fraction) for name, fraction in fills if fraction)

    def loading(self, stowage: Stowage, kg: float) -> Loading:
        """The rest of her weight lies wherever it must to keep her draughts, with that corrected KG."""
        tanks, mass, moments, correction = self._stowed(stowage)
        whole = self._level.with_kg(kg - correction)
        x, y, z = ((whole.displacement * np.array(whole.total.centre) - moments) / mass).tolist()
        return replace(whole, weights=(PointMass("The rest", mass, (x, y, z)),), tanks=tanks)

    def _stow(self, stowage: Stowage) -> tuple[tuple[TankLoad, ...], float, Floats, float]:
        """What is the same at every KG: the tanks, the rest of her mass, the liquids' moments, and their correction."""
        ship, fills = self._ship, dict(stowage.fills)
        tanks = [
            *self._cargo(Stowage(stowage.cargo, stowage.method)),
            *(TankLoad(_filled(ship.tanks[name], fill), "entered", 0.0, False, Loss()) for name, fill in fills.items()),
            *(tank for tank in self.slack if stowage.slack and tank.name not in fills),
        ]
        liquids, displacement = Loading(ship, (), tuple(tanks)), self._level.upright.displacement
        moments = liquids.displacement * np.array(liquids.total.centre)
        moments[0] += sum(self._trimming(tank) for tank in tanks if tank.moves)
        correction = sum(map(self._surface, tanks)) / displacement
        # Liquids that weigh just as much as she does would leave nothing to carry the moments.
        return liquids.tanks, displacement - liquids.displacement or 1e-9, moments, correction

    def _surface(self, tank: TankLoad) -> float:
        if tank.moment is not None or tank.sharing:
            return tank.upright_moment(self.waterplane.trim_angle)
        return tank.contents.moulded_density * self._trimmed(tank.contents).transverse_inertia

    def _trimming(self, tank: TankLoad) -> float:
        held = tank.contents
        return held.mass * ((self._trimmed(held).centroid or held.centre)[0] - held.centre[0])

    def _trimmed(self, held: Contents) -> Immersion:
        return _liquid(held.compartment.solid, held.fraction, self.waterplane.trim_angle)

    def running_moment(self, loading: Loading, breached: Collection[str]) -> float:
        """Of the whole tanks that are held still here, though in a real loading their liquid may run."""
        still = [tank for tank in loading.tanks if tank.name in self._free or tank.rule == "variable"]
        return running_moment((tank.contents.compartment for tank in still if tank.name not in breached), DAMAGED_HEEL)

    def running(self, loading: Loading, breached: Collection[str]) -> Loading:
        return with_running(loading, self.running_moment(loading, breached), self.waterplane.trim_angle)

    def swing(self, loading: Loading, breached: Collection[str]) -> float:
        """A generous bound on how much of her change of trim is due to those liquids, in metres a degree."""
        upright = self._level.upright
        stiffness = LEAST_STIFFNESS * upright.displacement * (upright.km_longitudinal - upright.kb)
        return math.radians(self._ship.hull.size[0]) * self.running_moment(loading, breached) / stiffness


def _cargo(ship: Ship, stowage: Stowage) -> list[TankLoad]:
    """Loaded as in any condition, so that the same rules set its free surfaces."""
    fills = {tank.name: Filling(percent=100 * stowage.cargo) for tank in cargo_tanks(ship)}
    if not fills:
        return []
    loading = load(ship, Condition(name="Evenly spread cargo", tanks=fills, free_surface=stowage.method))
    return [tank for tank in loading.tanks if tank.name in fills]


def _filled(tank: Compartment, fraction: float) -> Contents:
    return Contents(tank, Filling(percent=100 * fraction), fraction)


@lru_cache(maxsize=256)
def _liquid(solid: Solid, fraction: float, trim_angle: float) -> Immersion:
    return solid.filled(fraction * solid.volume, 0.0, trim_angle)
