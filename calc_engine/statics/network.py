"""Tanks that liquid can leave, by a duct to one another or over an overflow. Volumes are net, and of unit density."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from calc_engine.geometry import kernel
from calc_engine.geometry.kernel import OVERBOARD, Piping, Vector
from calc_engine.geometry.mesh import Floats
from calc_engine.geometry.plane import Plane
from calc_engine.geometry.solid import Forest, Solid
from calc_engine.statics.losses import TABLE_HEELS

# What has run out does not run back, so she is heeled from upright in steps of this many degrees.
HEEL_STEP = 2.5
# A surface this near a duct's lowest point, in metres, reaches it.
TOUCHING = 1e-3
_SLOPE_STEP = 1e-5

Volumes = tuple[float, ...]


@dataclass(frozen=True)
class Link:
    """From one tank to another, or `OVERBOARD`, by their places. Without a `sill` it is open at every level."""

    first: int
    second: int
    sill: Vector | None


@dataclass(frozen=True)
class Network:
    """`factors` are the tanks' net capacities as shares of their `solids`."""

    names: tuple[str, ...]
    solids: tuple[Solid, ...]
    factors: tuple[float, ...]
    links: tuple[Link, ...]

    @cached_property
    def capacities(self) -> Floats:
        return np.array([solid.volume * factor for solid, factor in zip(self.solids, self.factors, strict=True)])

    @property
    def ducts(self) -> tuple[Link, ...]:
        return tuple(link for link in self.links if link.second != OVERBOARD)

    @property
    def overflows(self) -> tuple[Link, ...]:
        return tuple(link for link in self.links if link.second == OVERBOARD)

    def with_links(self, links: Sequence[Link]) -> "Network":
        return replace(self, links=tuple(links))

    def of(self, names: Sequence[str]) -> "Network":
        """Only these tanks, and the links among them."""
        kept = [self.names.index(name) for name in names]
        places = {old: new for new, old in enumerate(kept)} | {OVERBOARD: OVERBOARD}
        links = [link for link in self.links if link.first in places and link.second in places]
        return Network(
            tuple(names),
            tuple(self.solids[place] for place in kept),
            tuple(self.factors[place] for place in kept),
            tuple(Link(places[link.first], places[link.second], link.sill) for link in links),
        )

    def settled(self, volumes: Sequence[float] | Floats, heel: float = 0.0, trim_angle: float = 0.0) -> Volumes:
        """What each tank holds once she has been heeled steadily from upright."""
        held = np.array(volumes, dtype=float)
        for step in [*np.arange(0.0, heel, math.copysign(HEEL_STEP, heel)), heel]:
            self._spread(held, math.radians(step), math.radians(trim_angle))
        return tuple(held.tolist())

    def surfaces(
        self, volumes: Sequence[float], heel: float = 0.0, trim_angle: float = 0.0, *, lengthwise: bool = False
    ) -> Floats:
        """Each tank's share of the inertia of the surface that it is part of, about that surface's own centre."""
        direction = Plane(0.0, heel, trim_angle).axes[1 if lengthwise else 2]
        inertias, areas, arms = np.zeros((3, len(self.names)))
        for place, (solid, factor) in enumerate(zip(self.solids, self.factors, strict=True)):
            liquid = solid.filled(volumes[place] / factor, heel, trim_angle)
            if liquid.area_centroid:
                own = liquid.longitudinal_inertia if lengthwise else liquid.transverse_inertia
                inertias[place], areas[place] = factor * own, factor * liquid.area
                arms[place] = np.dot(direction, liquid.area_centroid)
        pools = np.arange(len(self.names))
        for link in self.wet_ducts(volumes, heel, trim_angle):
            pools[pools == pools[link.second]] = pools[link.first]
        for pool in set(pools[areas > 0]):
            among = pools == pool
            inertias[among] += areas[among] * (arms[among] - np.average(arms[among], weights=areas[among])) ** 2
        return inertias

    def moment(self, volumes: Sequence[float], trim_angle: float = 0.0) -> Floats:
        """Of these volumes about the origin, each level in its own tank with the ship upright."""
        found = np.zeros(3)
        for solid, factor, volume in zip(self.solids, self.factors, volumes, strict=True):
            found += volume * np.array(solid.filled(volume / factor, 0.0, trim_angle).centroid or solid.centroid)
        return found

    def wet_ducts(self, volumes: Sequence[float], heel: float = 0.0, trim_angle: float = 0.0) -> list[Link]:
        """Those that the liquid reaches from either end. A full tank passes on the head of the one behind it."""
        up = Plane(0.0, heel, trim_angle).up
        levels = np.array(
            [
                solid.filled(volume / factor, heel, trim_angle).plane.offset if volume > 0 else -math.inf
                for solid, factor, volume in zip(self.solids, self.factors, volumes, strict=True)
            ]
        )
        full = np.asarray(volumes) >= self.capacities * (1 - 1e-9)
        wet: list[Link] = []
        for _ in self.ducts:
            wet = [
                link
                for link in self.ducts
                if link.sill is None or levels[[link.first, link.second]].max() > np.dot(up, link.sill) - TOUCHING
            ]
            pressed = [(a, b) for link in wet for a, b in ((link.first, link.second), (link.second, link.first))]
            if not (pressed := [(a, b) for a, b in pressed if full[a] and levels[b] > levels[a]]):
                break
            for tank, behind in pressed:
                levels[tank] = max(levels[tank], levels[behind])
        return wet

    def shifts(self, volumes: Volumes) -> Floats:
        """Moments of transfer and their slopes at `TABLE_HEELS`, of the liquid that is still on board there."""
        return _shifts(self, volumes)

    def _shifts_outwards(self, volumes: Volumes, side: int) -> Iterator[tuple[float, float]]:
        start, held = np.array(volumes), np.array(volumes)
        upright = self._spread(start.copy(), 0.0, 0.0)

        def shift(contents: Floats, heel: float) -> float:
            moment = self._spread(contents, heel, 0.0)
            kept = contents.sum() / start.sum()
            before = upright if kept > 1 - 1e-9 else self._spread(kept * start, 0.0, 0.0)
            return math.sin(heel) * (moment[2] - before[2]) - math.cos(heel) * (moment[1] - before[1])

        for heel in side * np.radians(TABLE_HEELS[TABLE_HEELS >= 0]):
            here = shift(held, heel)
            yield here, (shift(held.copy(), heel + side * _SLOPE_STEP) - here) / (side * _SLOPE_STEP)

    def _spread(self, volumes: Floats, heel: float, trim: float) -> Vector:
        """Changes `volumes`, and returns their moment."""
        forest, pipes = self._system
        moment: Vector = kernel.spread(forest.tree, pipes, kernel.earth_axes(heel, trim), volumes)[0]
        return moment

    @cached_property
    def _system(self) -> tuple[Forest, Piping]:
        forest = _forest(self.solids)
        return forest, piping(forest, [(self, 1.0)])


_forest = lru_cache(maxsize=256)(Forest)


@lru_cache(maxsize=4096)
def _shifts(network: Network, volumes: Volumes) -> Floats:
    if not sum(volumes) > 0:
        return np.zeros((2, len(TABLE_HEELS)))
    port, starboard = (list(network._shifts_outwards(volumes, side)) for side in (-1, 1))
    return np.array([*port[:0:-1], (0.0, max(port[0][1], starboard[0][1])), *starboard[1:]]).T


def piping(forest: Forest, networks: Sequence[tuple[Network, float]]) -> Piping:
    """The kernel's form of several networks, each with the density of its liquid."""
    links, first = [], 0
    for network, _ in networks:
        for link in network.links:
            second = OVERBOARD if link.second == OVERBOARD else first + link.second
            links.append((first + link.first, second, *(link.sill or (math.nan,) * 3)))
        first += len(network.names)
    places = [forest.places[solid] for network, _ in networks for solid in network.solids]
    return Piping(
        np.array(places, dtype=np.int64).reshape(-1, 2),
        np.array([factor for network, _ in networks for factor in network.factors], dtype=float),
        np.array([density for network, density in networks for _ in network.names], dtype=float),
        np.array(links, dtype=float).reshape(-1, 5),
    )
