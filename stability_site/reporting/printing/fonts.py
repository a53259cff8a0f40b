"""Our fonts in a PDF, cut down to the glyphs that it uses. A glyph's code is its number in the whole font."""

import hashlib
import io
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from fontTools import subset
from fontTools.ttLib import TTFont
from pypdf.generic import IndirectObject, NameObject

from stability_site.reporting.printing.objects import Writer
from stability_site.reporting.typography import face

# All that a PDF needs of a TrueType font.
KEPT_TABLES = {"GlyphOrder", "glyf", "head", "hhea", "hmtx", "loca", "maxp"}
SYMBOLIC = 4
MOST_IN_BLOCK = 100


def _tag(seed: str) -> str:
    """Six capitals, which tell one subset of a font from another."""
    return "".join(chr(65 + byte % 26) for byte in hashlib.sha256(seed.encode()).digest()[:6])


def tag_anew(font: Any, seed: str) -> None:
    """WeasyPrint gives all subsets of a font one name. A printer may take the first for all, and lose letters."""
    name = NameObject(f"/{_tag(seed)}+{font['/BaseFont'].partition('+')[2]}")
    font[NameObject("/BaseFont")] = name
    for outlines in (part.get_object() for part in font.get("/DescendantFonts", ())):
        outlines[NameObject("/BaseFont")] = outlines["/FontDescriptor"][NameObject("/FontName")] = name


@lru_cache(maxsize=8)
def _subset(name: str, glyphs: tuple[int, ...]) -> tuple[bytes, dict[str, Any]]:
    """The font file, and the entries of its descriptor."""
    with TTFont(face(name).path, lazy=True, recalcBBoxes=False, recalcTimestamp=False) as font:
        head, lines, scale = font["head"], font["hhea"], 1000 / font["head"].unitsPerEm
        descriptor = {
            "/FontName": f"/{_tag(repr(glyphs))}+{font['name'].getDebugName(6)}",
            "/FontBBox": [round(scale * edge) for edge in (head.xMin, head.yMin, head.xMax, head.yMax)],
            "/Ascent": round(scale * lines.ascent),
            "/Descent": round(scale * lines.descent),
            "/CapHeight": 700,
        }
        # Numbers for names, as reading the true ones takes longer than all the rest.
        font.setGlyphOrder([str(number) for number in range(font["maxp"].numGlyphs)])
        for table in set(font.keys()) - KEPT_TABLES:
            del font[table]
        cutter = subset.Subsetter(subset.Options(retain_gids=True, hinting=False, notdef_outline=True))
        cutter.populate(gids=glyphs)
        cutter.subset(font)
        font.save(content := io.BytesIO())
    return content.getvalue(), descriptor


def _to_unicode(glyphs: Mapping[int, str]) -> bytes:
    """By which the text can be searched and copied."""
    pairs = [f"<{glyph:04x}> <{text.encode('utf-16-be').hex()}>" for glyph, text in sorted(glyphs.items())]
    lines = [
        "/CIDInit /ProcSet findresource begin 12 dict begin begincmap",
        "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def",
        "/CMapName /Adobe-Identity-UCS def /CMapType 2 def",
        "1 begincodespacerange\n<0000> <ffff>\nendcodespacerange",
    ]
    for start in range(0, len(pairs), MOST_IN_BLOCK):
        block = pairs[start : start + MOST_IN_BLOCK]
        lines += [f"{len(block)} beginbfchar", *block, "endbfchar"]
    return "\n".join([*lines, "endcmap CMapName currentdict /CMap defineresource pop end end"]).encode()


def embed(writer: Writer, name: str, glyphs: Mapping[int, str]) -> IndirectObject:
    """`name` is that of a face, and `glyphs` gives the text of each that is used."""
    content, described = _subset(name, used := tuple(sorted(glyphs)))
    descriptor = {"/Type": "/FontDescriptor", "/Flags": SYMBOLIC, "/ItalicAngle": 0, "/StemV": 80, **described}
    descriptor["/FontFile2"] = writer.stream(content, {"/Length1": len(content)})
    common = {"/Type": "/Font", "/BaseFont": described["/FontName"]}
    outlines = {
        "/Subtype": "/CIDFontType2",
        "/CIDSystemInfo": {"/Registry": "Adobe", "/Ordering": "Identity", "/Supplement": 0},
        "/CIDToGIDMap": "/Identity",
        "/W": [entry for glyph in used for entry in (glyph, [round(1000 * face(name).advances[glyph])])],
        "/FontDescriptor": writer.add(descriptor),
    }
    font = {"/Subtype": "/Type0", "/Encoding": "/Identity-H", "/DescendantFonts": [writer.add(common | outlines)]}
    return writer.add({**common, **font, "/ToUnicode": writer.stream(_to_unicode(glyphs))})
