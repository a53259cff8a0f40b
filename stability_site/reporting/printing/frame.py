"""The head and foot of the pages."""

from dataclasses import dataclass
from html import escape

from calc_engine import __version__
from calc_engine.model.booklet import BookletSettings
from stability_site.reporting.markup import element
from stability_site.reporting.palette import MUTED
from stability_site.reporting.picture import POINTS_PER_MM
from stability_site.reporting.printing.leaves import BOTTOM_MARGIN, RIGHT_MARGIN
from stability_site.reporting.printing.plates import Plate, Run, baseline
from stability_site.reporting.printing.sheets import Logo, Markup, Matter
from stability_site.reporting.typography import plain_spaces, shorten, text_width

FOOT_SIZE = 7.5
# From the bottom of the text to the top of the foot's line, as in the style sheet.
FOOT_DROP = 5.2 * POINTS_PER_MM + 0.4


@dataclass(frozen=True)
class Frame:
    """What every page says about the document that it belongs to."""

    title: str
    vessel: str
    settings: BookletSettings
    revision: str = ""
    watermark: str = ""

    @property
    def stationery(self) -> list[Matter]:
        """One page, which is printed over all the others."""
        settings = self.settings
        identity = shorten(" · ".join(filter(None, (self.revision, settings.document_number))), 28)
        vessel = element("strong", shorten(self.vessel, 32))
        rest = (
            f"{element('span', shorten(settings.office, 20))}</div>"
            f'<div id="top-right">{vessel}<br>{escape(shorten(self.title, 34))}</div>'
            f'<div id="bottom-left">{escape(identity or f"Metacentre {__version__}")}</div>'
            f"{element('div', self.watermark, 'watermark')}</div>"
        )
        return [Markup('<div class="stationery"><div id="top-left">'), Logo(settings.logo or ""), Markup(rest)]


def add_foot(page: Plate, section: str, number: int, count: int) -> None:
    """Names the chapter or section that the page belongs to, and its number."""
    section, numbering = shorten(plain_spaces(section), 29), f"Page {number} of {count}"
    start = -text_width(numbering)
    runs = [(start - 1 - text_width(section), Run(section, colour=MUTED)), (start, Run(numbering, colour=MUTED))]
    top = page.height - BOTTOM_MARGIN + FOOT_DROP
    page.line(top + baseline(FOOT_SIZE, 1.2 * FOOT_SIZE), runs, FOOT_SIZE, page.width - RIGHT_MARGIN)
