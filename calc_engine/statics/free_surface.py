"""IACS UI LL61: which rule sets each tank's free-surface moment.

A tank counts once. Either its own liquid moves with the ship, or the liquid stays where it lies on an even keel
and a loss of righting moment stands for it.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

import numpy as np

from calc_engine.geometry.solid import Solid
from calc_engine.model import Condition, Vessel
from calc_engine.model.spaces import CONSUMABLES
from calc_engine.statics.contents import Contents
from calc_engine.statics.losses import Loss, k_coefficient
from calc_engine.statics.network import Network, Volumes
from calc_engine.statics.tank_moments import (
    NOMINALLY_FULL,
    greatest_inertia,
    k_terms,
    nominally_full_inertia,
    transfer_table,
    worst_transfer_table,
)

SMALL_TANK_LEVER = 0.01

Rule = Literal[
    "empty",
    "full",
    "nominally_full",
    "nominally_full_cargo",
    "fixed",
    "brimming",
    "variable",
    "worst_consumable",
    "changing",
    "transfer",
    "small",
    "residue",
    "entered",
]
RULE_TEXTS: dict[Rule, str] = {
    "empty": "Empty",
    "full": "Pressed full",
    "nominally_full": "98% or more (LL61 2)",
    "nominally_full_cargo": "Cargo at 98%, 5° (B/3.1.2)",
    "fixed": "Actual level (LL61 3.1)",
    "brimming": "Actual level, near its overflow",
    "variable": "Worst level (LL61 3.2)",
    "worst_consumable": "Worst of its kind (LL61 4)",
    "changing": "Worst stage (LL61 5)",
    "transfer": "Level at this stage (LL61 6)",
    "small": "Small tank (LL61 9)",
    "residue": "Residue (LL61 10)",
    "entered": "Entered",
}


@dataclass(frozen=True)
class Sharing:
    """A tank's part in a network. `volumes` are of all its tanks; `alone` is the load it would have by itself.

    `levels` are the other volumes among which a worst case was sought.
    """

    network: Network
    method: str
    volumes: Volumes
    density: float
    alone: "TankLoad"
    levels: tuple[Volumes, ...] = ()

    def moment(self, heel: float, trim_angle: float) -> float:
        surfaces = self.network.surfaces(self.network.settled(self.volumes, heel, trim_angle), heel, trim_angle)
        return self.density * float(surfaces[self.network.names.index(self.alone.name)])


@dataclass(frozen=True)
class TankLoad:
    """A tank's contents and how its surface is allowed for.

    `moment` corrects GM. It is None when that is the inertia of the tank's own surface, which depends on the trim.
    GZ is corrected by the liquid itself if it `moves`, and otherwise by `loss`. A tank that is joined to others or can
    overflow has `sharing`, and may have both. `limits` are the fractions between which a worst case was sought.
    """

    contents: Contents
    rule: Rule
    moment: float | None
    moves: bool
    loss: Loss
    sharing: Sharing | None = None
    limits: tuple[float, float] | None = None

    @property
    def alone(self) -> "TankLoad":
        return self.sharing.alone if self.sharing else self

    @property
    def runs(self) -> bool:
        """Whether its liquid finds its level fore and aft, through a duct or as it moves, before or as she heels."""
        if self.moves or not self.sharing:
            return self.moves
        room = float(self.sharing.network.capacities.sum()) * (1 - 1e-9)
        return self.rule != "residue" and 0 < sum(self.sharing.volumes) < room

    @property
    def rule_text(self) -> str:
        text = RULE_TEXTS[self.rule]
        if self.sharing and self.sharing.network.overflows and self.rule != "brimming":
            text += ", can spill"
        return f"Joined. {text}" if self.sharing and self.sharing.network.ducts else text

    @property
    def name(self) -> str:
        return self.contents.name

    def upright_moment(self, trim_angle: float) -> float:
        return self.own_moment(0.0, trim_angle) if self.moment is None else self.moment

    def own_moment(self, heel: float, trim_angle: float) -> float:
        """Of the surface that it really has, whatever its rule."""
        if self.sharing:
            return self.sharing.moment(heel, trim_angle)
        return surface_moment(self.contents, self.contents.fraction, heel, trim_angle)


def surface_moment(contents: Contents, fraction: float, heel: float = 0.0, trim_angle: float = 0.0) -> float:
    solid = contents.compartment.solid
    return contents.moulded_density * solid.filled(fraction * solid.volume, heel, trim_angle).transverse_inertia


def tank_loads(
    vessel: Vessel, condition: Condition, tanks: Sequence[Contents], joined: Mapping[tuple[str, ...], float]
) -> list[TankLoad]:
    """Each tank by itself. `joined` has the greatest moment of each set of joined tanks that holds a consumable."""
    transferring = {name for stage in condition.stages for name in stage.tanks}
    worst: set[str] = set()
    if vessel.free_surfaces.slack_consumables:
        worst = _worst_consumables([tank for tank in tanks if tank.name not in transferring], joined)
    return [_load(tank, _rule(vessel, tank, transferring, worst), condition.free_surface) for tank in tanks]


def _rule(vessel: Vessel, tank: Contents, transferring: Collection[str], worst: Collection[str]) -> Rule:
    settings, filling = vessel.free_surfaces, tank.filling
    if filling.free_surface_moment is not None:
        return "entered"
    if filling.changes_to is not None and filling.changes_to / 100 != tank.given:
        return "changing"
    if tank.name in worst:
        rule: Rule = "worst_consumable"
    elif tank.fraction <= settings.residue / 100:
        return "residue" if tank.fraction else "empty"
    elif tank.fraction >= NOMINALLY_FULL - 1e-9 and tank.compartment.tank.content == "cargo":
        return "nominally_full_cargo"
    elif tank.fraction >= 1 - 1e-9:
        return "full"
    elif tank.fraction >= NOMINALLY_FULL - 1e-9 and settings.ignore_nominally_full:
        return "nominally_full"
    elif tank.name in transferring:
        rule = "transfer"
    else:
        rule = "variable" if tank.is_variable else "fixed"
    small = settings.ignore_small_tanks and vessel.lightship and is_small(tank, vessel.lightship.mass)
    return "small" if small else rule


def is_small(tank: Contents, least_displacement: float) -> bool:
    """LL61 9."""
    factor, ratio = k_tank(tank)
    return factor * float(k_coefficient(30.0, ratio)) / least_displacement < SMALL_TANK_LEVER


def k_tank(tank: Contents) -> tuple[float, float]:
    """Its entry in `Loss.k_tanks`."""
    factor, ratio = k_terms(tank.compartment.solid, tank.compartment.tank.structure_factor)
    return factor * tank.density, ratio


def _limits(tank: Contents, rule: Rule) -> tuple[float, float]:
    """The fractions between which the worst surface is sought."""
    if rule == "changing":
        ends = (tank.fraction, (tank.filling.changes_to or 0.0) / 100)
        return min(ends), max(ends)
    return service_limits(tank)


def service_limits(tank: Contents) -> tuple[float, float]:
    lowest, highest = tank.compartment.tank.filling_limits
    return lowest / 100, highest / 100


def _worst_moment(tank: Contents, rule: Rule) -> float:
    inertia, _ = greatest_inertia(tank.compartment.solid, *_limits(tank, rule))
    actual = tank.liquid.transverse_inertia if tank.fraction < NOMINALLY_FULL else 0.0
    return tank.moulded_density * max(inertia, actual)


def _load(tank: Contents, rule: Rule, method: str) -> TankLoad:
    solid, density, actual = tank.compartment.solid, tank.moulded_density, method == "actual"
    if rule == "entered":
        entered = tank.filling.free_surface_moment or 0.0
        return TankLoad(tank, rule, entered, False, Loss(entered))
    if rule in ("empty", "full", "residue", "small", "nominally_full"):
        # The little that a nominally full tank can move is no reason to leave it out of an exact curve.
        return TankLoad(tank, rule, 0.0, actual and rule == "nominally_full", Loss())
    if rule == "nominally_full_cargo":
        moment = density * nominally_full_inertia(solid)
        loss = Loss(table=density * transfer_table(solid, NOMINALLY_FULL)) if actual else Loss(moment)
        return TankLoad(tank, rule, moment, False, loss)
    own_level = rule in ("fixed", "transfer")
    if own_level and actual:
        return TankLoad(tank, rule, None, True, Loss())
    moment = density * tank.liquid.transverse_inertia if own_level else _worst_moment(tank, rule)
    if actual:
        loss = Loss(table=density * worst_transfer_table(solid, *_limits(tank, rule), tank.fraction))
    else:
        loss = Loss(moment) if method == "inertia" else Loss(k_tanks=(k_tank(tank),))
    return TankLoad(tank, rule, moment, False, loss, limits=None if own_level else _limits(tank, rule))


def _worst_consumables(tanks: Sequence[Contents], joined: Mapping[tuple[str, ...], float]) -> set[str]:
    """LL61 4: for each consumable on board, the pair or single tank with the greatest moment, however it is filled."""
    names: set[str] = set()
    for content in CONSUMABLES:
        kind = [tank for tank in tanks if tank.compartment.tank.content == content]
        variable = {tank.name: tank for tank in kind if tank.is_variable}
        if variable and any(tank.fraction for tank in kind):
            groups = [[tank.name for tank in group] for group in transverse_groups(list(variable.values()))]
            names.update(max(groups, key=lambda group: _group_moment(group, variable, joined)))
    return names


def _group_moment(names: list[str], tanks: Mapping[str, Contents], joined: Mapping[tuple[str, ...], float]) -> float:
    """One slack tank makes all that are open to it slack."""
    sets = [together for together in joined if not set(together).isdisjoint(names)]
    single = (tanks[name] for name in names if not any(name in together for together in sets))
    return sum(joined[together] for together in sets) + sum(_worst_moment(tank, "variable") for tank in single)


def transverse_groups(tanks: Sequence[Contents]) -> Iterator[tuple[Contents, ...]]:
    """Wing tanks paired with the one that lies most nearly abreast of them, and the others singly."""
    sides: dict[int, list[Contents]] = {-1: [], 0: [], 1: []}
    for tank in tanks:
        solid = tank.compartment.solid
        sides[0 if abs(solid.centroid[1]) < 0.1 * solid.size[1] else int(np.sign(solid.centroid[1]))].append(tank)
    yield from ((tank,) for tank in sides[0])
    unpaired = {tank.name: tank for tank in sides[1] + sides[-1]}
    pairs = [
        (_abreast(port.compartment.solid, starboard.compartment.solid), port, starboard)
        for port in sides[1]
        for starboard in sides[-1]
    ]
    for score, port, starboard in sorted(pairs, key=lambda pair: -pair[0]):
        if score > 0 and port.name in unpaired and starboard.name in unpaired:
            yield unpaired.pop(port.name), unpaired.pop(starboard.name)
    yield from ((tank,) for tank in unpaired.values())


@lru_cache(maxsize=1024)
def _abreast(first: Solid, second: Solid) -> float:
    """Zero unless they overlap in side view; mirror images score highest."""
    shared = np.minimum(first.bounds[1], second.bounds[1]) - np.maximum(first.bounds[0], second.bounds[0])
    shares = shared[::2] / np.maximum(first.size, second.size)[::2]
    return float(shares.prod() / (1 + abs(first.centroid[1] + second.centroid[1]))) if shares.min() > 1e-6 else 0.0
