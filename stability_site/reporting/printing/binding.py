"""Sections that were laid out apart, joined into one PDF. Only here is it known which page is which."""

import io
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from pypdf import PdfReader
from pypdf.generic import Fit, IndirectObject

from calc_engine import __version__
from stability_site.reporting.printing import fonts, page_lists
from stability_site.reporting.printing.frame import Frame, add_foot
from stability_site.reporting.printing.layout import lay_out
from stability_site.reporting.printing.leaves import BOTTOM_MARGIN, TOP_MARGIN, Leaves, Link, Needs, Spot
from stability_site.reporting.printing.objects import Writer, pdf_object
from stability_site.reporting.printing.plates import Plate, baseline, opacity_name
from stability_site.reporting.printing.sections import Section
from stability_site.reporting.printing.sheets import Sheets, printed_headings
from stability_site.reporting.typography import text_width


def place_name(section: int, heading: int) -> str:
    """`heading` counts the `printed_headings` of that section."""
    return f"{section}.{heading}"


@dataclass
class _Page:
    """`overlays` are printed after its own content, each moved down by a distance. So is `stamp`, last of all."""

    page: Any
    stamp: Plate
    overlays: list[tuple[IndirectObject, float]] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)
    sections: list[str] = field(default_factory=list)


class _Binder:
    def __init__(self) -> None:
        self.writer = Writer()
        self.pages: list[_Page] = []
        self.places: dict[str, Spot] = {}
        self.parents: list[tuple[int, IndirectObject]] = []
        self.resources: list[tuple[Any, Needs]] = []
        # How far down the last page is filled.
        self.end = 0.0

    def _open(self, leaves: Leaves) -> tuple[Sequence[Any], IndirectObject]:
        """Its pages, and the resources that they share."""
        pages: Any = PdfReader(io.BytesIO(leaves.pdf)).pages
        resources = pages[0]["/Resources"].clone(self.writer)
        for name, font in resources["/Font"].items():
            fonts.tag_anew(font.get_object(), f"{len(self.resources)}{name}")
        self.resources.append((resources, leaves.needs))
        return pages, resources.indirect_reference

    def _form(self, page: Any, resources: IndirectObject) -> IndirectObject:
        entries = {"/Type": "/XObject", "/Subtype": "/Form", "/BBox": page.mediabox, "/Resources": resources}
        return self.writer.stream(page["/Contents"].get_data(), entries)

    def forms(self, leaves: Leaves) -> list[IndirectObject]:
        pages, resources = self._open(leaves)
        return [self._form(page, resources) for page in pages]

    def add(self, number: int, section: Section, leaves: Leaves) -> None:
        pages, resources = self._open(leaves)
        width, height = float(pages[0].mediabox.width), float(pages[0].mediabox.height)
        first, drop = len(self.pages), 0.0
        needed = section.gap + max(section.room, leaves.end - TOP_MARGIN)
        if self.pages and len(pages) == 1 and self.end + needed <= height - BOTTOM_MARGIN:
            first, drop = first - 1, self.end + section.gap - TOP_MARGIN
            self.pages[-1].overlays.append((self._form(pages[0], resources), drop))
        else:
            for source in pages:
                page = self.writer.add_blank_page(width, height)
                content = source["/Contents"].clone(self.writer).indirect_reference
                page.update(pdf_object({"/Contents": content, "/Resources": resources}))
                self.pages.append(_Page(page, Plate(width, height)))
        self.end = leaves.end + drop

        def moved(spot: Spot) -> Spot:
            return Spot(first + spot.page, spot.x, spot.y + drop)

        for index, (heading, spot) in enumerate(zip(printed_headings(section.blocks), leaves.headings, strict=True)):
            self.places[place_name(number, index)] = moved(spot)
            if heading.text and (heading.new_page or heading.level == 1):
                self.pages[first + spot.page].sections.append(heading.text)
        for link in leaves.links:
            left, top, right, bottom = link.box
            self.pages[first + link.page].links.append(replace(link, box=(left, top + drop, right, bottom + drop)))
        for bookmark in leaves.bookmarks:
            self._bookmark(bookmark.level, bookmark.text, moved(bookmark.spot))

    def _bookmark(self, level: int, text: str, spot: Spot) -> None:
        self.parents = [parent for parent in self.parents if parent[0] < level]
        page, parent = self.pages[spot.page], self.parents[-1][1] if self.parents else None
        view = Fit.xyz(spot.x, round(page.stamp.height - spot.y, 2), 0)
        item = self.writer.add_outline_item(title=text, page_number=page.page, parent=parent, fit=view)
        self.parents.append((level, item))

    def _link(self, page: _Page, link: Link) -> IndirectObject:
        """Writes in its page number too."""
        spot, (left, top, right, bottom), height = self.places[link.place], link.box, page.stamp.height
        number = page_lists.entry_run(str(spot.page + 1), link.chapter)
        y = bottom - page_lists.PITCH + baseline(page_lists.SIZE, page_lists.PITCH)
        page.stamp.line(y, [(-text_width(number.text, number.strong), number)], page_lists.SIZE, right)
        target = [self.pages[spot.page].page.indirect_reference, "/XYZ", spot.x, height - spot.y, 0]
        box = [left, height - bottom, right, height - top]
        return self.writer.add({"/Subtype": "/Link", "/Rect": box, "/Border": [0, 0, 0], "/Dest": target})

    def number_pages(self) -> None:
        section = ""
        for number, page in enumerate(self.pages, 1):
            if page.links:
                page.page.update(pdf_object({"/Annots": [self._link(page, link) for link in page.links]}))
            add_foot(page.stamp, page.sections[0] if page.sections else section, number, len(self.pages))
            section = page.sections[-1] if page.sections else section

    def shape_feet(self, paper: str) -> None:
        """A section's name in a script that needs shaping goes through WeasyPrint, on a page of its own."""
        pages, sheets, body = [page for page in self.pages if page.stamp.shaped], Sheets(), ""
        for page in pages:
            plate = Plate(1.0, 1.0)
            plate.shaped = page.stamp.shaped
            body += f'<div class="foot">{sheets.plate(plate)}</div>'
        for page, form in zip(pages, self.forms(lay_out(sheets, body, paper)) if pages else [], strict=True):
            page.overlays.append((form, 0.0))

    def overprint(self, stationery: Leaves) -> None:
        [shared], opening, stamped = self.forms(stationery), self.writer.stream(b"q\n"), Needs()
        for page in self.pages:
            stamped.add_plate(page.stamp)
            operators, resources = ["\nQ"], page.page["/Resources"]
            for form, drop in [*page.overlays, (shared, 0.0)]:
                resources["/XObject"].update(pdf_object({(name := f"/Overlay{form.idnum}"): form}))
                operators.append(f"q 1 0 0 1 0 {-drop:.2f} cm {name} Do Q")
            operators += [f"q 1 0 0 -1 0 {page.stamp.height:.3f} cm", *page.stamp.operators, "Q"]
            closing = self.writer.stream("\n".join(operators).encode())
            page.page.update(pdf_object({"/Contents": [opening, page.page.raw_get("/Contents"), closing]}))
            self.resources.append((resources, stamped))

    def provide(self) -> None:
        """Each of our fonts is embedded once, with the glyphs of every page."""
        whole = Needs()
        for needs in {id(needs): needs for _, needs in self.resources}.values():
            for face, glyphs in needs.glyphs.items():
                whole.add_font(face, face, glyphs)
        embedded = {face: fonts.embed(self.writer, face, glyphs) for face, glyphs in sorted(whole.glyphs.items())}
        for resources, needs in self.resources:
            resources["/Font"].update(pdf_object({f"/{name}": embedded[face] for name, face in needs.fonts.items()}))
            states = {f"/{opacity_name(opacity)}": {"/ca": opacity} for opacity in needs.opacities}
            resources["/ExtGState"].update(pdf_object(states))


def bind(frame: Frame, stationery: Leaves, sections: Sequence[Section], laid_out: Sequence[Leaves]) -> bytes:
    binder = _Binder()
    for number, (section, leaves) in enumerate(zip(sections, laid_out, strict=True)):
        binder.add(number, section, leaves)
    binder.number_pages()
    binder.shape_feet(frame.settings.paper)
    binder.overprint(stationery)
    binder.provide()
    writer, title = binder.writer, " \N{EN DASH} ".join(filter(None, (frame.vessel, frame.title)))
    writer.pdf_header = "%PDF-1.7"
    writer.root_object.update(pdf_object({"/Lang": "en-GB"}))
    author = {"/Author": frame.settings.office} if frame.settings.office else {}
    writer.metadata = {"/Title": title, **author, "/Creator": f"Metacentre {__version__}", "/Producer": "WeasyPrint"}
    writer.write(content := io.BytesIO())
    return content.getvalue()
