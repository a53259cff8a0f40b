"""How fast a booklet is printed, in how much memory, and how the time grows with its pages."""

import io
import resource
import sys
import time
from dataclasses import replace

from pypdf import PdfReader

import calc_engine
from benchmarks.serving import verdict
from calc_engine.calculate.booklet import calculate_booklet
from calc_engine.processes import on_every_core
from calc_engine.ship import build_ship
from stability_site.examples import example, example_names
from stability_site.reporting.booklet import booklet_pdf
from stability_site.reporting.markup import cell_table
from stability_site.reporting.presenters.tank_tables import sounding_tables
from stability_site.reporting.printing.document import PRINTING, Frame, write_pdf
from stability_site.reporting.printing.sheets import Sheets

SECONDS_A_PAGE, TABLE_SPEED_UP, MEGABYTES = 0.3, 3.0, 1000
# Some five times the pages may cost this much more a page, and still count as in proportion.
GROWTH, REPEATS = 1.25, 6


def timed(make):
    start = time.process_time()
    content = make()
    return time.process_time() - start, len(PdfReader(io.BytesIO(content)).pages)


def print_booklet(name, ship, results):
    seconds, pages = timed(lambda: booklet_pdf(ship, results))
    each = seconds / pages
    print(f"{name}: {pages} pages in {seconds:.1f} s, {each:.3f} s a page", end=" ")
    print(f"(target {SECONDS_A_PAGE}): {verdict(each < SECONDS_A_PAGE)}")
    return each


def compare_tables(ship, results):
    tables, frame = sounding_tables(results.tanks), Frame("Tables", ship.vessel.name, ship.vessel.booklet)
    with PRINTING:
        lines, _ = timed(lambda: write_pdf(Sheets(), frame, Sheets().render(tables, frame.width)))
        cells, _ = timed(lambda: write_pdf(Sheets(), frame, "".join(map(cell_table, tables))))
    figures = sum(len(table.rows) * len(table.columns) for table in tables)
    print(
        f"{figures} figures: {lines:.2f} s as lines and {cells:.2f} s as cells, {cells / lines:.1f} times as fast",
        end=" ",
    )
    print(f"(target {TABLE_SPEED_UP:g}): {verdict(cells / lines >= TABLE_SPEED_UP)}")


def enlarged(ship, results):
    """The same booklet with every condition and sounding table several times over."""
    vessel = ship.vessel.model_copy(update={"conditions": ship.vessel.conditions * REPEATS})
    tanks = replace(results.tanks, soundings=results.tanks.soundings * REPEATS)
    return ship.with_vessel(vessel), replace(results, conditions=results.conditions * REPEATS, tanks=tanks)


def main():
    calc_engine.warm_up()
    booklets = {}
    for name in sys.argv[1:] or example_names():
        ship = build_ship(example(name))
        start = time.perf_counter()
        with on_every_core():
            booklets[name] = ship, calculate_booklet(ship)
        print(f"{name}: calculated in {time.perf_counter() - start:.1f} s, on every core")
    first = next(iter(booklets))
    booklet_pdf(*booklets[first])  # Imports and fonts are loaded once for a worker, not for each booklet.
    rates = {name: print_booklet(name, *booklet) for name, booklet in booklets.items()}
    growth = print_booklet(f"{first}, enlarged", *enlarged(*booklets[first])) / rates[first]
    print(f"time a page, enlarged over plain: {growth:.2f} (target {GROWTH}): {verdict(growth <= GROWTH)}")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    print(f"peak memory: {peak:.0f} MB (target {MEGABYTES}): {verdict(peak < MEGABYTES)}")
    compare_tables(*booklets[first])


if __name__ == "__main__":
    main()
