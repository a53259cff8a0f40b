"""The subdivision index of 2,000 distinct floodings or more at three draughts, on two processes.

The ship has the general cargo example's hull, divided into holds, wings, double bottom and 'tween decks. She is
deep and tender, so that many floodings need the converged curve.
"""

import argparse
import resource
import time
from functools import cache
from itertools import pairwise

import numpy as np

import calc_engine
from calc_engine.calculate.subdivision import calculate_subdivision
from calc_engine.model import Snapshot, dump, parse_vessel
from calc_engine.processes import on_every_core
from calc_engine.ship import build_ship
from stability_site.examples import example

CASES, SECONDS, MEGABYTES = 2000, 60.0, 1000.0
BULKHEADS = [-5, *np.linspace(8, 104, 17).tolist(), 120]


def space(name, x, y, z, **keys):
    return {"name": name, "boxes": [{"x": x, "y": y, "z": z}], **keys}


def snapshot():
    spaces = []
    for number, x in enumerate(pairwise(BULKHEADS), 1):
        spaces.append(space(f"'Tween deck {number}", x, (-10, 10), (8.4, 16), use="dry_cargo"))
        if not 20 <= x[0] < 90:
            spaces.append(space(f"Store {number}", x, (-10, 10), (-1, 8.4), use="stores"))
            continue
        spaces.append(space(f"Double bottom {number}", x, (-10, 10), (-1, 1.2)))
        spaces.append(space(f"Hold {number}", x, (-5, 5), (1.2, 8.4), use="dry_cargo"))
        for side, sign in (("P", 1), ("S", -1)):
            spaces.append(space(f"Passage {number} {side}", x, (5 * sign, 6.5 * sign), (1.2, 8.4)))
            spaces.append(space(f"Wing {number} {side}", x, (6.5 * sign, 10 * sign), (1.2, 8.4)))
    source = example("general_cargo")
    vessel = dump(source.vessel)
    kept = {key: vessel[key] for key in ("name", "type", "length_bp", "breadth", "depth", "hull")}
    openings = [{key: opening[key] for key in ("name", "at", "kind")} for opening in vessel["openings"]]
    draughts = {"deepest": {"draught": 7.6, "gm": 0.5}, "partial": {"gm": 0.6}, "light": {"draught": 4.5, "gm": 1.2}}
    vessel = kept | {"spaces": spaces, "openings": openings, "subdivision": draughts}
    return Snapshot(parse_vessel(vessel), source.files)


@cache
def ship():
    return build_ship(snapshot())


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--no-minimum-gm", action="store_true", help="time the index alone")
    search = not parser.parse_args().no_minimum_gm
    calc_engine.warm_up()
    start = time.perf_counter()
    with on_every_core():
        result = calculate_subdivision(ship(), search)
    seconds = time.perf_counter() - start
    print(f"{len(result.cases):,} cases and {len(result.sets):,} distinct floodings", end="")
    print(f" on {len(ship().hull.mesh.faces):,} triangles")
    own, workers = (resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    megabytes = max(own.ru_maxrss, workers.ru_maxrss) / 1024
    print(f"A = {result.attained_index:.4f}; minimum GM {result.calculations[0].minimum_gm.gms or 'left out'}")
    print(f"not converged: {len(result.not_converged)}; the workers' CPU time: {workers.ru_utime:.1f} s")
    met = seconds < SECONDS and len(result.sets) >= CASES
    print(f"{seconds:.1f} s (target {SECONDS:g} for {CASES:,}): {'met' if met else 'MISSED'}")
    print(f"{megabytes:.0f} MB a process (target {MEGABYTES:g}): {'met' if megabytes < MEGABYTES else 'MISSED'}")


if __name__ == "__main__":
    main()
