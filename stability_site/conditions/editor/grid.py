"""A condition as the editor's cells, and back. Cells are text, and each problem is placed at its cell."""

from dataclasses import dataclass, field
from typing import Any

from django.http import QueryDict
from pydantic import BaseModel, Field, ValidationError

from calc_engine.errors import InputError, Problem
from calc_engine.model import Condition, Filling, Item, Vessel, parse, parse_condition
from calc_engine.model.base import MOST_ROWS
from calc_engine.model.loading import AMOUNTS
from stability_site.reporting.formatting import editable
from stability_site.schema_forms.rendering import sentence
from stability_site.schema_forms.values import with_decimal_point
from stability_site.vessels.forms import SchemaForm

ITEM_COLUMNS = {
    "name": "Name",
    "mass": "Mass",
    "lcg": "LCG",
    "tcg": "TCG",
    "vcg": "VCG",
    "free_surface_moment": "Free-surface moment",
}


class Cells(BaseModel):
    """What the page sends: only the cells that were typed, not those that were worked out from them."""

    name: str
    tanks: dict[str, dict[str, str]] = Field(max_length=MOST_ROWS)
    items: list[dict[str, str]] = Field(max_length=MOST_ROWS + 1)


@dataclass(frozen=True)
class Fault:
    """`part` is `name`, `tanks`, `items`, `settings` or empty; `row` is a tank's name or a weight's place from 0."""

    text: str
    part: str = ""
    row: str | int = ""
    column: str = ""


@dataclass
class Entered:
    """`condition` is None while there are `faults`. `fillings` holds the tanks that are sound, even then."""

    condition: Condition | None = None
    fillings: dict[str, Filling] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)


def cell_text(key: str, value: Any) -> str:
    return editable(value, sided=key == "tcg") if isinstance(value, float) else str(value)


def filling_cells(filling: Filling) -> dict[str, str]:
    return {key: cell_text(key, value) for key, value in filling if value is not None}


def item_cells(item: Item) -> dict[str, str]:
    return {key: cell_text(key, value) if value or key != "free_surface_moment" else "" for key, value in item}


def cells_of(condition: Condition) -> Cells:
    """At full precision, so that saving changes nothing that was not touched."""
    tanks = {name: filling_cells(filling) for name, filling in condition.tanks.items()}
    return Cells(name=condition.name, tanks=tanks, items=list(map(item_cells, condition.items)))


def settings_form(post: QueryDict | None, condition: Condition | None, vessel: Vessel) -> SchemaForm:
    return SchemaForm(
        Condition, post, initial=condition, vessel=vessel, exclude=("name", "tanks", "items"), prefix="settings"
    )


def _given(cells: dict[str, str]) -> dict[str, str]:
    typed = {key: text.strip() for key, text in cells.items() if text.strip()}
    return {key: text if key == "name" else with_decimal_point(text) for key, text in typed.items()}


def _fillings(cells: Cells, entered: Entered) -> None:
    for name, row in cells.tanks.items():
        if given := _given(row):
            if "percent" in given or not given.keys() & set(AMOUNTS):
                given["percent"] = given.get("percent", "0").removesuffix("%")
            try:
                entered.fillings[name] = parse(Filling, given)
            except InputError as error:
                entered.faults += [
                    Fault(f"{name}, {p.field.replace('_', ' ') or 'amount'}: {p.message}", "tanks", name, p.field)
                    for p in error.problems
                ]


def _items(cells: Cells, vessel: Vessel, faults: list[Fault]) -> list[Item]:
    items = []
    for place, row in enumerate(cells.items):
        if given := _given(row):
            try:
                items.append(parse(Item, given, vessel.frames))
            except InputError as error:
                label = given.get("name", f"Weight {place + 1}")[:120]
                faults += [
                    Fault(f"{label}, {ITEM_COLUMNS.get(p.field, p.field)}: {p.message}", "items", place, p.field)
                    for p in error.problems
                ]
    return items


def fault_of(problem: Problem) -> Fault:
    """For a problem whose path is relative to the condition, or else to the vessel."""
    key, _, name = problem.field.partition(".")
    if key == "tanks" and name:
        return Fault(f"{name}: {problem.message}", "tanks", name)
    key = key.partition("[")[0]
    part = "" if key not in Condition.model_fields else key if key in ("name", "tanks", "items") else "settings"
    return Fault(sentence(problem.field, problem.message), part)


def read(post: QueryDict, vessel: Vessel) -> Entered:
    try:
        cells = Cells.model_validate_json(post.get("cells", ""))
    except ValidationError:
        return Entered(faults=[Fault(f"The cells could not be read. A condition has at most {MOST_ROWS} weights.")])
    entered = Entered()
    _fillings(cells, entered)
    typed = {"name": cells.name, "tanks": entered.fillings, "items": _items(cells, vessel, entered.faults)}
    try:
        condition = parse_condition(settings_form(post, None, vessel).data() | typed, vessel)
    except InputError as error:
        entered.faults += map(fault_of, error.problems)
    else:
        entered.condition = None if entered.faults else condition
    return entered
