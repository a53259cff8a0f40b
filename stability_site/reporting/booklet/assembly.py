"""From results to the printed booklet."""

from collections.abc import Callable

from calc_engine.calculate import ConditionResult
from calc_engine.calculate.booklet import BookletResults
from calc_engine.progress import Progress, unreported
from calc_engine.ship import Ship
from stability_site.reporting.blocks import Block, Chart, Drawing, Heading, walk
from stability_site.reporting.booklet.chapters import chapter_blocks
from stability_site.reporting.booklet.issue import Issue
from stability_site.reporting.pdf import report_pdf
from stability_site.reporting.presenters.compliance import instruments_table
from stability_site.reporting.presenters.condition import caveat_notices, condition_blocks, doubt_notices

TITLE = "Trim and stability booklet"
# Shares of the time: the pictures are drawn, then the pages are laid out, and the rest goes on writing them.
DRAWING_SHARE, LAYOUT_SHARE = 0.15, 0.6
LINES_ON_A_PAGE = 45


def _page_counter(report: Progress, expected: float) -> Callable[[int], None]:
    """Contents and index are laid out a second time, which must not turn the progress back."""
    furthest = 0

    def on_page(page: int) -> None:
        nonlocal furthest
        message = f"Laying out page {page}" if page > furthest else "Writing the PDF"
        furthest = max(furthest, page)
        report(DRAWING_SHARE + LAYOUT_SHARE * min(furthest / expected, 1.0), message)

    return on_page


def booklet_pdf(
    ship: Ship, results: BookletResults, issue: Issue | None = None, progress: Progress | None = None
) -> bytes:
    """Nothing about the conditions is calculated here: the ship gives only her particulars and her drawings."""
    # WeasyPrint and Matplotlib take seconds to import, which no web page should pay for.
    from stability_site.reporting.booklet import front
    from stability_site.reporting.printing.document import PRINTING, Frame, write_pdf
    from stability_site.reporting.printing.sheets import Sheets

    issue, report = issue or Issue(), progress or unreported
    vessel = ship.vessel
    frame = Frame(TITLE, vessel.name, vessel.booklet, issue.label, "DRAFT" if issue.draft else "")
    report(0.0, "Assembling the chapters")
    blocks: list[Block] = [*chapter_blocks(ship, results, issue), Heading("Index", 1)]
    pictures = 1 + sum(isinstance(block, Chart | Drawing) for block in walk(blocks))
    drawn = iter(range(pictures))
    sheets = Sheets(lambda: report(DRAWING_SHARE * next(drawn, pictures) / pictures, "Drawing charts and plans"))
    with PRINTING:
        opening = front.cover(sheets, frame, ship, issue)
        opening += sheets.render(front.record_blocks(ship, results, issue), frame.width)
        first = len(sheets.places)
        chapters = sheets.render(blocks, frame.width)
        opening += front.contents(sheets.places[first:], frame.width)
        body = opening + chapters + front.index(sheets.places, frame.width)
        expected = 3 + pictures / 3 + (body.count("<tr") + body.count("\n")) / LINES_ON_A_PAGE
        content = write_pdf(sheets, frame, body, _page_counter(report, expected))
    report(1.0, "Done")
    return content


def condition_pdf(ship: Ship, result: ConditionResult) -> bytes:
    """The short report of one condition."""
    blocks = condition_blocks(result, ship, brief=True, remarks=[*doubt_notices(result), *caveat_notices([result])])
    blocks.append(instruments_table(result.instruments))
    return report_pdf(blocks, title=result.name, subtitle="Loading condition", vessel=ship.vessel)
