"""Flood a loading: the final stage by lost buoyancy, the stages before it by added weight (MSC.1/Circ.1461)."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from calc_engine.geometry.plane import Plane
from calc_engine.geometry.solid import Solid
from calc_engine.model import Vessel
from calc_engine.model.joins import equalising_joins, joins, linked_groups
from calc_engine.statics.contents import Contents
from calc_engine.statics.floating import Floating, Liquid
from calc_engine.statics.loading import Loading, PointMass
from calc_engine.statics.residual import Flooded


class Connections:
    """Which spaces flood together. A connection works both ways, and through any number of spaces."""

    def __init__(self, vessel: Vessel) -> None:
        every, sure = joins(vessel), [join.spaces for join in equalising_joins(vessel)]
        self._doubtful = [join.spaces for join in every if join.spaces not in sure]
        self._groups, self._sure = linked_groups([join.spaces for join in every]), linked_groups(sure)

    def flooded_with(self, names: Iterable[str]) -> frozenset[str]:
        """The spaces named, and all that they are connected to."""
        return _reached(names, self._groups)

    def outcomes(self, breached: Collection[str]) -> list[frozenset[str]]:
        """Each set that may flood, `flooded_with` first.

        A connection that is closed at sea or lies high earns no credit for cross-flooding, and is not trusted to keep
        water out: she must survive with all of them passing water, with none, and with each by itself.
        """
        if not self._doubtful:
            return [self.flooded_with(breached)]
        least = _reached(breached, self._sure)
        singly = (least | _reached(pair, self._sure) for pair in self._doubtful if not least.isdisjoint(pair))
        return list(dict.fromkeys([self.flooded_with(breached), least, *singly]))


def _reached(names: Iterable[str], groups: Mapping[str, frozenset[str]]) -> frozenset[str]:
    return frozenset(other for name in names for other in groups.get(name, (name,)))


@dataclass(frozen=True, eq=False)
class Flooding:
    """`permeabilities` names every space that is open to the sea. A breached tank loses all its liquid.

    Levers refer to the intact displacement less the liquid lost, or with `intact_reference` to all of it.
    """

    loading: Loading
    permeabilities: Mapping[str, float]
    intact_reference: bool = False

    @cached_property
    def lost_liquids(self) -> dict[str, float]:
        """Tonnes, for each breached tank."""
        return {name: held.mass for name, held in self._breached.items()}

    @cached_property
    def final(self) -> Flooded:
        """Raises NoEquilibriumError if she sinks."""
        return Flooded(self.loading.ship, self.final_system, self.permeabilities)

    def stage(self, share: float) -> Flooded:
        """Raises NoEquilibriumError if she sinks at this stage, or has no rest at the final one."""
        return Flooded(self.loading.ship, self.stage_system(share, self._final_volumes), self.permeabilities)

    def floodwater(self, name: str) -> float:
        """Tonnes of sea in a space at the final stage."""
        return self._final_volumes[name] * self.permeabilities[name] * self.loading.water_density

    @cached_property
    def final_system(self) -> Floating:
        lost = [(solid, self.permeabilities[name]) for name, solid in self._open_to_the_sea.items()]
        return self._rest.floating(lost, reference_displacement=self._reference(1.0))

    def volumes_below(self, waterplane: Plane) -> dict[str, float]:
        """The moulded volume of each flooded space that lies under a waterline."""
        below = {name: solid.volume_below(waterplane) for name, solid in self._open_to_the_sea.items()}
        return {name: below.get(name, 0.0) for name in self.permeabilities}

    def stage_system(self, share: float, final_volumes: Mapping[str, float]) -> Floating:
        """When each space has lost that share of its liquid and gained that share of its final floodwater (9.3.2).

        The two mix, and move as one liquid.
        """
        liquids, pressed_full = [], []
        for name, flooded in final_volumes.items():
            solid, held = self.loading.ship.spaces[name].solid, self._breached.get(name)
            volume, mass = share * flooded, share * flooded * self.permeabilities[name] * self.loading.water_density
            if held:
                volume, mass = volume + (1 - share) * held.fraction * solid.volume, mass + (1 - share) * held.mass
            if volume >= solid.volume * (1 - 1e-7):
                pressed_full.append(PointMass(name, mass, solid.centroid))
            elif volume > 1e-9 * solid.volume:
                liquids.append(Liquid(solid, volume, mass / volume))
        loading = replace(self._rest, weights=(*self._rest.weights, *pressed_full)) if pressed_full else self._rest
        return loading.floating(liquids=liquids, reference_displacement=self._reference(share))

    @cached_property
    def _final_volumes(self) -> dict[str, float]:
        return self.volumes_below(self.final.equilibrium.waterplane)

    @cached_property
    def _open_to_the_sea(self) -> dict[str, Solid]:
        spaces = self.loading.ship.spaces
        return {
            name: inside.solid
            for name, share in self.permeabilities.items()
            if share and (inside := spaces[name].inside)
        }

    @cached_property
    def _breached(self) -> dict[str, Contents]:
        return {tank.name: tank.contents for tank in self.loading.tanks if tank.name in self.permeabilities}

    @cached_property
    def _rest(self) -> Loading:
        return self.loading.without_tanks(self.permeabilities)

    def _reference(self, share: float) -> float:
        lost = 0.0 if self.intact_reference else share * sum(self.lost_liquids.values())
        return self.loading.displacement - lost
