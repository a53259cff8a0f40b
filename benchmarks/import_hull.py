"""A hull of 1,000,000 triangles imported as a job on a real server: binary STL in millimetres, with no deck and with
a third of its faces turned inwards. Then how quickly files past the limits are refused.

Run it from the repository's root: `python -m benchmarks.import_hull`.
"""

import gzip
import tempfile
import threading
import time
from pathlib import Path

import numpy as np
import psutil

from benchmarks.serving import verdict
from calc_engine.errors import InputError
from calc_engine.formats import ceilings
from calc_engine.formats.hulls.reader import read_drawing
from tests.support.geometry_files import VOLUME, binary_stl, hull
from tests.support.server import running_site

SECONDS, GIGABYTES, SECONDS_TO_REFUSE = 60, 2, 5


def large_hull() -> tuple[bytes, int]:
    triangles = hull("deck", stations=1001, levels=125) * 1000
    turned = np.random.default_rng(0).random(len(triangles)) < 1 / 3
    return binary_stl(np.where(turned[:, None, None], triangles[:, ::-1], triangles)), len(triangles)


def watch_memory(peak: list[int], stop: threading.Event) -> None:
    """The most that any one process of the server has held."""
    while not stop.wait(0.05):
        try:
            peak[0] = max(peak[0], *(child.memory_info().rss for child in psutil.Process().children(recursive=True)))
        except psutil.NoSuchProcess:
            continue


def import_as_a_job() -> None:
    data, count = large_hull()
    peak, stop = [0], threading.Event()
    with tempfile.TemporaryDirectory() as folder, running_site(Path(folder), "--no-examples") as site:
        vessel = site.api.post("vessels/", json={"name": "Large", "length_bp": 60, "breadth": 12, "depth": 6}).json()
        route = f"vessels/{vessel['id']}/imports/geometry/"
        threading.Thread(target=watch_memory, args=(peak, stop), daemon=True).start()
        start = time.perf_counter()
        result = site.api.finished(site.api.post(route, files={"file": ("hull.stl", data)}).json())["result"]
        previewed = time.perf_counter() - start
        site.api.post(f"{route}{result['import']}/confirm/", json={}).raise_for_status()
        total = time.perf_counter() - start
        stop.set()
    error = result["preview"]["volume"] / VOLUME - 1
    print(f"{count:,} triangles, {len(data) / 1e6:.0f} MB; volume off by {error:.1e}: {verdict(abs(error) < 1e-6)}")
    print(
        f"Previewed in {previewed:.1f} s, confirmed after {total:.1f} s (target {SECONDS}): {verdict(total < SECONDS)}"
    )
    print(f"Largest process {peak[0] / 1e9:.2f} GB (target {GIGABYTES}): {verdict(peak[0] < GIGABYTES * 1e9)}")


def refusals() -> None:
    count = ceilings.MOST_TRIANGLES + 1
    too_large = {
        "size": lambda: bytes(ceilings.LARGEST_FILE + 1),
        "unpacked size": lambda: gzip.compress(bytes(100 * ceilings.MEGABYTE), 1) * 50,
        "triangles": lambda: bytes(80) + count.to_bytes(4, "little") + bytes(50 * count),
    }
    for limit, make in too_large.items():
        data, message = make(), ""
        start = time.perf_counter()
        try:
            read_drawing(data, "hull.stl")
        except InputError as error:
            message = str(error)
        seconds = time.perf_counter() - start
        met = "limit" in message and seconds < SECONDS_TO_REFUSE
        print(f"Past the limit on {limit}, refused in {seconds:.2f} s: {verdict(met)}")


if __name__ == "__main__":
    import_as_a_job()
    refusals()
