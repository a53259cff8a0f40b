"""All that is asked of WeasyPrint: to break text into lines and pages, and to paint them."""

import gc
import logging
import os
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from multiprocessing.util import Finalize
from shutil import rmtree
from typing import Any

from weasyprint import CSS, HTML
from weasyprint.text.ffi import ffi, fontconfig, pango
from weasyprint.text.fonts import FontConfiguration
from weasyprint.urls import URLFetcher, URLFetcherResponse

from stability_site.reporting.printing.leaves import STYLE_SHEET, Bookmark, Leaves, Link, Needs, Spot, text_width_on
from stability_site.reporting.printing.plates import Plate
from stability_site.reporting.printing.sheets import RESOURCE, Matter, Sheets
from stability_site.reporting.typography import FACES, FAMILY, SYMBOL_FAMILY

POINTS_PER_PIXEL = 0.75

# Pango's font map is shared by the whole process.
_PRINTING = threading.Lock()


class _Resources(URLFetcher):
    """Serves what the document was given, and nothing from the disk or the network."""

    def __init__(self, resources: dict[str, tuple[bytes, str]]) -> None:
        super().__init__(allowed_protocols=(), fail_on_errors=True)
        self.resources = resources

    def fetch(self, url: str, headers: Any = None) -> URLFetcherResponse:
        content, media_type = self.resources[url]
        return URLFetcherResponse(url, content, {"Content-Type": media_type})


class _Placed:
    """A plate in the guise of one of WeasyPrint's images."""

    def __init__(self, plate: Plate) -> None:
        self.plate = plate

    def get_intrinsic_size(self, resolution: float, font_size: float) -> tuple[float, float, None]:
        return self.plate.width / POINTS_PER_PIXEL, self.plate.height / POINTS_PER_PIXEL, None

    def draw(self, stream: Any, width: float, height: float, style: Any) -> None:
        stream.transform(a=1 / POINTS_PER_PIXEL, d=1 / POINTS_PER_PIXEL)
        stream.stream.append("\n".join(self.plate.operators).encode())


@cache
def _faces() -> dict[str, bytes]:
    return {name: find().read_bytes() for name, find in FACES.items()}


class _Fonts(dict[Any, Any]):
    """The fonts that a document uses. WeasyPrint embeds the `values`, which leave out those that the binding embeds."""

    @staticmethod
    def face(font: Any) -> str | None:
        """The stand-in for a letter that no font has differs from one document to the next, so it cannot be shared."""
        same = (name for name, content in _faces().items() if content == font.file_content)
        return None if font.missing else next(same, None)

    def values(self) -> Any:
        return [font for _, font in self.items() if not self.face(font)]


@cache
def _style(process: int) -> tuple[CSS, FontConfiguration]:
    """A forked process makes its own, as Pango's threads do not come with it."""
    faces = ""
    for name in FACES:
        family, weight = FAMILY if name.startswith("Text") else SYMBOL_FAMILY, 600 if name.endswith("Strong") else 400
        faces += f'@font-face {{ font-family: "{family}"; font-weight: {weight}; src: url("{RESOURCE}{name}"); }}'
    files = _Resources({f"{RESOURCE}{name}": (content, "font/ttf") for name, content in _faces().items()})
    fonts = FontConfiguration()
    style = CSS(string=faces + STYLE_SHEET, font_config=fonts, url_fetcher=files)
    # A forked process ends without the clean-up in which WeasyPrint removes its copies of the fonts.
    Finalize(None, rmtree, (fonts._folder, True), exitpriority=0)
    return style, fonts


def system_type() -> list[Any]:
    """What the system brings to a layout: Pango's version, and the fonts that serve for other scripts."""
    system = ffi.gc(fontconfig.FcInitLoadConfigAndFonts(), fontconfig.FcConfigDestroy)
    fonts, name, files = fontconfig.FcConfigGetFonts(system, fontconfig.FcSetSystem), ffi.new("FcChar8 **"), set()
    for index in range(fonts.nfont if fonts else 0):
        fontconfig.FcPatternGetString(fonts.fonts[index], b"file", 0, name)
        files.add(os.fsdecode(ffi.string(name[0])))
    return [pango.pango_version(), sorted(files)]


def _points(pixels: Sequence[float]) -> list[float]:
    return [round(length * POINTS_PER_PIXEL, 2) for length in pixels]


def _leaves(document: Any, content: bytes, sheets: Sheets) -> Leaves:
    needs, bookmarks, links = Needs(), [], []
    spots: dict[str, Spot] = {}
    for plate in sheets.plates.values():
        needs.add_plate(plate)
    for _, font in document.fonts.items():
        if face := _Fonts.face(font):
            needs.add_font(font.hash, face, font.to_unicode)
    for number, page in enumerate(document.pages):
        for anchor, box in page.anchors.items():
            spots.setdefault(anchor, Spot(number, *_points(box[:2])))
        bookmarks += [Bookmark(level, text, Spot(number, *_points(at))) for level, text, at, _ in page.bookmarks]
    for address, plate in sheets.plates.items():
        for place, (left, top, right, bottom), chapter in plate.links:
            at = spots[address]
            links.append(Link(place, at.page, (at.x + left, at.y + top, at.x + right, at.y + bottom), chapter))
    headings = [spots[f"heading-{number}"] for number in range(sheets.headings)]
    return Leaves(content, needs, _points(document.pages[-1].anchors["body"])[3], headings, bookmarks, links)


def lay_out(sheets: Sheets, body: str, paper: str) -> Leaves:
    """`body` was made with `sheets`."""
    page = f'<!doctype html><html lang="en-GB"><style>@page {{ size: {paper}; }}</style><body id="body">{body}'
    images = {address: _Placed(plate) for address, plate in sheets.plates.items()}
    with _PRINTING, _rare_collections(), _no_errors():
        style, fonts = _style(os.getpid())
        html = HTML(string=page, url_fetcher=_Resources(sheets.resources))
        document = html.render(font_config=fonts, stylesheets=[style], cache=images)
        document.fonts = _Fonts()
        return _leaves(document, document.write_pdf(), sheets)


def lay_out_matter(blocks: Sequence[Matter], paper: str) -> Leaves:
    sheets = Sheets()
    with _rare_collections():
        return lay_out(sheets, sheets.matter(blocks, text_width_on(paper)), paper)


@contextmanager
def _no_errors() -> Iterator[None]:
    """WeasyPrint only logs a picture that it cannot draw, and a booklet must not lose one unnoticed."""
    errors = []

    def note(record: logging.LogRecord) -> bool:
        if record.levelno >= logging.ERROR:
            errors.append(record.getMessage())
        return True

    logger = logging.getLogger("weasyprint")
    logger.addFilter(note)
    try:
        yield
    finally:
        logger.removeFilter(note)
    if errors:
        raise RuntimeError(f"the PDF is incomplete: {'; '.join(errors)}")


@contextmanager
def _rare_collections() -> Iterator[None]:
    """Layout makes millions of objects that all stay alive, and the collector would keep walking them in vain."""
    thresholds = gc.get_threshold()
    gc.set_threshold(100_000, 50, 100)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)
