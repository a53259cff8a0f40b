"""The embedded fonts, and the width of text set in them."""

from functools import cache, lru_cache
from itertools import accumulate
from pathlib import Path

from stability_site.folders import package_folder

FAMILY = "Source Sans Pro"
SYMBOL_FAMILY = "DejaVu Sans"


def font_file(strong: bool = False) -> Path:
    return package_folder("font_source_sans_pro") / f"files/SourceSansPro-{'Semibold' if strong else 'Regular'}.ttf"


def symbol_file(strong: bool = False) -> Path:
    """For the signs that the text font lacks."""
    return package_folder("matplotlib") / f"mpl-data/fonts/ttf/DejaVuSans{'-Bold' if strong else ''}.ttf"


@cache
def _advances(strong: bool) -> dict[str, float]:
    from fontTools.ttLib import TTFont

    advances = {}
    for path in (symbol_file(strong), font_file(strong)):
        with TTFont(path, lazy=True) as font:
            metrics, em = font["hmtx"], font["head"].unitsPerEm
            advances.update({chr(code): metrics[glyph][0] / em for code, glyph in font.getBestCmap().items()})
    return advances


@lru_cache(maxsize=20_000)
def text_width(text: str, strong: bool = False) -> float:
    """In ems, without kerning. A letter from some other font counts as one em."""
    advances = _advances(strong)
    return sum(advances.get(letter, 1.0) for letter in text)


def is_measurable(text: str) -> bool:
    """False for scripts that are shaped, run right to left or come from a font of the system."""
    advances = _advances(False)
    return all(letter in advances and not "\u0590" <= letter < "\u1d00" for letter in set(text) - set("\n\r\t"))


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
