"""Pages that are laid out but not yet bound. Places on them are in points from the top left corner."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from pydantic import Base64Bytes

from stability_site.folders import STATIC_FOLDER
from stability_site.reporting.lettering import Box
from stability_site.reporting.picture import POINTS_PER_MM
from stability_site.reporting.printing.plates import Plate
from stability_site.reporting.typography import face

STYLE_SHEET = (STATIC_FOLDER / "reporting" / "print.css").read_text(encoding="utf-8")
PAPER_WIDTHS = {"A4": 210.0, "Letter": 215.9}
# As in the style sheet.
TOP_MARGIN, RIGHT_MARGIN, BOTTOM_MARGIN, LEFT_MARGIN = (margin * POINTS_PER_MM for margin in (23, 14, 18, 20))


def text_width_on(paper: str) -> float:
    return PAPER_WIDTHS[paper] * POINTS_PER_MM - LEFT_MARGIN - RIGHT_MARGIN


@dataclass
class Needs:
    """What pages take from the binding, which embeds it once for them all.

    `fonts` gives the face that each name in the pages means, and `glyphs` the text of each glyph of a face.
    """

    fonts: dict[str, str] = field(default_factory=dict)
    glyphs: dict[str, dict[int, str]] = field(default_factory=dict)
    opacities: list[float] = field(default_factory=list)

    def add_font(self, name: str, face_name: str, glyphs: Mapping[int, str]) -> None:
        self.fonts[name] = face_name
        known = self.glyphs.setdefault(face_name, {})
        for glyph, text in glyphs.items():
            # One glyph may stand for several kinds of space, of which the plain one comes first.
            known[glyph] = min(filter(None, (text, known.get(glyph))), default="")

    def add_plate(self, plate: Plate) -> None:
        for name, letters in plate.letters.items():
            glyphs = face(name).glyphs
            self.add_font(name, name, {glyphs[letter]: letter for letter in sorted(letters, reverse=True)})
        self.opacities = sorted({*self.opacities, *plate.opacities})


@dataclass(frozen=True)
class Spot:
    page: int
    x: float
    y: float


@dataclass(frozen=True)
class Bookmark:
    level: int
    text: str
    spot: Spot


@dataclass(frozen=True)
class Link:
    """An entry of the contents or the index, which lacks its page number."""

    place: str
    page: int
    box: Box
    chapter: bool


@dataclass(frozen=True)
class Leaves:
    """The pages of one section, without heads, feet or our fonts. `end` is how far down the last page is filled."""

    pdf: Base64Bytes
    needs: Needs
    end: float
    headings: list[Spot]
    bookmarks: list[Bookmark]
    links: list[Link]
