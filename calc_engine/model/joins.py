"""The ways between spaces, whether the file gives them as `connections` or only as `connected_to`."""

import math
from collections.abc import Collection, Iterator, Sequence

from calc_engine.model.spaces import Connection
from calc_engine.model.vessel import Vessel

# As a share of the depth. A connection that lies higher may stay above the floodwater.
LOW_DUCT = 0.2


def joins(vessel: Vessel) -> list[Connection]:
    """A pair that only `connected_to` names is a connection of which nothing else is known."""
    found = list(vessel.connections)
    pairs = {frozenset(connection.spaces) for connection in found}
    for space in vessel.spaces:
        for other in space.connected_to:
            if other != space.name and (pair := frozenset((space.name, other))) not in pairs:
                pairs.add(pair)
                found.append(Connection.model_construct(name=f"{space.name} to {other}", spaces=(space.name, other)))
    return found


def open_joins(vessel: Vessel) -> list[Connection]:
    """Those that are not known to be closed at sea."""
    return [join for join in joins(vessel) if join.open_at_sea is not False]


def equalising_joins(vessel: Vessel) -> list[Connection]:
    """Those that earn credit for cross-flooding."""
    return [join for join in open_joins(vessel) if join.at is None or join.at[2] <= LOW_DUCT * vessel.depth]


def joins_through(ways: Sequence[Connection], ends: Collection[str]) -> Iterator[Connection]:
    """One for each two `ends` that the ways join through other spaces, at the highest point of the lowest route."""
    ways = sorted((way for way in ways if not all(name in ends for name in way.spaces)), key=_height)
    done: set[str] = set()
    for start in dict.fromkeys(name for way in ways for name in way.spaces if name in ends):
        done.add(start)
        reached, inside, highest = {start}, {start}, None
        while way := next((w for w in ways if inside & set(w.spaces) and not reached >= set(w.spaces)), None):
            [name] = set(way.spaces) - reached
            reached.add(name)
            highest = max(highest or way, way, key=_height)
            if name not in ends:
                inside.add(name)
            elif name not in done:
                yield Connection.model_construct(name=highest.name, spaces=(start, name), at=highest.at)


def _height(way: Connection) -> float:
    return -math.inf if way.at is None else way.at[2]


def linked_groups(pairs: list[tuple[str, ...]]) -> dict[str, frozenset[str]]:
    """For each name in a pair, all that it reaches through any number of pairs, itself included."""
    groups: dict[str, frozenset[str]] = {}
    for pair in pairs:
        group = frozenset(other for name in pair for other in groups.get(name, (name,)))
        groups.update(dict.fromkeys(group, group))
    return groups
