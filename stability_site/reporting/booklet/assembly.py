"""From results to the printed booklet."""

from calc_engine.calculate import ConditionResult
from calc_engine.calculate.booklet import BookletResults
from calc_engine.processes import finish
from calc_engine.progress import Progress, unreported
from calc_engine.ship import Ship
from calc_engine.work import Work, each
from stability_site.reporting.booklet.chapters import chapter_blocks
from stability_site.reporting.booklet.issue import Issue
from stability_site.reporting.pdf import report_pdf
from stability_site.reporting.presenters.compliance import instruments_table
from stability_site.reporting.presenters.condition import caveat_notices, condition_blocks, doubt_notices

TITLE = "Trim and stability booklet"
SECONDS_A_SECTION, SECTIONS_IN_PART = 0.08, 8


def printing_work(ship: Ship, results: BookletResults, issue: Issue) -> Work[bytes]:
    """Nothing about the conditions is calculated here: the ship gives only her particulars and her drawings."""
    # WeasyPrint is slow to import, which no web page should pay for.
    from stability_site.reporting.booklet import front
    from stability_site.reporting.printing.binding import bind
    from stability_site.reporting.printing.frame import Frame
    from stability_site.reporting.printing.sections import layout_piece, sections_of

    vessel = ship.vessel
    frame = Frame(TITLE, vessel.name, vessel.booklet, issue.label, "DRAFT" if issue.draft else "")
    sections = front.around(sections_of(chapter_blocks(ship, results)), TITLE, ship, results, issue)
    matter = [frame.stationery, *(section.blocks for section in sections)]
    pieces = [layout_piece(blocks, vessel.booklet.paper) for blocks in matter]
    stationery, *laid_out = yield from each(pieces, "Laying out the pages", 1.0, SECTIONS_IN_PART, SECONDS_A_SECTION)
    return bind(frame, stationery, sections, laid_out)


def booklet_pdf(
    ship: Ship, results: BookletResults, issue: Issue | None = None, progress: Progress | None = None
) -> bytes:
    return finish(ship, printing_work(ship, results, issue or Issue()), progress or unreported)


def condition_pdf(ship: Ship, result: ConditionResult) -> bytes:
    """The short report of one condition."""
    blocks = condition_blocks(result, ship, brief=True, remarks=[*doubt_notices(result), *caveat_notices([result])])
    blocks.append(instruments_table(result.instruments))
    return report_pdf(blocks, title=result.name, subtitle="Loading condition", vessel=ship.vessel)
