"""Parts of the small ships whose limiting KG is tested."""

from tests.support import ships

VENTS = [{"name": f"Vent {y}", "at": [30, y, 14], "kind": "unprotected"} for y in (-1, 1)]
ONE_DRAUGHT = {"limit_draughts": [4], "trims": [0]}


def tank(name, x, y=(-6, 6), z=(0, 10), content="fuel_oil", density=1.0, **keys):
    return ships.tank(name, x, y, z, content, density, **keys)


def listed(*cases, stages=1):
    return {
        "damage_rules": [{"rule": "marpol", "generate": False}],
        "damage_cases": [{"name": " + ".join(names), "spaces": names} for names in cases],
        "damage": {"intermediate_stages": stages},
        "openings": VENTS,
    }
