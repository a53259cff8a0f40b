"""Time, memory and queries of a designer's day with ten times the usual tanks, conditions or vessels.

Each size runs in a process of its own, on a fresh SQLite database, through Django's test client. Time is processor
time, the least of three; memory is the most that Python allocated during the step.

Building a ship is measured apart, with ten times the spaces: from nothing, from the cache, and with one space changed.
"""

import os
import tempfile
import time
import tracemalloc
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import count, pairwise

from benchmarks.serving import verdict

USUAL = {"tanks": 24, "conditions": 8, "vessels": 5}
USUAL_SPACES = 60
# Ten times the work, and room for the noise of short measurements.
MOST_GROWTH = 12
# The worker reports progress by the clock and takes 25 conditions at a time, so its queries follow the work.
RECALCULATION = "A new lightship, all recalculated"


def statements(queries):
    """SQLite takes 999 values a statement, so Django cuts one bulk insert into several. They count as one."""
    texts = [query["sql"] for query in queries]
    continued = sum(
        "), (" in first and first.split(" VALUES")[0] == second.split(" VALUES")[0] for first, second in pairwise(texts)
    )
    return len(texts) - continued


def least_time(step):
    step()
    times = []
    for _ in range(3):
        start = time.process_time()
        step()
        times.append(time.process_time() - start)
    return min(times)


def peak_memory(step):
    tracemalloc.start()
    answer = step()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak, answer


def measured(step):
    from django.db import connection
    from django.test.utils import CaptureQueriesContext

    seconds = least_time(step)
    with CaptureQueriesContext(connection) as queries:
        peak, answer = peak_memory(step)
    assert getattr(answer, "status_code", 200) in (200, 202), answer
    return seconds, peak, statements(queries)


def day(folder, tanks, conditions, vessels):
    os.environ["METACENTRE_DATA"] = folder
    for name in ("DATABASE_URL", "REDIS_URL", "METACENTRE_CACHE"):
        os.environ.pop(name, None)
    from stability_site.cli.site import migrate, set_up_django

    set_up_django()
    migrate()
    from django.contrib.auth.models import User
    from django.test import Client

    from stability_site.conditions import services
    from stability_site.jobs.runner import run_queued
    from stability_site.vessels.services import create_vessel, part_of, save_part, save_section
    from tests.support.conditions import everyday_requests, tank_barge

    user, client, edits = User.objects.create_user("designer"), Client(SERVER_NAME="127.0.0.1"), count()
    client.force_login(user)
    vessel, *_ = [create_vessel(user, tank_barge(tanks, conditions), check=False) for _ in range(vessels)]
    row = vessel.conditions.first()

    def save_condition():
        save_part(row, user, dict(part_of(row)) | {"notes": str(next(edits))}, version=None)

    def change_and_calculate():
        save_section(vessel, user, "lightship", {"mass": 3000 + next(edits), "lcg": 60, "vcg": 5})
        services.refresh(vessel, user)
        run_queued(raise_errors=True)

    steps = {"Saving a condition": save_condition, RECALCULATION: change_and_calculate}
    steps |= {name: partial(request, client) for name, request in everyday_requests(vessel).items()}
    return {name: measured(step) for name, step in steps.items()}


def crowded_ship(spaces, nudge=0.0):
    """The cargo example's hull, cut into wing tanks and holds whose sloping sides lie within each other's bounds."""
    from calc_engine.model import Snapshot, dump, parse_vessel
    from stability_site.examples import example

    source = example("general_cargo")
    vessel = {key: dump(source.vessel)[key] for key in ("name", "length_bp", "breadth", "depth", "hull")}
    step, side, slices = 0.8 * vessel["length_bp"] / (spaces // 2), vessel["breadth"], []
    for number in range(spaces):
        aft = 0.1 * vessel["length_bp"] + number // 2 * step
        slope = {"start": [0, 0], "end": [side / 2, vessel["depth"]], "keep": ("above", "below")[number % 2]}
        limits = {"x": [aft + nudge * (number == 0), aft + step], "y": [-side, side], "z": [0, vessel["depth"]]}
        slices.append({"name": f"Space {number}", "boxes": [limits | {"slopes": [slope]}]})
    return Snapshot(parse_vessel(vessel | {"spaces": slices}), source.files)


def building(folder, spaces):
    from calc_engine.ship import bodies, build_ship

    snapshot, runs = crowded_ship(spaces), count(1)
    edited = [crowded_ship(spaces, run / 1000) for run in range(1, 6)]

    def in_a_new_process(snapshot):
        for cached in (bodies.bare_hull, bodies.shape_body, bodies.assembled_hull):
            cached.cache_clear()
        build_ship(snapshot)

    def from_nothing():
        os.environ["METACENTRE_CACHE"] = os.path.join(folder, str(next(runs)))
        in_a_new_process(snapshot)

    steps = {
        "From nothing": from_nothing,
        "From the cache": partial(in_a_new_process, snapshot),
        "One space changed": lambda: build_ship(edited.pop()),
    }
    return {name: (least_time(step), peak_memory(step)[0]) for name, step in steps.items()}


def apart(size, work=day):
    with tempfile.TemporaryDirectory() as folder, ProcessPoolExecutor(1) as process:
        return process.submit(work, folder, **size).result()


def building_growths():
    usual, large = (apart({"spaces": spaces}, building) for spaces in (USUAL_SPACES, 10 * USUAL_SPACES))
    print(f"Building a ship of {USUAL_SPACES} spaces, and of {10 * USUAL_SPACES}:")
    for name, (seconds, memory) in large.items():
        slower, larger = seconds / usual[name][0], memory / usual[name][1]
        times = f"{1000 * usual[name][0]:7.0f} ms {1000 * seconds:7.0f} ms"
        print(f"  {name:35} {times} (×{slower:4.1f}) memory ×{larger:4.1f}")
        yield from (slower, larger)


def main():
    usual = apart(USUAL)
    print("Usual: " + ", ".join(f"{number} {name}" for name, number in USUAL.items()))
    for name, (seconds, memory, queries) in usual.items():
        print(f"  {name:35} {1000 * seconds:7.0f} ms {memory / 2**20:7.1f} MB {queries:4} queries")
    growths, more_queries = [], []
    for grown, number in USUAL.items():
        print(f"With {10 * number} {grown}:")
        for name, (seconds, memory, queries) in apart(USUAL | {grown: 10 * number}).items():
            slower, larger, before = seconds / usual[name][0], memory / usual[name][1], usual[name][2]
            print(f"  {name:35} {1000 * seconds:7.0f} ms (×{slower:4.1f}) memory ×{larger:4.1f} {queries:4} queries")
            growths += [slower, larger]
            more_queries += [f"{name}, with more {grown}"] if queries > before and name != RECALCULATION else []
    growths += building_growths()
    print(f"Time and memory grow at most {max(growths):.1f} times: {verdict(max(growths) <= MOST_GROWTH)}")
    print(f"Query counts of requests do not grow: {verdict(not more_queries)}", *more_queries, sep="\n  ")


if __name__ == "__main__":
    main()
