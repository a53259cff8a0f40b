"""Ships for the damage tests, and damage that is cut as a solid, so as to owe nothing to the generator's grid."""

from pathlib import Path

import numpy as np
import shapely
from manifold3d import CrossSection, Manifold

from calc_engine.damage.assessment import Assessor
from calc_engine.damage.cases import damage_cases
from calc_engine.formats.vessel_file import read_vessel_path
from calc_engine.model import Snapshot, dump, parse_vessel
from calc_engine.model.damage import DamageRule
from calc_engine.rules.damage.instruments import standard
from calc_engine.ship import build_ship
from calc_engine.statics.loading import load
from tests.support.ships import barge, box

FAR = 100.0
HIGH_VENTS = [{"name": f"Vent {y}", "at": [1, y, 40], "kind": "unprotected"} for y in (-1, 1)]


def room(name, x, y=(-FAR, FAR), z=(-1, FAR), **keys):
    return {"name": name, "boxes": [box(x, y, z)], **keys}


def sets(*cases):
    return {frozenset(case.split("+")) for case in cases}


def ship_of(*spaces, length=100, **keys):
    """Side damage is 7.18 m long and 4 m deep, and bottom damage 1.33 m high, when she is 100 m long."""
    return barge(length=length, breadth=20, summer_draught=4, spaces=spaces, **keys)


def holds(*bulkheads, machinery=""):
    names = "ABCDEFGH"
    return [
        room(name, (aft, forward), use="machinery" if name == machinery else "dry_cargo")
        for name, aft, forward in zip(names, bulkheads, bulkheads[1:], strict=False)
    ]


def changed(snapshot, **keys):
    return build_ship(Snapshot(parse_vessel(dump(snapshot.vessel) | keys), snapshot.files))


def box_tanker(**keys):
    return changed(read_vessel_path(Path(__file__).parent.parent / "cases" / "tanker.yaml"), **keys)


def rule_of(ship, rule="marpol", **keys):
    return standard(ship, DamageRule(rule=rule, **keys))


def generated(ship, rule="marpol", **keys):
    return {frozenset(case.spaces) for case in damage_cases(ship, rule_of(ship, rule, **keys)) if case.damages}


def assessor(ship, spaces, rule="marpol"):
    condition = ship.vessel.conditions[0]
    return Assessor(load(ship, condition), rule_of(ship, rule), spaces, condition)


def by_name(stage):
    return {result.id.split(".")[1]: result for result in stage.criteria}


class RandomDamage:
    """Damage of seeded size and place within an extent. Half of the sizes are the greatest that is allowed."""

    def __init__(self, ship, seed):
        self.ship, self.random = ship, np.random.default_rng(seed)
        self.spaces = [(name, space.body.manifold, space.solid.bounds) for name, space in ship.spaces.items()]
        slices = ship.body.manifold.slice(ship.vessel.summer_draught).to_polygons()
        self.waterplane = shapely.union_all([shapely.Polygon(ring) for ring in slices])

    def _size(self, greatest):
        return greatest * min(self.random.uniform(0.02, 2.0), 0.999)

    def _span(self, low, high, greatest):
        size = self._size(min(greatest, high - low))
        start = self.random.uniform(low, high - size)
        return start, start + size

    def side(self, extent):
        """Its inner face follows the waterline, or is flat and within the penetration all along."""
        sign, depth = self.random.choice([-1, 1]), self._size(extent.breadth)
        aft, forward = self._span(*self.waterplane.bounds[::2], extent.length)
        low, high = self._span(-3, self.ship.hull.bounds[1, 2] + 3, FAR)
        xs = np.linspace(aft, forward, 40)
        cuts = shapely.intersection(shapely.linestrings([[(x, -FAR), (x, FAR)] for x in xs]), self.waterplane)
        shell = (sign * shapely.bounds(cuts)[:, 1::2]).max(axis=1)
        inner = (shell if self.random.random() < 0.5 else np.full(len(xs), shell.max())) - depth
        outline = [*zip(xs, sign * inner, strict=True), (forward, sign * FAR), (aft, sign * FAR)]
        return CrossSection([outline[::sign]]).extrude(high - low).translate((0, 0, low))

    def bottom(self, extent):
        stern, stem = self.ship.hull.bounds[:, 0]
        aft, forward = self._span(stern if extent.aft is None else extent.aft, stem, extent.length)
        starboard, port = self._span(*self.ship.hull.bounds[:, 1], extent.breadth)
        height = 0.01 if extent.kind == "raking" else self._size(extent.height)
        return Manifold.cube((forward - aft, port - starboard, height + 1)).translate((aft, starboard, -1))

    def opened(self, extent):
        """None if the damage only grazes some space, so that it could be counted either way."""
        solid = self.side(extent) if extent.kind == "side" else self.bottom(extent)
        low, high = np.reshape(solid.bounding_box(), (2, 3))
        names = set()
        for name, body, bounds in self.spaces:
            if (bounds[0] < high).all() and (bounds[1] > low).all() and (shared := body ^ solid).volume() > 1e-12:
                if shared.volume() < 0.002 * shared.surface_area():
                    return None
                names.add(name)
        return frozenset(names)

    def sets(self, rule, count):
        return {found for extent in rule.extents for _ in range(count) if (found := self.opened(extent))}
