"""Cover, revision record, contents and index: the pages that are about the booklet itself."""

import math
from collections.abc import Sequence
from html import escape

from calc_engine.calculate.booklet import BookletResults
from calc_engine.ship import Ship
from stability_site.reporting import drawings
from stability_site.reporting.blocks import Block, Column, Drawing, Fact, Facts, Heading, Table
from stability_site.reporting.booklet.description import registration, ship_type
from stability_site.reporting.booklet.issue import Issue, written
from stability_site.reporting.booklet.opening_notices import opening_notices
from stability_site.reporting.markup import element
from stability_site.reporting.printing.document import Frame, logo
from stability_site.reporting.printing.sheets import GUTTER, Place, Sheets, side_by_side
from stability_site.reporting.typography import shorten, text_width, wrap

LIST_SIZE = 8.5
LINES_IN_COLUMN = 52


def _identity(ship: Ship, issue: Issue) -> Facts:
    vessel = ship.vessel
    entries = {
        **registration(vessel),
        "Design office": vessel.booklet.office,
        "Document number": vessel.booklet.document_number,
        "Revision": issue.revision,
        "Date": written(issue.date),
        "Status": "Draft, not for use on board" if issue.draft else "Issued for approval",
    }
    return Facts([Fact(label, shorten(text, 38)) for label, text in entries.items() if text], columns=2)


def _portrait(ship: Ship) -> Drawing:
    vessel = ship.vessel
    waterplane = drawings.even_keel(vessel.summer_draught)
    profile = drawings.profile(drawings.Scene(ship, windage=vessel.windage, waterplane=waterplane, spaces=False))
    return Drawing("portrait", profile.shapes, height=50.0 if vessel.booklet.logo else 66.0)


def _approval_box(issue: Issue) -> str:
    names = {"Prepared by": issue.prepared_by, "Checked by": issue.checked_by, "Issued by": issue.issued_by}
    office = "".join(f"<p>{label} &ensp;{element('span', shorten(name, 20))}</p>" for label, name in names.items())
    authority = "".join(f"<p>{label}</p>" for label in ("Approved by", "Date and reference", "Signature"))
    return (
        f'<table class="approval"><tr><td><strong>Design office</strong>{office}</td>'
        f"<td><strong>Administration or class</strong>{authority}</td>"
        '<td style="width:30%"><strong>Stamp</strong></td></tr></table>'
    )


def cover(sheets: Sheets, frame: Frame, ship: Ship, issue: Issue) -> str:
    vessel = ship.vessel
    sizes = f"{vessel.length_bp:g} × {vessel.breadth:g} × {vessel.depth:g} m"
    parts = (
        logo(sheets, vessel.booklet),
        element("p", frame.title, "kind"),
        element("p", vessel.name, "name long" if len(vessel.name) > 45 else "name"),
        element("p", ", ".join(filter(None, (ship_type(vessel), sizes))), "subtitle"),
        sheets.render([_portrait(ship), _identity(ship, issue)], frame.width),
        _approval_box(issue),
    )
    return f'<div class="cover">{"".join(parts)}</div>'


def record_blocks(ship: Ship, results: BookletResults, issue: Issue) -> list[Block]:
    titles = ("Revision", "Date", "Description", "Prepared by", "Checked by", "Status")
    rows = [
        [line.revision, written(line.date), line.description, line.prepared_by, line.checked_by, line.status]
        for line in issue.revisions
    ]
    return [
        Heading("Revision record", 1, index=["Revision record"]),
        Table("revisions", [Column(title, kind="text") for title in titles], rows),
        Heading("Summary", 1),
        *opening_notices(ship, results),
    ]


def _entry(text: str, place: Place, room: float, strong: bool = False) -> tuple[str, int]:
    """A link with its dots written out, as WeasyPrint draws a leader dot by dot; and the lines it takes."""
    room = room / LIST_SIZE - 1.9
    lines = wrap(text, room - 1, strong)
    dots = int((room - text_width(lines[-1], strong) - (len(lines) > 1)) / text_width(". ", strong))
    words = escape("\n\u2003".join(lines))
    link = f'<a href="#{place.anchor}" class="{"chapter" if strong else ""}">{words}{" ." * dots}</a>'
    return link, len(lines)


def _in_columns(entries: Sequence[tuple[str, int]], count: int, room: float) -> str:
    """Balanced here, since CSS columns are laid out many times over."""
    total = sum(lines for _, lines in entries)
    columns = count * math.ceil(total / (count * LINES_IN_COLUMN))
    filled, written_lines = [""] * columns, 0
    for link, lines in entries:
        filled[written_lines * columns // total] += link
        written_lines += lines
    rows = (side_by_side([(column, room) for column in filled[at : at + count]]) for at in range(0, columns, count))
    return f'<div class="page-list">{"".join(rows)}</div>'


def contents(places: Sequence[Place], width: float) -> str:
    room = (width - GUTTER) / 2
    listed = [place for place in places if place.heading.level <= 2]
    entries = [_entry(place.heading.text, place, room, place.heading.level == 1) for place in listed]
    return f"<h1>Contents</h1>{_in_columns(entries, 2, room)}"


def index(places: Sequence[Place], width: float) -> str:
    """Each term points to the first heading that lists it."""
    room = (width - 2 * GUTTER) / 3
    terms = {term: place for place in reversed(places) for term in place.heading.index}
    return _in_columns([_entry(term, terms[term], room) for term in sorted(terms, key=str.casefold)], 3, room)
