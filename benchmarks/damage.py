"""Deterministic damage stability of the example tanker: final-stage curves on one core, then the whole study on a
real server with one worker and with two.

Run it from the repository's root, with two cores free: `python -m benchmarks.damage`.
"""

import tempfile
import threading
import time

import psutil

import calc_engine
from benchmarks.serving import verdict
from calc_engine.calculate.damage_case import case_result
from calc_engine.damage.assessment import Assessor
from calc_engine.damage.plan import damage_plan, loading_of
from calc_engine.ship import build_ship
from stability_site.examples import example, example_files
from tests.support.server import running_site

CURVES, SECONDS, SPEED_UP, MEGABYTES = 1000, 30, 1.7, 1000


def final_stage_curves():
    """Each is converged, judged over its whole range and listed to 90°. No mirror image or quick look is used."""
    calc_engine.warm_up()
    ship = build_ship(example("product_tanker"))
    start = time.process_time()
    rule = damage_plan(ship).rules[0]
    print(f"{len(rule.cases)} cases of {len(ship.spaces)} spaces generated in {time.process_time() - start:.1f} s")
    start = time.process_time()
    loadings = [loading_of(ship, planned)[0] for planned in rule.conditions]
    work = [(loading, case) for case in rule.cases for loading in loadings]
    # Spread over the whole list, so that the large cases forward are in it too.
    for loading, case in (work[n * len(work) // CURVES] for n in range(CURVES)):
        assessor = Assessor(loading, rule.standard, case.spaces)
        assert case_result(assessor, case, [assessor.final()], None).status == "afloat"
    seconds = time.process_time() - start
    print(f"{CURVES:,} final-stage curves in {seconds:.1f} s (target {SECONDS}): {verdict(seconds < SECONDS)}")


def watch_memory(peak, stop):
    while not stop.wait(0.25):
        try:
            peak.append(max(child.memory_info().rss for child in psutil.Process().children(recursive=True)))
        except psutil.NoSuchProcess:
            continue


def whole_study(workers):
    """Seconds from request to result, and the megabytes of the largest process. A first run warms the workers."""
    files = [("file", entry) for entry in example_files("product_tanker").items()]
    peak, stop = [], threading.Event()
    with tempfile.TemporaryDirectory() as folder, running_site(folder, "--no-examples", "--processes", workers) as site:
        watcher = threading.Thread(target=watch_memory, args=(peak, stop))
        watcher.start()
        try:
            for _ in range(2):
                route = f"vessels/{site.api.post('vessels/', files=files).json()['id']}/studies/damage/"
                start = time.perf_counter()
                job = site.api.finished(site.api.post(route, json={}).json())
                seconds = time.perf_counter() - start
                assert job["state"] == "succeeded", job
        finally:
            stop.set()
            watcher.join()
        rules = site.api.get(route).json()["result"]["rules"]
    cells = sum(len(condition["outcomes"]) for rule in rules for condition in rule["conditions"])
    print(f"{cells:,} cases with their intermediate stages, {workers} worker(s): {seconds:.1f} s")
    return seconds, max(peak) / 1e6


def main():
    final_stage_curves()
    (one, memory), (two, more_memory) = whole_study(1), whole_study(2)
    print(f"two workers are {one / two:.2f} times as fast (target {SPEED_UP}): {verdict(one / two >= SPEED_UP)}")
    peak = max(memory, more_memory)
    print(f"largest process: {peak:.0f} MB (target {MEGABYTES}): {verdict(peak < MEGABYTES)}")


if __name__ == "__main__":
    main()
