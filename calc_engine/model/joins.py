"""The ways between spaces, whether the file gives them as `connections` or only as `connected_to`."""

from calc_engine.model.spaces import Connection
from calc_engine.model.vessel import Vessel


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


def linked_groups(pairs: list[tuple[str, ...]]) -> dict[str, frozenset[str]]:
    """For each name in a pair, all that it reaches through any number of pairs, itself included."""
    groups: dict[str, frozenset[str]] = {}
    for pair in pairs:
        group = frozenset(other for name in pair for other in groups.get(name, (name,)))
        groups.update(dict.fromkeys(group, group))
    return groups
