"""Stand-alone reports. The booklet has its own assembly in `reporting.booklet`."""

from collections.abc import Sequence

from calc_engine.model import Vessel
from calc_engine.model.booklet import BookletSettings
from stability_site.reporting.blocks import Block
from stability_site.reporting.markup import element


def report_pdf(
    blocks: Sequence[Block],
    *,
    title: str,
    vessel: Vessel | None = None,
    subtitle: str = "",
    revision: str = "",
    watermark: str = "",
) -> bytes:
    """The vessel gives its name, paper size, office and logo. `revision` is printed at the foot of every page."""
    # WeasyPrint is slow to import, which no web page should pay for.
    from stability_site.reporting.printing.binding import bind
    from stability_site.reporting.printing.frame import Frame
    from stability_site.reporting.printing.layout import lay_out_matter
    from stability_site.reporting.printing.sections import Section
    from stability_site.reporting.printing.sheets import Markup

    name, settings = (vessel.name, vessel.booklet) if vessel else ("", BookletSettings())
    frame = Frame(title, name, settings, revision, watermark)
    report = Section([Markup(element("h1", title, "report") + element("p", subtitle, "subtitle")), *blocks])
    stationery, leaves = (lay_out_matter(matter, settings.paper) for matter in (frame.stationery, report.blocks))
    return bind(frame, stationery, [report], [leaves])
