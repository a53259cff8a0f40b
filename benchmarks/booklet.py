"""How fast a booklet is printed, how time and memory grow with its pages, and how long a new draft takes."""

import io
import multiprocessing
import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace

from pypdf import PdfReader

import calc_engine
from benchmarks.serving import site_with, verdict
from calc_engine.calculate.booklet import calculate_booklet
from calc_engine.processes import on_every_core
from calc_engine.ship import build_ship
from stability_site.examples import example, example_names
from stability_site.reporting.booklet import booklet_pdf

SECONDS_A_PAGE, MEGABYTES, MANY_PAGES = 0.1, 1000, 500


def pages_of(content):
    return len(PdfReader(io.BytesIO(content)).pages)


def on_one_core(name, results, repeats):
    """Pages, seconds and peak megabytes, with every condition and sounding table several times over."""
    ship = build_ship(example(name))
    ship = ship.with_vessel(ship.vessel.model_copy(update={"conditions": ship.vessel.conditions * repeats}))
    tanks = replace(results.tanks, soundings=results.tanks.soundings * repeats)
    results = replace(results, conditions=results.conditions * repeats, tanks=tanks)
    calc_engine.warm_up()
    start = time.process_time()
    content = booklet_pdf(ship, results)
    seconds, usage = time.process_time() - start, resource.getrusage(resource.RUSAGE_SELF)
    return pages_of(content), seconds, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def in_a_new_process(name, results, repeats=1):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        pages, seconds, peak = pool.submit(on_one_core, name, results, repeats).result()
    each = seconds / pages
    print(f"{name}: {pages} pages in {seconds:.1f} s on one core with its imports, {peak:.0f} MB at the peak;", end=" ")
    print(f"{each:.3f} s a page (target {SECONDS_A_PAGE}): {verdict(each < SECONDS_A_PAGE)}")
    return pages, seconds, peak


def growth(name, results, plain):
    few, _, _ = plain
    twice, _, _ = in_a_new_process(name, results, 2)
    enlarged = in_a_new_process(name, results, 2 + (MANY_PAGES - few) // (twice - few))
    pages, seconds, memory = (large / small for large, small in zip(enlarged, plain, strict=True))
    met = max(seconds, memory) <= pages and enlarged[2] < MEGABYTES
    print(f"{pages:.1f} times the pages: {seconds:.1f} times the time, {memory:.1f} times the memory", end=" ")
    print(f"(target in proportion, and under {MEGABYTES} MB): {verdict(met)}")


def new_drafts(name):
    """From the request to the stored PDF, with a tenth off the first item of the second condition each time."""
    with site_with(name) as (server, vessel):

        def draft():
            start = time.perf_counter()
            job = server.api.post(f"{vessel}/booklets/", json={}).json()
            while job["state"] in ("queued", "running"):
                time.sleep(0.1)
                job = server.api.get(job["url"]).json()
            assert job["state"] == "succeeded", job
            return time.perf_counter() - start

        print(f"{name}: the first draft on the site takes {draft():.1f} s")
        address = f"{vessel}/conditions/{server.api.get(f'{vessel}/conditions/').json()['results'][1]['id']}/"
        for _ in range(3):
            read = server.api.get(address)
            items = read.json()["items"]
            items[0]["mass"] *= 0.9
            edit = server.api.patch(address, json={"items": items}, headers={"If-Match": read.headers["ETag"]})
            edit.raise_for_status()
            print(f"{name}: a new draft after one condition has changed takes {draft():.1f} s")


def main():
    calc_engine.warm_up()
    names = sys.argv[1:] or example_names()
    for name in names:
        ship = build_ship(example(name))
        with on_every_core():
            start = time.perf_counter()
            results = calculate_booklet(ship)
            calculated = time.perf_counter()
            booklet_pdf(ship, results)
            printed = time.perf_counter()
        print(
            f"{name}: calculated in {calculated - start:.1f} s, printed in {printed - calculated:.1f} s, on all cores"
        )
        plain = in_a_new_process(name, results)
        if name == names[0]:
            growth(name, results, plain)
            new_drafts(name)


if __name__ == "__main__":
    main()
