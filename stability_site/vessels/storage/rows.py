"""Writes the engine's frozen vessel into rows, touching only what has changed."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from django.db import models
from pydantic import BaseModel

from calc_engine import model as inputs
from stability_site.vessels.models import Condition, Filling, Item, Opening, Part, Section, Space, Tank, Vessel

Renames = Mapping[tuple[str, str], str]
"""(list, old name) → new name, such as `{("spaces", "DB 1"): "DB 1 P"}`."""

PARTS: dict[str, type[Part]] = {"spaces": Space, "openings": Opening, "conditions": Condition}
COLUMNS: dict[type[models.Model], tuple[str, ...]] = {
    Vessel: ("name", "type", "length_bp", "breadth", "depth", "summer_draught"),
    Space: ("name", "use", "permeability"),
    Tank: ("content", "density", "structure_factor"),
    Opening: ("name", "kind"),
    Condition: ("name", "free_surface", "load", "voyage"),
    Item: ("name", "mass", "lcg", "tcg", "vcg"),
    Filling: ("percent", "mass", "volume", "sounding"),
}


def section_keys() -> list[str]:
    """The keys of the vessel file that are kept as `Section` rows."""
    elsewhere = {"format", *PARTS, *inputs.Particulars.model_fields}
    return [key for key in inputs.Vessel.model_fields if key not in elsewhere]


def values_of(table: type[models.Model], part: BaseModel, *elsewhere: str) -> dict[str, Any]:
    """The columns of `table` for `part`, and in `extra` whatever is neither a column nor kept `elsewhere`."""
    values = {column: getattr(part, column) for column in COLUMNS[table]}
    for column, value in values.items():
        if value is None and isinstance(table._meta.get_field(column), models.CharField):
            values[column] = ""
    return values | {"extra": part.model_dump(mode="json", exclude_defaults=True, exclude={*values, *elsewhere})}


def vessel_values(vessel: inputs.Vessel) -> dict[str, Any]:
    return values_of(Vessel, vessel, *PARTS, *section_keys())


def write(row: Vessel, old: inputs.Vessel | None, new: inputs.Vessel, renames: Renames) -> None:
    """Everything but the vessel's own row. Call it inside a transaction."""
    _write_sections(row, old, new)
    if old is not None and all(getattr(old, key) == getattr(new, key) for key in PARTS):
        return
    spaces = _PartWriter(row, "spaces", Space, old, renames)
    changed_spaces = spaces.write(new.spaces, lambda space: values_of(Space, space, "tank"))
    Tank.objects.bulk_create(
        [Tank(space_id=pk, **values_of(Tank, space.tank)) for pk, space in changed_spaces.items() if space.tank],
        update_conflicts=True,
        unique_fields=["space"],
        update_fields=[*COLUMNS[Tank], "extra"],
    )

    def opening_values(opening: inputs.Opening) -> dict[str, Any]:
        place = dict(zip("xyz", opening.at, strict=True))
        return values_of(Opening, opening, "at", "space") | place | {"space_id": spaces.ids.get(opening.space or "")}

    openings = _PartWriter(row, "openings", Opening, old, renames)
    openings.write(new.openings, opening_values)
    conditions = _PartWriter(row, "conditions", Condition, old, renames)
    changed = conditions.write(new.conditions, lambda condition: values_of(Condition, condition, "items", "tanks"))
    _write_loads(changed, spaces.ids)

    # Last, when nothing points at them any more.
    conditions.delete_the_rest()
    openings.delete_the_rest()
    Tank.objects.filter(pk__in=[pk for pk, space in changed_spaces.items() if not space.tank]).delete()
    spaces.delete_the_rest()


def _write_sections(row: Vessel, old: inputs.Vessel | None, new: inputs.Vessel) -> None:
    keys = {key for key in section_keys() if old is None or getattr(old, key) != getattr(new, key)}
    values = new.model_dump(mode="json", exclude_defaults=True, include=keys)
    row.sections.filter(key__in=keys).delete()
    Section.objects.bulk_create(Section(vessel=row, key=key, value=value) for key, value in values.items())


def _write_loads(conditions: Mapping[int, inputs.Condition], space_ids: Mapping[str, int]) -> None:
    Item.objects.filter(condition__in=list(conditions)).delete()
    Filling.objects.filter(condition__in=list(conditions)).delete()
    Item.objects.bulk_create(
        Item(condition_id=pk, position=position, **values_of(Item, item))
        for pk, condition in conditions.items()
        for position, item in enumerate(condition.items)
    )
    Filling.objects.bulk_create(
        Filling(condition_id=pk, tank_id=space_ids[name], position=position, **values_of(Filling, filling))
        for pk, condition in conditions.items()
        for position, (name, filling) in enumerate(condition.tanks.items())
    )


class _PartWriter:
    """Brings one named list up to date. A row keeps its id for as long as it keeps its name or is renamed."""

    def __init__(self, row: Vessel, key: str, table: type[Part], old: inputs.Vessel | None, renames: Renames) -> None:
        self.vessel = row
        self.table: Any = table
        self.rows = table._default_manager
        known = self.rows.filter(vessel=row).values_list("name", "pk")
        self.ids = {renames.get((key, name), name): pk for name, pk in known}
        before = enumerate(getattr(old, key, ()))
        self.before = {renames.get((key, part.name), part.name): (position, part) for position, part in before}

    def write(self, parts: Sequence[Any], values: Callable[[Any], dict[str, Any]]) -> dict[int, Any]:
        """Returns the parts that are new or changed, by the id of their row."""
        added, moved, changed = [], [], []
        for position, part in enumerate(parts):
            old_position, old_part = self.before.pop(part.name, (None, None))
            if old_part is None:
                added.append((part, self.table(vessel=self.vessel, position=position, **values(part))))
            elif part is not old_part and part != old_part:
                changed.append(part)
                self.rows.filter(pk=self.ids[part.name]).update(position=position, **values(part))
            elif position != old_position:
                moved.append(self.table(pk=self.ids[part.name], position=position))
        self.rows.bulk_update(moved, ["position"])
        self.rows.bulk_create(row for _, row in added)
        self.ids |= {part.name: row.pk for part, row in added}
        return {self.ids[part.name]: part for part in [*changed, *(part for part, _ in added)]}

    def delete_the_rest(self) -> None:
        self.rows.filter(pk__in=[self.ids[name] for name in self.before]).delete()
