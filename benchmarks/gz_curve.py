"""The 13-heel free-trim curve of DTMB 5415 beside NavalToolbox, and how its time grows with the mesh.

Needs the `benchmark` extra, and REFERENCE_DATA naming the folder that holds dtmb5415.stl.
Both programs start from a hull that is already loaded, and keep nothing from one curve to the next.
"""

import os
import statistics
import time
from pathlib import Path

import navaltoolbox
import numpy as np
import trimesh

import calc_engine
from calc_engine.geometry.mesh import Mesh
from calc_engine.geometry.solid import Forest, Solid
from calc_engine.statics.floating import Floating

HEELS = [float(heel) for heel in range(0, 61, 5)]
DISPLACEMENT, CENTRE, DENSITY = 8635.0, (70.255, 0.0, 7.555), 1.025
ROUNDS = 15


def ours(mesh):
    hull = Solid(Mesh(np.array(mesh.vertices), np.array(mesh.faces)))
    forest = Forest([hull])
    return lambda: Floating(forest, [(hull, 1.0)], DENSITY, DISPLACEMENT, CENTRE).righting_levers(HEELS)


def theirs(path):
    calculator = navaltoolbox.StabilityCalculator(navaltoolbox.Vessel(navaltoolbox.Hull(str(path))), DENSITY * 1000)
    return lambda: calculator.gz_curve(DISPLACEMENT * 1000, CENTRE, HEELS).values()


def seconds(curve, repeats):
    start = time.perf_counter()
    for _ in range(repeats):
        curve()
    return (time.perf_counter() - start) / repeats


def timings():
    """Triangles; seconds for our curve, for it on 16 times the mesh, and for the peer's; and the difference in GZ."""
    path = Path(os.environ["REFERENCE_DATA"]) / "dtmb5415.stl"
    mesh = trimesh.load(path)
    calc_engine.warm_up()
    runs = [(ours(mesh), 50), (ours(mesh.subdivide().subdivide()), 10), (theirs(path), 1)]
    difference = np.abs(runs[0][0]() - runs[2][0]()).max()
    # Taking turns spreads the machine's noise evenly over the three.
    rounds = [[seconds(*run) for run in runs] for _ in range(ROUNDS)]
    return len(mesh.faces), *map(statistics.median, zip(*rounds, strict=True)), difference


def main():
    faces, plain, fine, peer, difference = timings()
    print(f"Metacentre, {faces:,} triangles: {plain * 1000:.2f} ms")
    print(f"Metacentre, {16 * faces:,} triangles: {fine * 1000:.2f} ms")
    print(f"NavalToolbox, {faces:,} triangles: {peer * 1000:.1f} ms; GZ within {difference * 1000:.1f} mm")
    print(f"{peer / plain:.0f} times as fast (target 200): {'met' if peer / plain >= 200 else 'MISSED'}")
    print(
        f"16 times the mesh: {fine / plain:.1f} times the time (target 6): {'met' if fine / plain <= 6 else 'MISSED'}"
    )


if __name__ == "__main__":
    main()
