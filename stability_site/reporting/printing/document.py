"""The page around the blocks, and the PDF itself."""

import gc
import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from html import escape
from typing import Any

from weasyprint import CSS, HTML
from weasyprint.text.fonts import FontConfiguration
from weasyprint.urls import URLFetcher, URLFetcherResponse

from calc_engine import __version__
from calc_engine.model.booklet import BookletSettings, image_bytes
from stability_site.folders import STATIC_FOLDER
from stability_site.reporting.markup import element
from stability_site.reporting.printing.sheets import RESOURCE, Sheets
from stability_site.reporting.svg import POINTS_PER_MM
from stability_site.reporting.typography import FAMILY, SYMBOL_FAMILY, font_file, shorten, symbol_file

PAPER_WIDTHS = {"A4": 210.0, "Letter": 215.9}
SIDE_MARGINS = 20.0 + 14.0

# Matplotlib's settings and Pango's font map are shared by the whole process.
PRINTING = threading.RLock()


@dataclass(frozen=True)
class Frame:
    """What every page says about the document that it belongs to."""

    title: str
    vessel: str
    settings: BookletSettings
    revision: str = ""
    watermark: str = ""

    @property
    def width(self) -> float:
        """Of the text, in points."""
        return (PAPER_WIDTHS[self.settings.paper] - SIDE_MARGINS) * POINTS_PER_MM


class _Resources(URLFetcher):
    """Serves what the document was given, and nothing from the disk or the network."""

    def __init__(self, resources: dict[str, tuple[bytes, str]]) -> None:
        super().__init__(allowed_protocols=(), fail_on_errors=True)
        self.resources = resources

    def fetch(self, url: str, headers: Any = None) -> URLFetcherResponse:
        content, media_type = self.resources[url]
        return URLFetcherResponse(url, content, {"Content-Type": media_type})


@cache
def _style() -> tuple[CSS, FontConfiguration]:
    faces = ""
    resources: dict[str, tuple[bytes, str]] = {}
    for family, find in ((FAMILY, font_file), (SYMBOL_FAMILY, symbol_file)):
        for weight in (400, 600):
            address = f"{RESOURCE}font-{len(resources)}"
            resources[address] = find(weight > 400).read_bytes(), "font/ttf"
            faces += f'@font-face {{ font-family: "{family}"; font-weight: {weight}; src: url("{address}"); }}'
    fonts = FontConfiguration()
    rules = (STATIC_FOLDER / "reporting" / "print.css").read_text(encoding="utf-8")
    return CSS(string=faces + rules, font_config=fonts, url_fetcher=_Resources(resources)), fonts


def logo(sheets: Sheets, settings: BookletSettings) -> str:
    if not settings.logo:
        return ""
    media_type = settings.logo.removeprefix("data:").partition(";")[0]
    return f'<img class="logo" src="{sheets.resource(image_bytes(settings.logo), media_type)}">'


def _margins(sheets: Sheets, frame: Frame) -> str:
    settings = frame.settings
    identity = shorten(" · ".join(filter(None, (frame.revision, settings.document_number))), 28)
    office = logo(sheets, settings) + element("span", shorten(settings.office, 20))
    vessel = element("strong", shorten(frame.vessel, 32))
    return (
        f'<div id="top-left">{office}</div>'
        f'<div id="top-right">{vessel}<br>{escape(shorten(frame.title, 34))}</div>'
        f'<div id="bottom-left">{escape(identity or f"Metacentre {__version__}")}</div>'
        + element("div", frame.watermark, "watermark")
    )


def write_pdf(sheets: Sheets, frame: Frame, body: str, on_page: Callable[[int], None] = lambda page: None) -> bytes:
    """Call it holding `PRINTING`, as when making `body` with `sheets`."""
    title = " \N{EN DASH} ".join(filter(None, (frame.vessel, frame.title)))
    page = (
        f'<!doctype html><html lang="en-GB"><head><meta charset="utf-8"><title>{escape(title)}</title>'
        f'<meta name="author" content="{escape(frame.settings.office)}">'
        f'<meta name="generator" content="Metacentre {__version__}">'
        f"<style>@page {{ size: {frame.settings.paper}; }}</style></head>"
        f"<body>{_margins(sheets, frame)}{body}</body></html>"
    )
    style, fonts = _style()
    document = HTML(string=page, url_fetcher=_Resources(sheets.resources))
    with _rare_collections(), _following_pages(on_page), _no_errors():
        content: bytes = document.write_pdf(stylesheets=[style], font_config=fonts)
    return content


@contextmanager
def _following_pages(on_page: Callable[[int], None]) -> Iterator[None]:
    """WeasyPrint tells of its progress only through a logger."""

    def follow(record: logging.LogRecord) -> bool:
        if str(record.msg).endswith("Page %d") and isinstance(record.args, tuple) and isinstance(record.args[0], int):
            on_page(record.args[0])
        return False

    logger = logging.getLogger("weasyprint.progress")
    level = logger.level
    logger.setLevel(logging.INFO)
    logger.addFilter(follow)
    try:
        yield
    finally:
        logger.removeFilter(follow)
        logger.setLevel(level)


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
