"""Sections that are laid out apart and bound together, and the tables and charts that are set without WeasyPrint."""

import re
from dataclasses import replace

import numpy as np
import pytest

from calc_engine.model.booklet import BookletSettings
from calc_engine.work import Piece
from stability_site.reporting.blocks import (
    Area,
    Axis,
    Cell,
    Chart,
    Column,
    Drawing,
    Heading,
    Label,
    Paragraph,
    Polygon,
    Reference,
    Series,
    Style,
    Table,
)
from stability_site.reporting.pdf import report_pdf
from stability_site.reporting.printing import charts, layout, sections
from stability_site.reporting.printing.binding import bind
from stability_site.reporting.printing.frame import Frame
from stability_site.reporting.printing.layout import lay_out_matter
from stability_site.reporting.printing.sections import layout_piece, sections_of
from tests.support.pdf import letters_of, page_lines, page_texts, placed_texts, read_pdf

HEBREW = "מיכל"


def rows(count, title=""):
    return Table("t", [Column("Row", decimals=0), Column("Half")], [[n, n / 2] for n in range(count)], title, long=True)


def bound(blocks):
    frame, parts = Frame("Report", "Ship", BookletSettings()), sections_of(blocks)
    stationery, *leaves = (lay_out_matter(matter, "A4") for matter in (frame.stationery, *(p.blocks for p in parts)))
    return bind(frame, stationery, parts, leaves)


def test_a_short_chapter_follows_on_the_page_and_a_longer_one_begins_the_next():
    content = bound([Heading("One", 1), rows(20), Heading("Two", 1), Paragraph("Short"), Heading("Three", 1), rows(45)])
    first, second = page_texts(content)
    assert re.match(r"One .* 19 9.50 Two Short .* One Page 1 of 2$", first.strip())
    assert re.match(r"Three .* Three Page 2 of 2$", second.strip())
    last_row = next(y for text, _, y in placed_texts(content) if text == "9.50")
    two = read_pdf(content).outline[1]
    assert two.title == "Two"
    assert 16 < 841.89 - two.top - last_row < 24


def test_a_chapter_of_several_tables_begins_where_the_first_of_them_fits():
    first, second = page_texts(bound([Heading("One", 1), rows(3), Heading("Two", 1), rows(31, "A"), rows(31, "B")]))
    assert "Two A Row" in first and second.startswith("B Row")


def test_a_chapter_that_asks_for_a_new_page_gets_one_unless_the_last_is_nearly_empty():
    wanting = [Heading("Two", 1, new_page=True), Paragraph("Short")]
    assert len(page_texts(bound([Heading("One", 1), rows(20), *wanting]))) == 2
    assert len(page_texts(bound([Heading("One", 1), rows(3), *wanting]))) == 1


def test_a_long_annex_is_laid_out_in_sections_of_bounded_size():
    blocks = [Heading("Soundings", 1, new_page=True), *[Heading("", 3, index=["Tank"]), rows(100)] * 90]
    parts = sections_of(blocks)
    assert [block for part in parts for block in part.blocks] == blocks
    assert max(sum(isinstance(block, Table) for block in part.blocks) for part in parts) == 9


def test_a_row_deeper_than_a_page_stays_on_the_paper():
    table = Table("t", [Column("Text", kind="text")], [[" ".join(f"word{n}" for n in range(1500))]])
    content = report_pdf([table], title="Deep")
    lines = [line for page in range(len(page_lines(content))) for line in placed_texts(content, page)]
    assert " ".join(text for text, _, y in lines if y < 841.89 - 51 and "word" in text) == table.rows[0][0]


def test_other_scripts_are_shaped_in_drawings_charts_and_feet():
    drawing = Drawing("d", [Polygon([(0, 0), (9, 0), (9, 2)]), Label(0, 0, f"{HEBREW}1", "below")], height=20)
    chart = Chart("c", Axis("x"), Axis(f"{HEBREW}2"), [Series("", [0, 1], [0, 1])])
    assert [(text.run.text, text.upright) for text in charts.draw(chart, 400).shaped] == [(f"{HEBREW}2", True)]
    first, second = page_texts(bound([Heading(HEBREW, 1), drawing, chart, rows(70)]))
    # Readers differ in the order in which they give such letters back.
    assert [first.count(letter) for letter in HEBREW] == [4] * 4
    assert [second.count(letter) for letter in HEBREW] == [1] * 4


def test_letters_that_no_font_has_keep_their_own_text_in_each_section():
    content = bound([Heading("One", 1), Paragraph("\U000f0001"), Heading("Two", 1), Paragraph("\U000f0002")])
    first = read_pdf(content).pages[0]["/Resources"]
    second = next(iter(first["/XObject"].values()))["/Resources"]
    for resources, letter in ((first, "\U000f0001"), (second, "\U000f0002")):
        texts = {text for font in resources["/Font"].values() for text in letters_of(font).values()}
        assert {text for text in texts if text > "\uffff"} == {letter}
    subsets = {font.idnum: font["/BaseFont"] for own in (first, second) for font in own["/Font"].values()}
    assert len(set(subsets.values())) == len(subsets) == 4


def test_a_section_comes_through_the_queue_unchanged():
    blocks = [
        Heading("One", 1, index=("Term",)),
        Table("t", [Column("A")], [[Cell(np.float64(1.5), strong=True)], [np.int64(2)], [None], [float("inf")]]),
        Drawing("d", [Polygon(np.array([(0, 0), (9, 0), (9, 2)]), Style("#ffffff", hatch="x", opacity=0.5))]),
        Chart("c", Axis("x", limits=(0, 2)), Axis("y"), [Series("", np.arange(3), [0, float("nan"), 1], "markers")]),
    ]
    assert Piece.from_text(layout_piece(blocks, "A4").text).answer(None) == lay_out_matter(blocks, "A4")


def test_a_kept_section_is_named_by_all_that_shapes_it(monkeypatch):
    def name(figure=1.0, paper="A4"):
        sections._libraries.cache_clear()
        return layout_piece([Table("t", [Column("A")], [[figure]])], paper).name

    names = [name(), name(1.0 + 1e-12), name(paper="Letter")]
    assert name() == names[0]
    earlier = layout_piece([Paragraph("Text")], "A4")
    for owner, attribute, value in (
        (sections, "version", lambda library: "0"),
        (layout, "system_type", lambda: ["another font"]),
        (sections, "_SOURCE", "other code"),
    ):
        monkeypatch.setattr(owner, attribute, value)
        names.append(name())
    sections._libraries.cache_clear()
    assert len(set(names)) == 6
    with pytest.raises(RuntimeError, match="another version"):
        earlier.answer(None)


def test_a_chart_s_points_lie_where_its_axes_say():
    series = [Series("", [0, 20, None, 40, 60], [-0.5, 1.0, 9.0, 0.5, 0.0])]
    series.append(Series("", [20, 40], [300, 100], second_axis=True))
    chart = Chart("c", Axis("x", limits=(0, 60), step=20), Axis("y"), series, second_y=Axis("z"))
    # With the figure of each tick, the middle of its label.
    labels = placed_texts(report_pdf([chart], title="Chart"))
    across = {text: x + len(text) * 0.497 * 7.5 / 2 - 20 * 72 / 25.4 for text, x, _ in labels[:4]}
    up = {text: y for text, _, y in labels[4:]}
    drawn = " ".join(charts.draw(chart, 176 * 72 / 25.4).operators)
    runs = re.findall(r"(\S+) (\S+) m (\S+) (\S+) l", " ".join(re.findall(r"1\.3 w(.*?) S Q", drawn)))
    points = np.array(runs, dtype=float).reshape(-1, 2)
    assert points[:, 0] == pytest.approx([across[x] for x in ("0", "20", "40", "60", "20", "40")], abs=0.02)
    heights = [up[y] for y in ("0.0", "1.0", "300", "100")]
    assert points[[3, 1, 4, 5], 1] - points[3, 1] == pytest.approx(np.subtract(heights, heights[0]), abs=0.03)
    assert points[0, 1] - points[3, 1] == pytest.approx((up["0.0"] - up["1.0"]) / 2, abs=0.03)


def test_a_chart_s_scales_hold_its_areas_and_references_and_can_be_equal():
    chart = Chart("c", Axis("x"), Axis("y"), [Series("", [0, 1], [0, 1])], "", [Area("", [0, 4], [3, 3], -1.0)])
    x, y, _ = charts.scales(replace(chart, references=[Reference("x", -6)]), 400, 200)
    assert (x.start, x.end, y.start, y.end) == pytest.approx((-6.2, 4.2, -1.2, 3.2))
    x, y, _ = charts.scales(replace(chart, equal_aspect=True), 400, 200)
    assert x.at(1) - x.at(0) == pytest.approx(y.at(0) - y.at(1))


@pytest.mark.parametrize(
    ("start", "end", "length", "labels"),
    [
        (-0.13, 0.93, 100, "0.0 0.5"),
        (0.6, 1.9, 100, "1.0 1.5"),
        (5.1, 11.9, 50, "6 8 10"),
        (30, 0, 100, "0 10 20 30"),
        (0.3, 0.6, 100, "0.3 0.4 0.5 0.6"),
    ],
)
def test_ticks_are_round_and_at_least_two(start, end, length, labels):
    assert [label for _, label in charts.Scale(start, end, 0, length).ticks(None, 32)] == labels.split()
