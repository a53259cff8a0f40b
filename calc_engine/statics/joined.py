"""LL61 for tanks that are joined or can overflow: each network counts as one tank, whose moment its members share."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np

from calc_engine.geometry.mesh import Floats
from calc_engine.model import Vessel
from calc_engine.statics.contents import Contents
from calc_engine.statics.free_surface import Rule, Sharing, TankLoad, k_tank, service_limits
from calc_engine.statics.losses import TABLE_HEELS, Loss
from calc_engine.statics.network import Network, Volumes
from calc_engine.statics.tank_moments import LEVELS, NOMINALLY_FULL, envelope, transfer_table

# The heel at which a nominally full tank is judged (IS Code B/3.1.2).
SMALL_HEEL = 5.0
_WORST: tuple[Rule, ...] = ("changing", "worst_consumable", "variable")
_NO_TABLE = np.zeros((2, len(TABLE_HEELS)))

Range = tuple[Volumes, Volumes]


def shared_loads(vessel: Vessel, loads: Sequence[TankLoad], joined: Sequence[Network], method: str) -> list[TankLoad]:
    """The loads, with each network's moment in place of those that its tanks would have alone."""
    found = {load.name: load.alone for load in loads}
    for whole in joined:
        if names := [name for name in whole.names if name in found]:
            network = whole.of(names)
            if network.links:
                found |= {load.name: load for load in _share(vessel, network, [found[n] for n in names], method)}
    return list(found.values())


def greatest_moment(network: Network, tanks: Sequence[Contents]) -> float:
    """At any level in service."""
    limits = _range(network, [service_limits(tank) for tank in tanks])
    return _density(tanks) * float(_greatest_surfaces(network.with_links(network.ducts), limits)[0].sum())


def greatest_shares(network: Network) -> Floats:
    """Each tank's share of the greatest inertia that their shared surface has at any level."""
    return _greatest_surfaces(network.with_links(network.ducts), _range(network, [(0, 1)] * len(network.names)))[0]


def _density(tanks: Sequence[Contents]) -> float:
    return max(tank.density for tank in [tank for tank in tanks if tank.fraction] or tanks)


def _share(vessel: Vessel, network: Network, alone: list[TankLoad], method: str) -> Iterator[TankLoad]:
    tanks = [load.contents for load in alone]
    volumes, density = tuple(tank.volume for tank in tanks), _density(tanks)
    spills = bool(network.overflows) and any(
        sum(volumes) - sum(network.settled(volumes, heel)) > 1e-6 * sum(volumes) for heel in (SMALL_HEEL, -SMALL_HEEL)
    )
    rule = _rule(vessel, network, alone, spills)
    # A tank that is full to its overflow has a surface, though its shape has no room left for one.
    brimming = tuple(volume * (1 - 1e-6) for volume in volumes) if spills else volumes
    closed = network.with_links(network.ducts)
    moves = method == "actual" and rule in ("fixed", "transfer", "brimming", "nominally_full")
    moments, loss = _allowance(closed, alone, brimming, rule, method, moves)
    if network.overflows and rule not in ("empty", "residue") and any(volumes) and not moves:
        # Only a liquid that moves can spill. Its true shift is given back, so that the allowance alone stands for it.
        moves, loss = True, loss + Loss(table=-density * network.shifts(volumes))
    by_trim = method == "actual" and rule in ("fixed", "transfer")
    limits = _worst_range(closed, alone, rule) if network.ducts else None
    levels = _levels(closed, limits) if limits else ()
    for load, moment in zip(alone, moments.tolist(), strict=True):
        sharing = Sharing(network, method, volumes, density, load, levels)
        yield TankLoad(load.contents, rule, None if by_trim else moment, moves, loss / len(alone), sharing)


def _rule(vessel: Vessel, network: Network, alone: Sequence[TankLoad], spills: bool) -> Rule:
    """As for one tank, by how full they are together. None of them is small, and one that spills is not full."""
    rules, settings = {load.rule for load in alone}, vessel.free_surfaces
    fraction = sum(load.contents.volume for load in alone) / float(network.capacities.sum())
    slack = (load for load in alone if load.rule not in ("empty", "residue"))
    if "entered" in rules:
        return "entered"
    if worst := [rule for rule in _WORST if rule in rules]:
        return worst[0]
    if not any(slack):
        return "residue" if fraction else "empty"
    if fraction >= NOMINALLY_FULL - 1e-9 and not spills:
        if "nominally_full_cargo" in rules:
            return "nominally_full_cargo"
        if fraction >= 1 - 1e-9:
            return "full"
        if settings.ignore_nominally_full:
            return "nominally_full"
    if "transfer" not in rules and any(load.contents.is_variable for load in alone):
        return "variable"
    return "transfer" if "transfer" in rules else "brimming" if spills else "fixed"


def _allowance(
    network: Network, alone: Sequence[TankLoad], volumes: Volumes, rule: Rule, method: str, moves: bool
) -> tuple[Floats, Loss]:
    """Each tank's moment for GM, and the loss of them all for GZ. The network has no overflows."""
    density = _density([load.contents for load in alone])
    if rule in ("empty", "residue", "full", "nominally_full"):
        return np.zeros(len(alone)), Loss()
    if rule == "nominally_full_cargo":
        volumes = network.settled(NOMINALLY_FULL * network.capacities)
        heeled = (network.surfaces(network.settled(volumes, heel), heel) for heel in (SMALL_HEEL, -SMALL_HEEL))
        moments = density * max(heeled, key=np.sum)
        return moments, Loss(table=density * network.shifts(volumes)) if method == "actual" else Loss(moments.sum())
    surfaces, states = network.surfaces(volumes), [volumes]
    if moves:
        return density * surfaces, Loss()
    apart, own = network.with_links(()), np.array([load.upright_moment(0.0) for load in alone])
    if limits := _worst_range(network, alone, rule):
        greatest, at = _greatest_surfaces(network, limits)
        states += [at, *_levels(network, limits)]
        surfaces, volumes = max((surfaces, volumes), (greatest, at), key=lambda pair: pair[0].sum())
    if rule == "entered":
        crossing = density * (surfaces - apart.surfaces(volumes))
        return own + crossing, _own_loss(alone) + Loss(table=density * _cross_flow(network, apart, states))
    # Below a sill the levels need not be alike, and each tank may be at its own worst.
    moments = max(density * surfaces, own, key=np.sum)
    if method == "actual":
        table = _own_loss(alone).table
        tables = [density * network.shifts(state) for state in states]
        return moments, Loss(table=envelope([*tables, _NO_TABLE if table is None else table]))
    if method == "imo_k":
        slack = (load for load, inertia in zip(alone, apart.surfaces(volumes), strict=True) if inertia or load.loss)
        k_tanks = tuple(k_tank(load.contents) for load in slack)
        return moments, Loss(0.0, k_tanks, density * _cross_flow(network, apart, states))
    wet = network.with_links(network.wet_ducts(volumes))
    later = Loss() if wet == network else Loss(table=density * _cross_flow(network, wet, states))
    return moments, Loss(float(moments.sum())) + later


def _worst_range(network: Network, alone: Sequence[TankLoad], rule: Rule) -> Range | None:
    """The volumes between which a worst case is sought, if one is."""
    if rule == "variable" or any(load.rule in _WORST for load in alone):
        return _range(network, [_limits(load, alone) for load in alone])
    return None


def _levels(network: Network, limits: Range) -> tuple[Volumes, ...]:
    return tuple(_between(network, limits, step / 20) for step in range(21))


@lru_cache(maxsize=1024)
def greatest_pitch_inertia(network: Network, levels: tuple[Volumes, ...]) -> float:
    return max(float(network.surfaces(volumes, lengthwise=True).sum()) for volumes in levels)


def _own_loss(alone: Sequence[TankLoad]) -> Loss:
    """Of the tanks as if each stood by itself, with a table for any liquid that would move."""
    total = Loss()
    for load in alone:
        held = load.contents
        if load.moves:
            total += Loss(table=held.moulded_density * transfer_table(held.compartment.solid, held.fraction))
        total += load.loss
    return total


def _cross_flow(network: Network, without: Network, states: Sequence[Volumes]) -> Floats:
    """The most that the ducts add to the true moment of transfer, beyond those of `without`."""
    return envelope([*(network.shifts(state) - without.shifts(state) for state in states), _NO_TABLE])


def _limits(load: TankLoad, alone: Sequence[TankLoad]) -> tuple[float, float]:
    """Once one tank's level varies in service, so do those of all that are open to it."""
    tank = load.contents
    ends = list(load.limits or [tank.given])
    varies = any(other.rule in ("variable", "worst_consumable") for other in alone)
    if not load.limits and (varies or all(other.rule != "changing" for other in alone)):
        ends = list(service_limits(tank))
    if tank.filling.changes_to is not None:
        ends = [*(ends if varies else ()), tank.given, tank.filling.changes_to / 100]
    return min(ends), max(ends)


def _range(network: Network, limits: Sequence[tuple[float, float]]) -> Range:
    lowest, highest = np.transpose(limits) * network.capacities
    return tuple(lowest.tolist()), tuple(highest.tolist())


@lru_cache(maxsize=4096)
def _between(network: Network, limits: Range, share: float) -> Volumes:
    lowest, highest = np.array(limits)
    return network.settled(lowest + min(max(share, 1e-7), 1 - 1e-7) * (highest - lowest))


@lru_cache(maxsize=1024)
def _greatest_surfaces(network: Network, limits: Range) -> tuple[Floats, Volumes]:
    shares, spacing = np.linspace(0, 1, LEVELS), 1 / (LEVELS - 1)
    for _ in range(4):
        best = max(shares.tolist(), key=lambda share: network.surfaces(_between(network, limits, share)).sum())
        shares, spacing = best + spacing * np.linspace(-1, 1, 11), spacing / 5
    volumes = _between(network, limits, best)
    return network.surfaces(volumes), volumes
