"""The embedded fonts, and the width of text set in them."""

from dataclasses import dataclass
from functools import cache, lru_cache, partial
from itertools import accumulate, repeat
from pathlib import Path
from unicodedata import bidirectional, category

from stability_site.folders import package_folder

FAMILY = "Source Sans Pro"
SYMBOL_FAMILY = "DejaVu Sans"


def font_file(strong: bool = False) -> Path:
    return package_folder("font_source_sans_pro") / f"files/SourceSansPro-{'Semibold' if strong else 'Regular'}.ttf"


def symbol_file(strong: bool = False) -> Path:
    """For the signs that the text font lacks."""
    return package_folder("matplotlib") / f"mpl-data/fonts/ttf/DejaVuSans{'-Bold' if strong else ''}.ttf"


@dataclass(frozen=True)
class Face:
    """One of the embedded fonts. `glyphs` gives each letter's glyph, and `advances` each glyph's width in ems."""

    path: Path
    glyphs: dict[str, int]
    advances: list[float]


FACES = {
    "Text": partial(font_file, False),
    "TextStrong": partial(font_file, True),
    "Symbol": partial(symbol_file, False),
    "SymbolStrong": partial(symbol_file, True),
}


@cache
def face(name: str) -> Face:
    from fontTools.ttLib import TTFont

    with TTFont(path := FACES[name](), lazy=True) as font:
        metrics, em, numbers = font["hmtx"].metrics, font["head"].unitsPerEm, font.getReverseGlyphMap()
        glyphs = {chr(code): numbers[glyph] for code, glyph in font.getBestCmap().items()}
        return Face(path, glyphs, [metrics[glyph][0] / em for glyph in font.getGlyphOrder()])


@cache
def face_of(letter: str, strong: bool) -> str | None:
    """The first of the embedded fonts that has it."""
    names = ("TextStrong", "SymbolStrong") if strong else ("Text", "Symbol")
    return next((name for name in names if letter in face(name).glyphs), None)


@cache
def _advance(letter: str, strong: bool) -> float:
    name = face_of(letter, strong)
    return face(name).advances[face(name).glyphs[letter]] if name else 1.0


@lru_cache(maxsize=20_000)
def text_width(text: str, strong: bool = False) -> float:
    """In ems, without kerning. A letter from some other font counts as one em."""
    return sum(map(_advance, text, repeat(strong)))


@cache
def _stands_alone(letter: str) -> bool:
    shaped = "\u0590" <= letter < "\u1d00" or category(letter) in ("Mn", "Me", "Cf")
    return not shaped and bidirectional(letter) not in ("R", "AL") and all(face_of(letter, s) for s in (False, True))


def is_measurable(text: str) -> bool:
    """False for scripts that are shaped, run right to left or come from a font of the system."""
    return all(map(_stands_alone, set(text) - set("\n\r\t")))


def plain_spaces(heading: str) -> str:
    """The text font has no en space, and that is not worth embedding another for."""
    return heading.replace("\N{EN SPACE}", "\N{NO-BREAK SPACE} ")


def wrap(text: str, width: float, strong: bool = False) -> list[str]:
    """Lines of at most `width` ems. A word that is longer than that is broken."""
    width += 1e-6
    lines = [""]
    for word in filter(None, text.split(" ")):
        joined = f"{lines[-1]} {word}" if lines[-1] else word
        if text_width(joined, strong) <= width:
            lines[-1] = joined
            continue
        if lines[-1]:
            lines.append("")
        for letter in word:
            if lines[-1] and text_width(lines[-1] + letter, strong) > width:
                lines.append("")
            lines[-1] += letter
    return lines


def shorten(text: str, width: float) -> str:
    """Cut to `width` ems, with an ellipsis."""
    if text_width(text) <= width:
        return text
    fitting = sum(end <= width - 1 for end in accumulate(map(text_width, text)))
    return text[:fitting].rstrip() + "\N{HORIZONTAL ELLIPSIS}"
