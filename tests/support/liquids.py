"""The boxes of `cross_connected` and `open_hopper`, with other tanks, ducts and overflows."""

from calc_engine.calculate.condition import calculate_condition
from calc_engine.model import Condition, parse
from tests.support.faults import fault_ship

RHO = 1.025
WINGS = ["Wing P", "Wing S"]
# Of the wings of `cross_connected`, each 16 × 2 m and 5 m off the centreline: alone, and sharing a surface.
APART = RHO * 2 * 16 * 2**3 / 12
JOINED = APART + RHO * 2 * 32 * 5**2
RIM = [[x, y, 10] for x in (18, 42) for y in (-5, 5)]
HOPPER = RHO * 24 * 10**3 / 12


def tank(name, x, y, z=(0, 6), slopes=(), **more):
    data = {"content": "ballast", "density": RHO} | more
    return {"name": name, "boxes": [{"x": x, "y": y, "z": z, "slopes": slopes}], "tank": data, "cut_to_hull": False}


def wings(**more):
    return [tank("Wing P", (22, 38), (4, 6), **more), tank("Wing S", (22, 38), (-6, -4), **more)]


def duct(spaces=WINGS, open_at_sea=True, **more):
    return {"name": " to ".join(spaces), "spaces": spaces, "open_at_sea": open_at_sea} | more


def joined(*connections, **keys):
    return fault_ship("cross_connected", **({"connections": connections or [duct()], "conditions": []} | keys))


def hopper(overflow=RIM, **keys):
    return fault_ship("open_hopper", spaces=[tank("Hopper", (18, 42), (-5, 5), (2, 10), overflow=overflow)], **keys)


def condition(tanks, **more):
    return parse(Condition, {"name": "C", "tanks": tanks} | more)


def calculated(ship, tanks=None, heels=(), **more):
    return calculate_condition(ship, condition(tanks or dict.fromkeys(WINGS, 50), **more), heels)
