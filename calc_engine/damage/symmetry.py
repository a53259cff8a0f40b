"""Mirror images. In a symmetrical ship, symmetrically loaded, a port case need not be worked again to starboard."""

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from calc_engine.geometry.kernel import OVERBOARD
from calc_engine.geometry.mesh import Floats
from calc_engine.geometry.plane import Plane
from calc_engine.geometry.solid import Solid
from calc_engine.ship import Compartment, Ship
from calc_engine.ship.memory import remembered
from calc_engine.statics.free_surface import TankLoad
from calc_engine.statics.loading import Loading

# Metres by which two shapes, or the centre of gravity and the centreline, may differ.
SAME = 1e-4
_HEELS = np.radians([-45.0, -25.0, -10.0, -2.0, 2.0, 10.0, 25.0, 45.0])


def mirror_cases(loading: Loading, cases: Sequence[Sequence[str]]) -> dict[int, int]:
    """For each case that has a mirror image further on in the list, the place of that one."""
    return {index: mirror for index, mirror in mirror_images(loading, cases).items() if mirror > index}


def mirror_images(loading: Loading, cases: Sequence[Sequence[str]]) -> dict[int, int]:
    """For each case whose mirror image is in the list, the place of that. A symmetrical case is its own."""
    twins = _twins(loading.ship, None)
    if twins is None or not _loaded_evenly(loading, twins):
        return {}
    places = {frozenset(spaces): index for index, spaces in enumerate(cases)}
    mirrors = {index: places.get(frozenset(twins[name] for name in spaces)) for spaces, index in places.items()}
    return {index: mirror for index, mirror in mirrors.items() if mirror is not None}


def _measures(solid: Solid, side: int) -> Floats:
    """Lengths that describe a solid, or with `side` −1 its mirror image, oblique cuts included."""
    flip, found = np.array([1, side, 1]), []
    for heel, trim_angle in ((20.0, 1.0), (-55.0, -3.0)):
        offset = float(np.dot(Plane(0.0, side * heel, trim_angle).up, solid.centroid))
        below = solid.below(Plane(offset, side * heel, trim_angle))
        found += [below.volume / solid.volume ** (2 / 3), *flip * (below.centroid or solid.centroid)]
    return np.array(
        [*flip * solid.centroid, solid.volume ** (1 / 3), *np.sort(flip * solid.bounds, axis=0).flat, *found]
    )


@remembered
def _twins(ship: Ship, _: None) -> dict[str, str] | None:
    """Each space's mirror image; None unless the hull, the spaces, the deck edge and the openings all have one."""
    if not ship.spaces or np.abs(_measures(ship.hull, 1) - _measures(ship.hull, -1)).max() > SAME:
        return None
    edge = ship.deck_edge
    if np.abs(edge[:, None] - edge * (1, -1, 1)).max(axis=2).min(axis=1).max() > 10 * SAME:
        return None
    spaces = list(ship.spaces.values())
    own = np.array([_measures(space.solid, 1) for space in spaces])
    twins = {}
    for space in spaces:
        apart = np.abs(own - _measures(space.solid, -1)).max(axis=1)
        if apart.min() > SAME or _flooding_data(twin := spaces[apart.argmin()]) != _flooding_data(space):
            return None
        twins[space.name] = twin.name
    openings = Counter((opening.at, opening.kind, opening.space) for opening in ship.vessel.openings)
    mirrored = Counter(
        {((x, -y, z), kind, space and twins[space]): n for ((x, y, z), kind, space), n in openings.items()}
    )
    return twins if openings == mirrored else None


def _flooding_data(compartment: Compartment) -> tuple[object, ...]:
    space = compartment.space
    return space.effective_use, space.permeability, space.tank and space.tank.structure_factor


def _loaded_evenly(loading: Loading, twins: Mapping[str, str]) -> bool:
    def state(tank: TankLoad) -> tuple[object, ...]:
        held = tank.contents
        moment = None if tank.moment is None else round(tank.moment, 3)
        return (round(held.fraction, 9), held.density, tank.moves, tank.rule, moment) if held.fraction or moment else ()

    states = {tank.name: state(tank) for tank in loading.tanks}
    evenly = all(states.get(twins[name], ()) == own for name, own in states.items())
    upright = abs(loading.total.centre[1]) < SAME / 10
    return evenly and upright and _lose_alike(loading, twins) and _piped_alike(loading, twins)


def _piped_alike(loading: Loading, twins: Mapping[str, str]) -> bool:
    """Every open duct and overflow has its mirror image."""
    links = set()
    for network in {tank.sharing.network for tank in loading.tanks if tank.sharing}:
        for link in network.links:
            ends = (link.first,) if link.second == OVERBOARD else (link.first, link.second)
            links.add((frozenset(network.names[end] for end in ends), link.sill))
    return links == {(frozenset(twins[name] for name in ends), at and (at[0], -at[1], at[2])) for ends, at in links}


def _lose_alike(loading: Loading, twins: Mapping[str, str]) -> bool:
    """Tanks with one moment upright may still differ once she heels, when their levels range between other limits."""
    moments = {tank.name: tank.loss.at(_HEELS)[0] for tank in loading.tanks if tank.loss}
    none, most = np.zeros_like(_HEELS), loading.displacement * SAME / 10
    return all(np.abs(own + moments.get(twins[name], none)[::-1]).max() < most for name, own in moments.items())
