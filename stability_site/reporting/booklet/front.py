"""Cover, revision record, contents and index: the pages that are about the booklet itself."""

import math
from collections.abc import Sequence
from dataclasses import replace

from calc_engine.calculate.booklet import BookletResults
from calc_engine.ship import Ship
from stability_site.reporting import drawings
from stability_site.reporting.blocks import Block, Column, Drawing, Fact, Facts, Heading, Paragraph, Table
from stability_site.reporting.booklet.description import registration, ship_type
from stability_site.reporting.booklet.issue import Issue, written
from stability_site.reporting.booklet.opening_notices import opening_notices
from stability_site.reporting.markup import element
from stability_site.reporting.printing.binding import place_name
from stability_site.reporting.printing.page_lists import Listed, PageList
from stability_site.reporting.printing.sections import Section, opened_by
from stability_site.reporting.printing.sheets import Logo, Markup, Matter, printed_headings
from stability_site.reporting.typography import shorten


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


def _cover(title: str, ship: Ship, issue: Issue) -> list[Matter]:
    vessel = ship.vessel
    sizes = f"{vessel.length_bp:g} × {vessel.breadth:g} × {vessel.depth:g} m"
    titles = (
        element("p", title, "kind"),
        element("p", vessel.name, "name long" if len(vessel.name) > 45 else "name"),
        element("p", ", ".join(filter(None, (ship_type(vessel), sizes))), "subtitle"),
    )
    return [
        Markup('<div class="cover">'),
        Logo(vessel.booklet.logo or ""),
        Markup("".join(titles)),
        _portrait(ship),
        _identity(ship, issue),
        Markup(f"{_approval_box(issue)}</div>"),
    ]


def _record(ship: Ship, results: BookletResults, issue: Issue) -> list[Block]:
    titles = ("Revision", "Date", "Description", "Prepared by", "Checked by", "Status")
    rows = [
        [line.revision, written(line.date), line.description, line.prepared_by, line.checked_by, line.status]
        for line in issue.revisions
    ]
    return [
        Heading("Revision record", 1, index=["Revision record"]),
        Table("revisions", [Column(title, kind="text") for title in titles], rows),
        *([Paragraph(f"SHA-256 of the inputs: {issue.inputs_digest}", small=True)] if issue.inputs_digest else []),
        Heading("Summary", 1),
        *opening_notices(ship, results),
    ]


def _places(sections: Sequence[Section], first: int = 0) -> list[tuple[str, Heading]]:
    return [
        (place_name(number, index), heading)
        for number, section in enumerate(sections, first)
        for index, heading in enumerate(printed_headings(section.blocks))
    ]


def _index(places: Sequence[tuple[str, Heading]]) -> Section:
    """Each term points to the first heading that lists it."""
    terms = {term: place for place, heading in reversed(places) for term in heading.index}
    entries = [Listed(term, terms[term]) for term in sorted(terms, key=str.casefold)]
    return opened_by(Heading("Index", 1), [PageList(entries, 3)])


def around(chapters: Sequence[Section], title: str, ship: Ship, results: BookletResults, issue: Issue) -> list[Section]:
    """The whole booklet: the chapters, with what goes before and after them."""
    cover, record = Section(_cover(title, ship, issue)), Section(_record(ship, results, issue), room=math.inf)
    index = _index(_places([cover, record, *chapters]))
    listed = [(place, heading) for place, heading in _places([*chapters, index], 2) if heading.level <= 2]
    contents = PageList([Listed(heading.text, place, heading.level == 1) for place, heading in listed], 2)
    return [cover, replace(record, blocks=[*record.blocks, Markup("<h1>Contents</h1>"), contents]), *chapters, index]
