"""Lays a form out in panels, grids and tables, and puts each problem at its field."""

from dataclasses import dataclass, replace
from typing import Any

from django.utils.safestring import SafeString

from calc_engine.errors import Problem
from calc_engine.model import Vessel
from calc_engine.wording import capitalised
from stability_site.schema_forms import wording
from stability_site.schema_forms.controls import chip, control, explanation, messages, tag, together, unit
from stability_site.schema_forms.nodes import SINGLE, Node
from stability_site.schema_forms.suggestions import suggestions
from stability_site.schema_forms.values import Typed, from_data, join, row_paths
from stability_site.schema_forms.wording import steps_of

MOST_COLUMNS = 9
_BLOCKS = ("group", "rows", "map")


@dataclass(frozen=True)
class Place:
    """A node with what is typed in it, the name of its input, and the path by which the engine knows it."""

    node: Node
    typed: Typed
    name: str
    path: str

    def parts(self) -> list["Place"]:
        return [
            Place(node, self.typed.content[node.key], join(self.name, node.key), join(self.path, node.key))
            for node in self.node.parts
        ]

    @property
    def is_block(self) -> bool:
        return self.node.kind in _BLOCKS or self.node.has_toggle


class Renderer:
    """Draws one form. Afterwards `problems` holds those that found no field, and `suggested` the lists it needs."""

    def __init__(self, problems: list[Problem], vessel: Vessel | None) -> None:
        self.vessel = vessel
        self.problems = list(problems)
        self.suggested: set[str] = set()

    def form(self, place: Place) -> SafeString:
        """One panel for each group of the layout."""
        if place.node.kind != "group":
            return tag("section", self._block(place, titled=False), class_="panel")
        return together(*self._panels(place, "panel"))

    def _within(self, path: str) -> list[Problem]:
        return [p for p in self.problems if path and (p.field == path or p.field.startswith((f"{path}.", f"{path}[")))]

    def _take(self, path: str) -> list[str]:
        """Claim the problems at or below `path`. Inner fields are drawn first, so they have claimed theirs."""
        taken = self._within(path)
        self.problems = [problem for problem in self.problems if problem not in taken]
        return [sentence(problem.field.removeprefix(path), problem.message) for problem in taken]

    def _panels(self, place: Place, style: str) -> list[SafeString]:
        parts = {part.node.key: part for part in place.parts()}
        layout = wording.LAYOUTS.get(place.node.model, [])
        chosen = [(panel, [parts.pop(key) for key in panel.keys.split() if key in parts]) for panel in layout]
        chosen.append((wording.Panel("", ""), [part for part in parts.values() if not part.is_block]))
        chosen += [(wording.Panel("", ""), [part]) for part in parts.values() if part.is_block]
        return [self._panel(panel, members, style) for panel, members in chosen if members]

    def _panel(self, panel: wording.Panel, members: list[Place], style: str) -> SafeString:
        in_use = any(self._within(member.path) or member.typed != from_data(member.node) for member in members)
        fields = sorted(
            (m for m in members if not m.is_block),
            key=lambda m: (m.node.kind in ("multiline", "points", "picture"), m.node.kind == "switch"),
        )
        grid = tag("div", *map(self._field, fields), class_="form-grid") if fields else ""
        content = [grid, *(self._block(member) for member in members if member.is_block)]
        if panel.folded:
            return tag("details", tag("summary", panel.title), *content, class_=style, open=in_use)
        return tag("section", tag("h2", panel.title) if panel.title else "", *content, class_=style)

    def _field(self, place: Place) -> SafeString:
        node = place.node
        inputs, problems = self._inputs(place)
        if node.kind == "switch":
            body = tag("label", inputs, " ", node.title)
        else:
            target = f"id_{join(place.name, 0) if node.kind == 'tuple' else place.name}"
            axes = " (x, y, z)" if node.kind == "tuple" and len(node.parts) == 3 else ""
            label = tag("label", node.title, axes, for_=target, class_="required" if node.required else None)
            body = together(label, tag("div", inputs, unit(node.unit), class_="with-unit"))
        style = f"field field-{'checkbox' if node.kind == 'switch' else node.kind}"
        style += " field-name" if node.key == "name" else ""
        return tag("div", body, messages(problems), explanation(node.help), class_=style)

    def _inputs(self, place: Place) -> tuple[SafeString, list[str]]:
        node, content = place.node, place.typed.content
        if node.kind == "names" and node.suggests == "criteria_sets":
            # Few enough to tick. The chosen ones stay first and in order, so that saving does not reorder them.
            known = suggestions(node.suggests, self.vessel)
            node = replace(node, kind="choices", choices=tuple(({name: name for name in content} | known).items()))
        elif node.suggests:
            self.suggested.add(node.suggests)
        if node.kind != "tuple":
            problems = self._take(place.path)
            return control(node, content, place.name, node.title, bool(problems)), problems
        own = [self._take(f"{place.path}[{at + 1}]") for at in range(len(node.parts))]
        shared = self._take(place.path)
        inputs: list[str] = []
        for at, part in enumerate(node.parts):
            label = f"{node.title}: {part.title or at + 1}"
            inputs.append(control(part, content[at], join(place.name, at), label, bool(own[at] or shared)))
            inputs.append("" if node.unit else unit(part.unit))
        return tag("span", *inputs, class_="tuple"), list(dict.fromkeys([*(m for ms in own for m in ms), *shared]))

    def _block(self, place: Place, titled: bool = True) -> SafeString:
        node = place.node
        problems: list[str] = []
        if node.kind == "group":
            body = together(*self._panels(place, "part"))
        elif node.kind in _BLOCKS:
            body = self._list(place)
        else:
            body, problems = self._inputs(place)
        heading: Any = tag("h3", node.title) if titled else ""
        if node.has_toggle:
            toggle = tag("input", type="checkbox", name=join(place.name, "_on"), checked=place.typed.on)
            heading = tag("label", toggle, " ", node.title if titled else "Choose them myself", class_="toggle")
        notes = messages([*problems, *self._take(place.path)])
        described = explanation(node.help) if titled else ""
        return tag("div", heading, described, notes, tag("div", body, class_="form-block-body"), class_="form-block")

    def _list(self, place: Place) -> SafeString:
        node, rows = place.node, place.typed.content
        item = node.parts[0]
        places = [
            Place(item, row, join(place.name, at), path)
            for at, (row, path) in enumerate(zip(rows, row_paths(node, rows, place.path), strict=True))
        ]
        token = f"__{place.name.count('.')}__"
        blank = Place(item, from_data(item), join(place.name, token), "?")
        if not places and node.fewest:
            places = [replace(blank, name=join(place.name, 0))]
        columns = _columns(item)
        draw = self._card if columns is None else lambda row, mark: self._table_row(row, mark, columns)
        drawn = [draw(row, _mark(place.name, row.name)) for row in places]
        template = tag("template", draw(blank, _mark(place.name, blank.name)), data_token=token)
        if columns is None:
            body = tag("div", *drawn, data_rows="")
        else:
            headings = (tag("th", column.title, " ", unit(column.unit), class_=column.kind) for column in columns)
            table = tag("table", tag("thead", tag("tr", *headings, tag("td"))), *drawn, class_="rows", data_rows="")
            legend = " ".join(f"{column.title}: {column.help}" for column in columns if column.help)
            body = tag("div", table, explanation(legend), class_="table-frame")
        add = tag("button", f"+ Add {wording.noun(node.key)}", type="button", class_="add-row", data_add="")
        return tag("div", body, template, add, class_="list")

    def _table_row(self, place: Place, mark: SafeString, columns: list[Node]) -> SafeString:
        parts = place.parts() if place.node.kind == "group" else [place]
        cells = []
        for part in parts:
            if part.node in columns:
                inputs, problems = self._inputs(part)
                cells.append(tag("td", inputs, messages(problems), class_=part.node.kind))
        below = [self._block(part, titled=False) for part in parts if part.node not in columns]
        if problems := self._take(place.path):
            below.append(together(messages(problems)))
        second = tag("tr", tag("td", *below, colspan=len(columns) + 1), class_="below") if below else ""
        return tag("tbody", tag("tr", *cells, tag("td", mark, class_="remove")), second, data_row="")

    def _card(self, place: Place, mark: SafeString) -> SafeString:
        if place.node.kind == "group":
            body = self._panels(place, "part")
        else:
            body = [self._block(place, titled=False) if place.is_block else self._field(place)]
        notes = messages(self._take(place.path))
        return tag("div", tag("div", mark, class_="remove"), notes, *body, class_="card-row", data_row="")


def _mark(list_name: str, row_name: str) -> SafeString:
    """Tells the server that the row exists, and lets the user remove it."""
    token = tag("input", type="hidden", name=list_name, value=row_name.rpartition(".")[2])
    return together(token, tag("button", "×", type="button", data_remove="", aria_label="Remove", title="Remove"))


def _columns(item: Node) -> list[Node] | None:
    """The columns of a table of such rows, or None if each needs a card."""
    parts = list(item.parts) if item.kind == "group" else [item]
    columns = [part for part in parts if part.kind in (*SINGLE, "tuple", "names", "numbers") and not part.has_toggle]
    width = sum(len(column.parts) or 1 for column in columns)
    # A box is one line of a table, with its sloping boundaries under it.
    fits = (len(columns) == len(parts) and item.model not in wording.LAYOUTS) or item.model == "Box"
    return columns if fits and width <= MOST_COLUMNS else None


def chip_template() -> SafeString:
    return tag("template", chip("", ""), class_="chip-template")


def sentence(path: str, message: str) -> str:
    """A problem as it is shown, led by whatever part of its path the page does not make plain."""
    where = " › ".join(steps_of(path))
    text = f"{where}: {message}" if where and not where.isdecimal() else message
    text = text.replace("`", "")
    return f"No. {where}: {text}" if where.isdecimal() else capitalised(text)
