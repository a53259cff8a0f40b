"""The other one of a port and starboard pair."""

import re

from calc_engine import model as inputs
from calc_engine.errors import InputError

_PAIRS = [("P", "S"), ("PS", "SB"), ("port", "starboard"), ("Port", "Starboard"), ("PORT", "STARBOARD")]
_OTHER_SIDE = {"stbd": "port", "Stbd": "Port", "STBD": "PORT"} | dict(_PAIRS) | {b: a for a, b in _PAIRS}
_SIDE = re.compile(rf"(?<![^\W\d_])({'|'.join(_OTHER_SIDE)})(?![^\W\d_])(?![/&.]\w)")


def other_side(name: str) -> str | None:
    """`DB 3P` gives `DB 3S`. None if the name tells no side."""
    sides = list(_SIDE.finditer(name))
    if not sides:
        return None
    return name[: sides[-1].start()] + _OTHER_SIDE[sides[-1][0]] + name[sides[-1].end() :]


def _pair_names(name: str, y: float | None) -> tuple[str, str]:
    if twin := other_side(name):
        return name, twin
    if y is None:
        raise InputError("end the name in P or S, so that the other side can be named", "name")
    return (f"{name} P", f"{name} S") if y > 0 else (f"{name} S", f"{name} P")


def _across(name: str, vessel: inputs.Vessel) -> str:
    """The space that stands to the other side as `name` does to this one."""
    for space in vessel.spaces:
        if space.mirror_of == name:
            return space.name
        if space.name == name and space.mirror_of:
            return space.mirror_of
    return next((space.name for space in vessel.spaces if space.name == other_side(name)), name)


def space_pair(space: inputs.Space, vessel: inputs.Vessel) -> list[inputs.Space]:
    """The twin takes its shape from the first, and so follows every later change to it."""
    limits = [y for box in space.boxes for y in box.y]
    if limits and min(limits) + max(limits) == 0:
        raise InputError("a space that is centred on the centreline has no other side", "boxes")
    name, twin_name = _pair_names(space.name, min(limits) + max(limits) if limits else None)
    data = inputs.dump(space)
    shape = {*inputs.Shape.model_fields, "add_spaces", "subtract_boxes", "subtract_spaces"}
    twin = {key: value for key, value in data.items() if key not in shape}
    twin |= {"name": twin_name, "mirror_of": name, "connected_to": [_across(n, vessel) for n in space.connected_to]}
    if space.tank:
        points = {"sounding_pipe": space.tank.sounding_pipe, "overflow": space.tank.overflow}
        twin["tank"] = data["tank"] | {key: [(x, 0.0 - y, z) for x, y, z in own] for key, own in points.items()}
    return [inputs.parse(inputs.Space, data | {"name": name}), inputs.parse(inputs.Space, twin)]


def opening_pair(opening: inputs.Opening, vessel: inputs.Vessel) -> list[inputs.Opening]:
    x, y, z = opening.at
    if y == 0:
        raise InputError("an opening on the centreline has no other side", "at")
    name, twin_name = _pair_names(opening.name, y)
    data = inputs.dump(opening)
    twin = data | {"name": twin_name, "at": (x, -y, z), "space": opening.space and _across(opening.space, vessel)}
    return [inputs.parse(inputs.Opening, data | {"name": name}), inputs.parse(inputs.Opening, twin)]
