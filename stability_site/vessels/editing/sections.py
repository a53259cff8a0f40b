"""The sections of a vessel: `particulars`, and each top-level key of the vessel file that has no table of its own."""

import re
from functools import cache
from typing import Any

from pydantic import BaseModel, create_model

from calc_engine import model as inputs
from calc_engine.model.base import Model
from stability_site.schema_forms.wording import steps_of
from stability_site.vessels.storage.rows import section_keys

PARTICULARS = "particulars"

_titles: dict[str, str] = {}
_introductions: dict[str, str] = {}


def describe(key: str, title: str, introduction: str = "") -> None:
    """Give a section's page a better title and opening line than the schema's."""
    _titles[key], _introductions[key] = title, introduction


def all_keys() -> list[str]:
    return [PARTICULARS, *section_keys()]


def title_of(key: str) -> str:
    field = inputs.Vessel.model_fields.get(key)
    return _titles.get(key) or (field and field.title) or key.replace("_", " ").capitalize()


def introduction_of(key: str) -> str:
    return _introductions.get(key, "")


@cache
def holder_of(key: str) -> type[BaseModel]:
    """A model whose only key is `key`, so that a list or an optional section can be checked by itself."""
    field: Any = inputs.Vessel.model_fields.get(key)
    definition: Any = {key: (inputs.Particulars, ...) if key == PARTICULARS else (field.annotation, field)}
    return create_model(f"{key.title().replace('_', '')}Section", __base__=Model, **definition)


def value_of(vessel: inputs.Vessel, key: str) -> Any:
    if key == PARTICULARS:
        return inputs.Particulars.model_construct(**{k: getattr(vessel, k) for k in inputs.Particulars.model_fields})
    return getattr(vessel, key)


def data_of(vessel: inputs.Vessel, key: str, *, defaults: bool = True) -> Any:
    """The section as plain data."""
    holder = holder_of(key).model_construct(**{key: value_of(vessel, key)})
    return holder.model_dump(mode="json", exclude_defaults=not defaults).get(key)


def parse_section(vessel: inputs.Vessel, key: str, value: Any) -> Any:
    return getattr(inputs.parse(holder_of(key), {} if value is None else {key: value}, vessel.frames), key)


def key_of(path: str) -> str:
    return re.split(r"[.\[]", path)[0]


def place_in_words(path: str) -> str:
    """`conditions[Arrival].tanks` gives `Conditions › Arrival › tanks`."""
    return " › ".join([title_of(key_of(path)), *steps_of(path)[1:]])
