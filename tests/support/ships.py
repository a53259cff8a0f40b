"""Small ships and solids for the engine's tests."""

import numpy as np
from manifold3d import Manifold

from calc_engine.geometry.booleans import to_mesh
from calc_engine.geometry.solid import Forest, Solid
from calc_engine.model import Snapshot, parse_vessel
from calc_engine.ship import build_ship
from calc_engine.statics.floating import Floating


def box(x, y, z):
    return {"x": x, "y": y, "z": z}


def tank(name, x, y, z, content="ballast", density=1.0, **settings):
    return {"name": name, "boxes": [box(x, y, z)], "tank": {"content": content, "density": density, **settings}}


def barge(length=60, breadth=12, depth=10, draught=4, kg=4, tcg=0, **keys):
    """A box in fresh water that floats at `draught` when her tanks are empty."""
    vessel = {
        "name": "Barge",
        "length_bp": length,
        "breadth": breadth,
        "depth": depth,
        "water_density": 1.0,
        "hull": {"boxes": [box([0, length], [-breadth / 2, breadth / 2], [0, depth])]},
        "lightship": {"mass": length * breadth * draught, "lcg": length / 2, "tcg": tcg, "vcg": kg},
        "conditions": [{"name": "Test"}],
    }
    return build_ship(Snapshot(parse_vessel(vessel | keys)))


def calculated(heels=None, condition=None, **keys):
    # It imports every rule, and tests/mutation would pay for that with each mutant.
    from calc_engine.calculate import calculate_condition

    ship = barge(conditions=[{"name": "Test", **(condition or {})}], **keys)
    return calculate_condition(ship, ship.vessel.conditions[0], heels)


def lumpy_hull(seed):
    """A tapered, unsymmetrical solid with a hollow in one side, so that no error can cancel as on a prism."""
    random = np.random.default_rng(seed)
    x = random.uniform(-1, 1, 60)
    taper = 1 - 0.6 * np.abs(x) ** 2
    points = np.column_stack([30 * x + 30, 6 * taper * random.uniform(-1, 1, 60), random.uniform(0, 8, 60)])
    return to_mesh(Manifold.hull_points(points) - Manifold.cube((9, 6, 2)).translate((22, 2, 3)))


def afloat(mesh, centre, share=0.45, **keys):
    hull = Solid(mesh)
    return Floating(Forest([hull]), [(hull, 1.0)], 1.0, share * hull.volume, tuple(centre), **keys)
