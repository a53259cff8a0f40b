"""Blocks on pages, in PDFs and in spreadsheets."""

import base64
import csv
import io
import json
from html.parser import HTMLParser
from xml.etree import ElementTree

import openpyxl
import pytest
from PIL import Image
from weasyprint.urls import FatalURLFetchingError

from calc_engine.errors import InputError
from calc_engine.model import parse
from calc_engine.model.booklet import BookletSettings, image_url
from stability_site.reporting import formatting, spreadsheets, svg, web
from stability_site.reporting.blocks import (
    Area,
    Axis,
    Bullets,
    Cell,
    Chart,
    Column,
    Columns,
    Details,
    Drawing,
    Fact,
    Facts,
    Heading,
    Key,
    Label,
    Marker,
    Matrix,
    MatrixCell,
    Notice,
    Paragraph,
    Polygon,
    Reference,
    Series,
    Style,
    Table,
)
from stability_site.reporting.pdf import report_pdf
from stability_site.reporting.printing.layout import lay_out, lay_out_matter
from stability_site.reporting.printing.sheets import Logo, Sheets
from stability_site.reporting.screen_charts import figure
from stability_site.reporting.typography import text_width
from tests.support.pdf import figures_after, page_lines, page_texts, placed_texts, read_pdf

MARKUP = '<i x="1">&amp;$a_b$</i>'
SQUARE = [(0, 0), (10, 0), (10, 10), (0, 10)]


def chart_of(text):
    return Chart(
        text,
        Axis(text, text),
        Axis(text),
        [Series(text, [0, 1, 2], [0, None, float("nan")], labels=[text]), Series("other", [0, 2], [1, 2])],
        text,
        [Area(text, [0, 1], [1, 1])],
        [Reference("x", 1, text), Reference("y", 1, text)],
        note=text,
    )


def every_block(text):
    shapes = [Polygon(SQUARE, label=text, tooltip=text), Marker(20, 5, label=text), Label(0, 0, text, "below")]
    return [
        Heading(text),
        Paragraph(text),
        Bullets([text]),
        Notice("fail", text, text),
        Facts([Fact(text, text, note=text), Fact(text, 1.0, text), Fact(text, text, kind="status")], text),
        Table(
            text,
            [Column(text, text, kind="text"), Column(text, kind="status")],
            [[text], [Cell(text, note=text), text]],
            text,
            note=text,
        ),
        Columns([[chart_of(text)], [Drawing(text, shapes, text, [Key(text, Style())], note=text)]]),
        Details(text, [Matrix(text, [text], [text], [[MatrixCell(text, -1, "fail", tooltip=text)]], text, text, text)]),
    ]


class Tags(HTMLParser):
    def __init__(self, markup):
        super().__init__()
        self.found = []
        self.feed(markup)

    def handle_starttag(self, tag, attributes):
        self.found.append((tag, dict(attributes)))


def picture(kind="PNG", size=(40, 20)):
    content = io.BytesIO()
    Image.new("RGB", size, "navy").save(content, kind)
    return content.getvalue()


@pytest.mark.parametrize(
    ("value", "kind", "shown"),
    [
        (1.2, "transverse", "1.20 P"),
        (-0.35, "transverse", "0.35 S"),
        (-0.004, "transverse", "0.00"),
        (3, "heel", "3.00 S"),
        (-3, "heel", "3.00 P"),
        (0.4, "trim", "0.40 by stern"),
        (-0.4, "trim", "0.40 by head"),
        (-0.001, "number", "0.00"),
        (-1.5, "number", "\N{MINUS SIGN}1.50"),
        (None, "number", "\N{EN DASH}"),
        (float("nan"), "trim", "\N{EN DASH}"),
        ("not_evaluated", "status", "Not evaluated"),
    ],
)
def test_values_are_shown_as_the_trade_reads_them(value, kind, shown):
    assert formatting.show(value, kind) == shown


def test_a_status_that_is_not_known_is_never_a_pass():
    assert formatting.status("passed_maybe")[0] == "warning"


def test_text_stays_text_on_a_page():
    tags = Tags(web.render(every_block(MARKUP))).found
    assert [tag for tag, _ in tags] == [tag for tag, _ in Tags(web.render(every_block("plain"))).found]
    assert not any("x" in attributes for tag, attributes in tags if tag not in ("text", "rect"))


def test_plotly_gets_no_tags_and_no_nan():
    data = json.dumps(figure(chart_of(MARKUP)), allow_nan=False)
    assert "<" not in data
    assert "&lt;i" in data


def lettering_of(chart):
    return [text for text, _, _ in placed_texts(report_pdf([chart], title="Chart"))]


def test_a_printed_chart_writes_dollars_and_tags_as_they_are():
    # One axis, two references and a point's label; and two keys of the legend.
    assert lettering_of(chart_of(MARKUP)).count(MARKUP) == 4 + 2


@pytest.mark.parametrize(
    "link", ["javascript:alert(1)", "//elsewhere.invalid/", "/\\elsewhere.invalid", "data:text/html,x"]
)
def test_only_addresses_on_the_site_are_linked(link):
    def links(address):
        table = Table("t", [Column("a", kind="text")], [[Cell("x", address)]])
        blocks = [
            table,
            Drawing("d", [Polygon(SQUARE, link=address)]),
            Matrix("m", "r", "c", [[MatrixCell("x", 1, "pass", link=address)]]),
        ]
        return [attributes["href"] for tag, attributes in Tags(web.render(blocks)).found if tag == "a"]

    assert links(link) == []
    assert links("/vessels/1/?a=1&b=2") == ["/vessels/1/?a=1&b=2"] * 3


def test_a_failure_in_a_matrix_is_marked_by_more_than_colour():
    matrix = Matrix("m", ["case"], ["a", "b"], [[MatrixCell("0.30", 0.3, "pass"), MatrixCell("0.10", -0.1, "fail")]])
    assert "\N{BALLOT X} 0.10" in web.render([matrix])
    assert spreadsheets.tables_in([matrix])["m"].rows == [["case", "0.30", "0.10 (fail)"]]


def test_rounding_noise_does_not_become_the_scale_of_a_chart():
    chart = Chart("c", Axis("MCT"), Axis("Draught"), [Series("", [36.9, 36.9 + 1e-11], [1, 2])])
    labels = lettering_of(chart)
    assert "37" in labels or "37.0" in labels


def test_labels_of_a_drawing_never_cover_one_another():
    shapes = [Polygon(SQUARE), *(Marker(5, 5 + index / 100, label=f"Vent {index}") for index in range(9))]
    texts = ElementTree.fromstring(svg.draw(Drawing("d", shapes), 300)).findall("{*}text")
    places = [(float(text.get("x")), float(text.get("y"))) for text in texts]
    assert 2 <= len(places) < 9
    for index, (x, y) in enumerate(places):
        assert all(abs(x - u) > 7 * text_width("Vent 0") or abs(y - v) >= 7 for u, v in places[:index])


SPREAD = Table(
    "t",
    [
        Column("=Name", kind="text"),
        Column("Mass", "t", 1),
        Column("TCG", "m", 2, "transverse"),
        Column("R", kind="status"),
    ],
    [["=1+1", -12.345, -1.5, "pass"], [" @SUM(A1)", None, 0.25, "fail"], ["Δεξαμενή", float("inf"), -0.001]],
    "Tanks: [all] of them / with a long title",
    [["Total", 5.0]],
)


def test_csv_has_signed_numbers_and_no_formulas():
    assert list(csv.reader(io.StringIO(spreadsheets.table_csv(SPREAD).decode("utf-8-sig")))) == [
        ["'=Name", "Mass (t)", "TCG (m, + to port)", "R"],
        ["'=1+1", "-12.3", "-1.50", "Pass"],
        ["' @SUM(A1)", "", "0.25", "Fail"],
        ["Δεξαμενή", "", "0.00", ""],
        ["Total", "5.0", "", ""],
    ]


def test_xlsx_has_real_numbers_and_no_formulas():
    book = openpyxl.load_workbook(io.BytesIO(spreadsheets.tables_xlsx([SPREAD, SPREAD])))
    name, mass, tcg, _ = book.worksheets[0][2]
    assert (name.value, name.data_type) == ("=1+1", "s")
    assert (mass.value, mass.number_format, tcg.value) == (-12.345, "0.0", -1.5)
    assert len(set(book.sheetnames)) == 2
    assert all(len(title) <= 31 for title in book.sheetnames)


def test_figures_in_a_table_end_under_one_another():
    rows = [["Fore peak", 1.0, -7.5], ["Δεξαμενή Ж", -12345.678, 0.0], ["i", None, 11.25]]
    table = Table("t", [Column("Tank", kind="text"), Column("Mass"), Column("TCG", kind="transverse")], rows)
    starts = {text: x for text, x, _ in placed_texts(report_pdf([table], title="Table"))}
    for column in (
        {"1.00": "", "\N{MINUS SIGN}12345.68": "", "\N{EN DASH}": ""},
        {"7.50": " S", "0.00": "", "11.25": " P"},
    ):
        ends = [starts[figure + side] + 8 * text_width(figure) for figure, side in column.items()]
        assert max(ends) - min(ends) < 0.05
    assert starts["11.25 P"] + 8 * text_width("11.25 P") <= (210 - 14) * 72 / 25.4


@pytest.fixture(scope="module")
def report():
    long = Table(
        "long", [Column("Sounding", "m"), Column("Volume", "m³")], [[n, n * 2.5] for n in range(100)], "Deep", long=True
    )
    wide = Table("wide", [Column(f"C{n}") for n in range(40)], [[1000.0 + n for n in range(40)]], "Wide")
    wordy = Table("wordy", [Column("Text", kind="text"), Column("N")], [["word " * 80 + "x" * 300 + " end", 1.0]])
    hebrew = Table("hebrew", [Column("Tank", kind="text"), Column("Mass")], [["מיכל", 4321.5]])
    return report_pdf(
        [*every_block(MARKUP), Paragraph("Ἄρτεμις Ωμέγα, Жуковський"), wide, wordy, hebrew, long], title=MARKUP
    )


def test_a_report_keeps_text_as_text_in_embedded_fonts(report):
    text = " ".join(page_texts(report))
    assert text.count(MARKUP) > 20
    assert "Ωμέγα, Жуковський" in text
    for font in read_pdf(report).pages[0]["/Resources"]["/Font"].values():
        assert "/FontFile2" in font["/DescendantFonts"][0]["/FontDescriptor"]
    assert not any(page.images for page in read_pdf(report).pages)


def test_a_long_table_repeats_its_headings_and_loses_no_line(report):
    pages = [lines for lines in page_lines(report) if "Deep" in lines]
    assert len(pages) >= 2
    assert all("Sounding Volume" in lines for lines in pages)
    lines = [line for page in pages for line in page]
    assert [figures_after(lines, f"{n}.00") for n in range(100)] == [[n * 2.5] for n in range(100)]


def test_nothing_is_lost_from_wide_wordy_or_foreign_tables(report):
    text = " ".join(page_texts(report))
    assert "Wide (part 1 of" in text
    assert all(f"{1000 + n}.00" in text for n in range(40))
    assert text.count("word") == 80
    assert "4321.50" in text


def test_a_long_name_beside_a_shaped_script_pushes_no_figure_off_the_page():
    table = Table("t", [Column("Tank", kind="text"), Column("Mass")], [["خزان", 1.0], ["Tank_" * 40, 4321.5]])
    starts = {}

    def note(text, page, line, *_):
        starts[text.strip()] = page[0] * line[4] + page[4]

    read_pdf(report_pdf([table], title="Table")).pages[0].extract_text(visitor_text=note)
    assert 400 < starts["4321.50"] < 560


def test_printing_loads_nothing_that_it_was_not_given(tmp_path):
    (tmp_path / "logo.png").write_bytes(picture())
    with pytest.raises(FatalURLFetchingError):
        lay_out(Sheets(), f'<img src="{(tmp_path / "logo.png").as_uri()}">', "A4")


def test_a_picture_that_cannot_be_drawn_stops_the_pdf():
    with pytest.raises(RuntimeError, match="incomplete"):
        lay_out_matter([Logo("data:image/png;base64," + base64.b64encode(b"no picture").decode())], "A4")


@pytest.mark.parametrize("kind", ["PNG", "JPEG"])
def test_a_logo_is_stored_under_its_true_type(kind):
    written = "data:image/gif;base64," + base64.encodebytes(picture(kind)).decode()
    assert parse(BookletSettings, {"logo": written}).logo == image_url(picture(kind))
    assert image_url(picture(kind)).startswith(f"data:image/{kind.lower()};")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"<svg/>", "PNG or JPEG"),
        (picture("GIF"), "PNG or JPEG"),
        (picture("JPEG")[:-30], "damaged"),
        (picture(size=(3001, 1)), "3000 pixels"),
        (picture() + bytes(200_000), "limit is 200 kB"),
    ],
    ids=["svg", "gif", "cut short", "wide", "heavy"],
)
def test_a_bad_logo_is_refused_with_the_cause(content, cause):
    with pytest.raises(InputError, match=f"logo.*{cause}"):
        parse(BookletSettings, {"logo": "data:image/png;base64," + base64.b64encode(content).decode()})


def test_a_logo_is_never_an_address():
    with pytest.raises(InputError, match="must be a picture"):
        parse(BookletSettings, {"logo": "logo.png"})
