"""Volumes and centres of the spaces."""

from dataclasses import dataclass, field, replace

from calc_engine.ship import Compartment, Ship
from calc_engine.statics.joined import greatest_shares
from calc_engine.statics.plumbing import Supposition, networks
from calc_engine.statics.tank_moments import greatest_inertia, nominally_full_inertia


@dataclass(frozen=True)
class SpaceResult:
    """`volume` is moulded and `capacity` net. The rest is for tanks, at their own density.

    `mass` is when full, `free_surface_moment` the greatest at any level, and `nominally_full_moment` that of a
    cargo tank at 98% and 5°. For a tank that is `joined_to` others, both are its share of their greatest moment.
    """

    name: str
    use: str
    volume: float
    capacity: float
    lcg: float
    tcg: float
    vcg: float
    aft: float
    forward: float
    content: str | None
    density: float | None
    mass: float | None
    free_surface_moment: float | None
    nominally_full_moment: float | None
    joined_to: list[str] = field(default_factory=list)


def space_results(ship: Ship) -> list[SpaceResult]:
    results = {name: _result(compartment) for name, compartment in ship.spaces.items()}
    for network in networks(ship, Supposition(name="Tables", holes_stopped=True)):
        if not network.ducts:
            continue
        density = max(ship.tanks[name].tank.density for name in network.names)
        for name, inertia in zip(network.names, greatest_shares(network).tolist(), strict=True):
            own = results[name]
            moment = max(density * inertia, own.free_surface_moment or 0.0)
            results[name] = replace(
                own,
                free_surface_moment=moment,
                nominally_full_moment=None if own.nominally_full_moment is None else moment,
                joined_to=[other for other in network.names if other != name],
            )
    return list(results.values())


def _result(compartment: Compartment) -> SpaceResult:
    solid, tank = compartment.solid, compartment.space.tank
    density = tank.density * tank.structure_factor if tank else 0.0
    return SpaceResult(
        compartment.name,
        compartment.space.effective_use,
        solid.volume,
        compartment.capacity,
        *solid.centroid,
        aft=float(solid.bounds[0, 0]),
        forward=float(solid.bounds[1, 0]),
        content=tank.content if tank else None,
        density=tank.density if tank else None,
        mass=compartment.capacity * tank.density if tank else None,
        free_surface_moment=density * greatest_inertia(solid, 0.0, 1.0)[0] if tank else None,
        nominally_full_moment=density * nominally_full_inertia(solid) if tank and tank.content == "cargo" else None,
    )
