"""Blocks as the HTML that WeasyPrint lays out."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from html import escape

from calc_engine.model.booklet import image_bytes
from stability_site.reporting.blocks import Block, Chart, Columns, Details, Drawing, Facts, Heading, Matrix, Table
from stability_site.reporting.markup import Renderer, cell_table, element, shares
from stability_site.reporting.picture import compose
from stability_site.reporting.printing import charts, grids, page_lists
from stability_site.reporting.printing.page_lists import PageList
from stability_site.reporting.printing.plates import Plate, Shaped, baseline
from stability_site.reporting.printing.tables import Grid, SetTable, set_grid

GUTTER = 16.0
RESOURCE = "resource:"


@dataclass(frozen=True)
class Markup:
    """HTML of our own, with the users' text in it already escaped."""

    html: str


@dataclass(frozen=True)
class Logo:
    """`url` holds the picture itself, or is empty."""

    url: str


# Whatever can be printed: the blocks, and what only paper has.
Matter = Block | Markup | Logo | PageList


def printed_headings(blocks: Sequence[Matter]) -> Iterator[Heading]:
    """In the order in which `Sheets` numbers their anchors."""
    for block in blocks:
        if isinstance(block, Heading):
            yield block
        elif isinstance(block, Columns):
            yield from printed_headings([inner for column in block.columns for inner in column])
        elif isinstance(block, Details) and block.printed:
            yield from printed_headings(block.blocks)


def _shaped(text: Shaped) -> str:
    drop = baseline(text.size, text.size)
    style = f"left:{text.x:.2f}pt;top:{text.y - drop:.2f}pt;font-size:{text.size:g}pt;color:{text.run.colour}"
    style += f";transform-origin:0 {drop:.2f}pt;transform:rotate(-90deg)" if text.upright else ""
    return f'<div class="shaped{" strong" * text.run.strong}" style="{style}">{escape(text.run.text)}</div>'


class Sheets(Renderer):
    """`plates` and `resources` are the only things that the PDF may load. Each is kept by its address."""

    def __init__(self) -> None:
        self.resources: dict[str, tuple[bytes, str]] = {}
        self.plates: dict[str, Plate] = {}
        self.headings = 0

    def matter(self, blocks: Sequence[Matter], width: float) -> str:
        return "".join(self._matter(block, width) for block in blocks)

    def _matter(self, block: Matter, width: float) -> str:
        match block:
            case Markup():
                return block.html
            case Logo():
                return self._logo(block.url) if block.url else ""
            case PageList():
                return "".join(map(self.plate, page_lists.plates(block, width, GUTTER)))
        return self.block(block, width)

    def _logo(self, url: str) -> str:
        address = f"{RESOURCE}{len(self.resources)}"
        self.resources[address] = image_bytes(url), url.removeprefix("data:").partition(";")[0]
        return f'<img class="logo" src="{address}">'

    def plate(self, plate: Plate) -> str:
        """One with links has its address for an anchor, by which they are placed."""
        address = f"{RESOURCE}plate-{len(self.plates)}"
        self.plates[address] = plate
        image = f'<img id="{address}" src="{address}">' if plate.links else f'<img src="{address}">'
        return f'<div class="overlaid">{image}{"".join(map(_shaped, plate.shaped))}</div>' if plate.shaped else image

    def heading(self, block: Heading) -> str:
        anchor, self.headings = f"heading-{self.headings}", self.headings + 1
        if not block.text:
            return f'<div id="{anchor}" class="held"></div>'
        tag = f"h{min(max(block.level, 1), 5)}"
        room = "page" if block.new_page else "chapter" if block.level == 1 else ""
        before = f'<div class="room-for-{room}"></div>' if room else ""
        return f'{before}<{tag} id="{anchor}">{escape(block.text)}</{tag}>'

    def facts(self, block: Facts, width: float) -> str:
        items = list(block.items)
        if not items:
            return ""
        # Labels and figures drift too far apart across a whole page.
        wordy = any(
            len(fact.label) + len(str(fact.value if isinstance(fact.value, str) else "")) > 52 for fact in items
        )
        count = max(block.columns, 2 if width > 400 and len(items) > 3 and not wordy else 1)
        count = min(count, max(int(width / 140), 1))
        if count == 1:
            return self._grid(replace(grids.facts_grid(items), title=block.title), width)
        each = -(-len(items) // count)
        parts = [items[start : start + each] for start in range(0, count * each, each)]
        part_width = (width - GUTTER * (count - 1)) / count
        cells = [(self._grid(grids.facts_grid(part), part_width) if part else "", part_width) for part in parts]
        return element("div", block.title, "block-title") + side_by_side(cells)

    def table(self, block: Table, width: float) -> str:
        note = element("p", block.note, "block-note after-table")
        if block.form:
            kind = "form" + (" pairs" if len(block.columns) == 2 else "") + (" short" if len(block.rows) < 10 else "")
            return f'<div class="{kind}">{element("div", block.title, "block-title")}{cell_table(block)}</div>{note}'
        return self._grid(grids.table_grid(block), width) + note

    def matrix(self, block: Matrix, width: float) -> str:
        return self._grid(grids.matrix_grid(block), width) + element("p", block.note, "block-note after-table")

    def chart(self, block: Chart, width: float) -> str:
        keys = charts.legend(block)
        legend = self.drawing(Drawing(block.id, [], legend=keys), width) if keys else ""
        return self.plate(charts.draw(block, width)) + legend

    def drawing(self, block: Drawing, width: float) -> str:
        return self.plate(Plate.of(compose(block, width)))

    def columns(self, block: Columns, width: float) -> str:
        room = width - GUTTER * (len(block.columns) - 1)
        pairs = zip(block.columns, shares(block), strict=True)
        return side_by_side([(self.render(column, room * share), room * share) for column, share in pairs])

    def details(self, block: Details, width: float) -> str:
        return element("h4", block.summary) + self.render(block.blocks, width) if block.printed else ""

    def _grid(self, grid: Grid, width: float) -> str:
        if grids.can_set(grid):
            return "".join(map(self._strips, set_grid(grid, width)))
        return element("div", grid.title, "block-title") + grids.grid_markup(grid)

    def _strips(self, table: SetTable) -> str:
        head = element("div", table.title, "block-title") + (self.plate(table.head) if table.head else "")
        if len(table.strips) == 1:
            return f'<div class="lines whole">{head}{self.plate(table.strips[0])}</div>'
        rows = "".join(f"<tr><td>{self.plate(strip)}</td></tr>" for strip in table.strips)
        return f'<table class="lines">{head and f"<thead><tr><th>{head}</th></tr></thead>"}{rows}</table>'


def side_by_side(cells: list[tuple[str, float]]) -> str:
    gutter = f'<td style="width:{GUTTER}pt"></td>'
    row = gutter.join(f'<td style="width:{width:.2f}pt">{markup}</td>' for markup, width in cells)
    return f'<table class="block-columns"><tr>{row}</tr></table>'
