"""A loading condition as masses and liquids, ready to float."""

import math
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain

from calc_engine.errors import InputError
from calc_engine.geometry.kernel import Vector
from calc_engine.geometry.solid import Solid
from calc_engine.model import Condition
from calc_engine.model.loading import AMOUNTS
from calc_engine.model.spaces import CONSUMABLES
from calc_engine.ship import Ship
from calc_engine.statics.contents import tank_contents
from calc_engine.statics.floating import Floating, Liquid, PipedLiquid
from calc_engine.statics.free_surface import NOMINALLY_FULL, TankLoad, tank_loads
from calc_engine.statics.joined import greatest_moment, greatest_pitch_inertia, shared_loads
from calc_engine.statics.losses import Loss
from calc_engine.statics.plumbing import levelled, networks, suppositions

# In metres.
NOTICED_GM = 0.01


@dataclass(frozen=True)
class PointMass:
    name: str
    mass: float
    centre: Vector
    free_surface_moment: float = 0.0


def combined(masses: Iterable[PointMass], name: str = "") -> PointMass:
    parts = list(masses)
    mass = math.fsum([part.mass for part in parts])
    x, y, z = (math.fsum([part.mass * part.centre[axis] for part in parts]) / (mass or 1.0) for axis in range(3))
    return PointMass(name, mass, (x, y, z), math.fsum([part.free_surface_moment for part in parts]))


@dataclass(frozen=True)
class _Liquids:
    """The tanks summed: `total` is all that they hold, `fixed` what stays in place, and `loss` stands for its surfaces.

    With each piped liquid is whether it goes on moving as she heels.
    """

    total: PointMass
    fixed: PointMass
    moving: list[Liquid]
    piped: dict[PipedLiquid, bool]
    loss: Loss


@dataclass(frozen=True)
class Loading:
    """`extra_buoyancy` is for bodies outside the hull, such as timber on deck, each with the share that buoys."""

    ship: Ship
    weights: tuple[PointMass, ...]
    tanks: tuple[TankLoad, ...] = ()
    density: float | None = None
    extra_buoyancy: tuple[tuple[Solid, float], ...] = ()

    @property
    def water_density(self) -> float:
        return self.density or self.ship.vessel.water_density

    @cached_property
    def total(self) -> PointMass:
        """Everything on board, with the liquids where they lie on an even keel."""
        return combined([*self.weights, self._liquids.total], "Displacement")

    @property
    def displacement(self) -> float:
        return self.total.mass

    def free_surface_moment(self, trim_angle: float) -> float:
        """What corrects GM, by upright inertia whatever the method (LL61 7.1)."""
        return self.total.free_surface_moment + sum(tank.upright_moment(trim_angle) for tank in self.tanks)

    def understated_surfaces(self) -> dict[str, float]:
        """By tank, the metres of GM that an entered moment takes less than the real surface, where that matters."""
        entered = (tank for tank in self.tanks if tank.rule == "entered" and tank.contents.fraction < NOMINALLY_FULL)
        short = {t.name: (t.own_moment(0.0, 0.0) - t.upright_moment(0.0)) / self.displacement for t in entered}
        short = {name: metres for name, metres in short.items() if metres > 0}
        return short if sum(short.values()) > NOTICED_GM else {}

    def pitch_allowance(self) -> float:
        """The free-surface moment fore and aft that `floating` leaves out: of still liquids, and of worst levels."""
        still = [tank.contents for tank in self.tanks if not tank.runs]
        moment = sum(tank.moulded_density * tank.liquid.longitudinal_inertia for tank in still)
        for share in {t.sharing.network: t.sharing for t in self.tanks if t.sharing and t.sharing.levels}.values():
            own, worst = (greatest_pitch_inertia(share.network, each) for each in ((share.volumes,), share.levels))
            moment += share.density * max(worst - own, 0.0)
        return moment

    def with_tanks_of(self, other: "Loading") -> "Loading":
        """They are not summed again, which a search over KG would do at every trial."""
        found = Loading(self.ship, self.weights, other.tanks, self.density, self.extra_buoyancy)
        vars(found)["_liquids"] = other._liquids
        return found

    def without_tanks(self, names: Collection[str]) -> "Loading":
        """Those that were joined to one of them go on without it."""
        tanks = [tank for tank in self.tanks if tank.name not in names]
        if len(tanks) == len(self.tanks):
            return self
        parted = {t.sharing.network: t.sharing.method for t in self.tanks if t.sharing and t.name in names}
        for network, method in parted.items():
            left = [tank for tank in tanks if tank.name in network.names]
            shared = {tank.name: tank for tank in shared_loads(self.ship.vessel, left, [network], method)}
            tanks = [shared.get(tank.name, tank) for tank in tanks]
        return replace(self, tanks=tuple(tanks))

    def fractions_at(self, heel: float, trim_angle: float) -> dict[str, float]:
        """How full each tank is once she has heeled so far, and its liquid has run across or overboard."""
        fractions = {tank.name: tank.contents.fraction for tank in self.tanks}
        for network, volumes in {t.sharing.network: t.sharing.volumes for t in self.tanks if t.sharing}.items():
            shares = network.settled(volumes, heel, trim_angle) / network.capacities
            fractions.update(zip(network.names, shares.round(6).clip(0.0, 1.0).tolist(), strict=True))
        return fractions

    def floating(
        self,
        lost: Sequence[tuple[Solid, float]] = (),
        liquids: Sequence[Liquid] = (),
        reference_displacement: float | None = None,
    ) -> Floating:
        """`lost` are solids open to the sea, each with its permeability; `liquids` are further ones on board."""
        fixed, moving, piped, loss = self._parts
        floating = Floating(
            self.ship.forest,
            [
                (self.ship.hull, self.ship.vessel.shell_factor),
                *self.extra_buoyancy,
                *((solid, -permeability) for solid, permeability in lost),
            ],
            self.water_density,
            fixed.mass,
            fixed.centre,
            [*moving, *liquids],
            loss,
            reference_displacement,
            list(piped),
        )
        # An allowance stands for what a liquid does as she heels, but not for its running to her lower end.
        held = [liquid for liquid, moves in piped.items() if not moves]
        return floating.holding(held) if held else floating

    @cached_property
    def _parts(self) -> tuple[PointMass, list[Liquid], dict[PipedLiquid, bool], Loss]:
        """What stays in place, what moves in a tank or out of it, and the loss that stands for the other surfaces."""
        liquids = self._liquids
        fixed = combined([*self.weights, liquids.fixed])
        return fixed, liquids.moving, liquids.piped, Loss(fixed.free_surface_moment) + liquids.loss

    @cached_property
    def _liquids(self) -> _Liquids:
        fixed = combined(_as_mass(tank) for tank in self.tanks if tank.contents.mass and not tank.runs)
        moving = [
            Liquid(held.compartment.solid, held.fraction * held.compartment.volume, held.moulded_density)
            for held in (tank.contents for tank in self.tanks if tank.moves and not tank.sharing)
        ]
        shares = ((tank.sharing, tank.moves) for tank in self.tanks if tank.sharing and tank.runs)
        piped = {PipedLiquid(share.network, share.volumes, share.density): moves for share, moves in shares}
        loss = Loss.of([tank.loss for tank in self.tanks])
        return _Liquids(combined(map(_as_mass, self.tanks)), fixed, moving, piped, loss)


def _as_mass(tank: TankLoad) -> PointMass:
    return PointMass(tank.name, tank.contents.mass, tank.contents.centre)


def refuse_too_heavy(ship: Ship, mass: float, water_density: float) -> None:
    most = ship.hull.volume * ship.vessel.shell_factor * water_density
    if mass >= most * (1 - 1e-9):
        raise InputError(f"too heavy to float: she weighs {mass:,.1f} t, and the whole hull displaces {most:,.1f} t")


def load(ship: Ship, condition: Condition) -> Loading:
    """The lightship, items and tanks of a condition. Refuses an overfilled tank and a ship too heavy to float."""
    lightship = ship.vessel.lightship
    if lightship is None:
        raise InputError("the vessel has no lightship yet", "lightship")
    weights = (
        PointMass("Lightship", lightship.mass, lightship.centre),
        *(PointMass(item.name, item.mass, item.centre, item.free_surface_moment) for item in condition.items),
    )
    try:
        loading = Loading(ship, weights, _tanks(ship, condition), condition.water_density)
        refuse_too_heavy(ship, loading.displacement, loading.water_density)
    except InputError as error:
        raise error.within(f"conditions[{condition.name}]") from None
    return loading


def _tanks(ship: Ship, condition: Condition) -> tuple[TankLoad, ...]:
    joined = networks(ship, condition)
    tanks = levelled(tank_contents(ship, condition), joined)
    consumables = {}
    for network in joined:
        members = [tank for tank in tanks if tank.name in network.names]
        if network.ducts and any(tank.compartment.tank.content in CONSUMABLES for tank in members):
            consumables[network.names] = greatest_moment(network, members)
    loads = tank_loads(ship.vessel, condition, tanks, consumables)
    return tuple(shared_loads(ship.vessel, loads, joined, condition.free_surface))


def stages_of(condition: Condition) -> Iterator[Condition]:
    """The condition after each stage of its liquid transfer (LL61 6), named after the stage."""
    tanks = dict(condition.tanks)
    for stage in condition.stages:
        for name, filling in stage.tanks.items():
            density = filling.density or (tanks[name].density if name in tanks else None)
            tanks[name] = filling.model_copy(update={"density": density})
        yield condition.model_copy(update={"name": f"{condition.name}: {stage.name}", "tanks": dict(tanks)})


def later_states(ship: Ship, condition: Condition) -> Iterator[Condition]:
    """Every state that must pass besides the condition itself: its stages, and each once its tanks have changed."""
    yield from _changed(ship, condition)
    for stage in stages_of(condition):
        yield stage
        yield from _changed(ship, stage)


def every_state(ship: Ship, condition: Condition, later: bool = True) -> Iterator[Condition]:
    """The condition and its later states, each also with whatever the model leaves unsaid taken the other way."""
    for state in chain([condition], later_states(ship, condition) if later else ()):
        yield state
        yield from suppositions(ship, state)


def _changed(ship: Ship, condition: Condition) -> Iterator[Condition]:
    """The weights at the end of a change of level, still with the worst surface on the way there (LL61 5).

    A bottom tank that is nearly empty has its whole surface but none of its weight, which the start does not show.
    """
    if all(filling.changes_to is None for filling in condition.tanks.values()):
        return
    ends = {
        tank.name: tank.filling.model_copy(
            update=dict.fromkeys(AMOUNTS) | {"percent": end, "changes_to": 100 * tank.fraction}
        )
        for tank in tank_contents(ship, condition)
        if (end := tank.filling.changes_to) is not None and end / 100 != tank.fraction
    }
    if ends:
        yield condition.model_copy(update={"name": f"{condition.name}: tanks changed", "tanks": condition.tanks | ends})
