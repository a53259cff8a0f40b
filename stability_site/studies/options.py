"""A study's options and a detail's parameters: read from an address or a body, shown as a form, and described."""

from collections.abc import Mapping
from functools import cache
from typing import Any

from django import forms
from drf_spectacular.utils import OpenApiParameter

from calc_engine.errors import InputError, Problem
from calc_engine.model import Vessel, parse
from calc_engine.model.base import Model
from calc_engine.model.references import suggestion
from calc_engine.wording import capitalised
from stability_site.reporting.formatting import words
from stability_site.studies.study import Choices, as_text
from stability_site.vessels.api.schemas import standard

USUAL_CHOICES: Choices = {
    "condition": lambda vessel: (condition.name for condition in vessel.conditions),
    "tank": lambda vessel: (space.name for space in vessel.spaces if space.tank),
    "space": lambda vessel: (space.name for space in vessel.spaces if not space.auxiliary),
}


@cache
def schemas_of(kind: type[Model]) -> dict[str, dict[str, Any]]:
    """The JSON schema of each field, with `or null` taken off."""
    found = kind.model_json_schema()["properties"]
    return {name: schema.get("anyOf", [{}])[0] | schema for name, schema in found.items()}


def _names(kind: type[Model], choices: Choices, vessel: Vessel) -> dict[str, list[str]]:
    sources = {**USUAL_CHOICES, **choices}
    return {name: list(sources[name](vessel)) for name in kind.model_fields if name in sources}


def from_data(kind: type[Model], choices: Choices, vessel: Vessel, data: Any) -> Any:
    """Raises InputError, also for a name that the vessel does not have."""
    names = _names(kind, choices, vessel)
    if isinstance(data, Mapping):
        required = [name for name in names if kind.model_fields[name].is_required() and name not in data]
        for name in required:
            if not names[name]:
                raise InputError(f"the vessel has no {name.replace('_', ' ')} yet", name)
        data = {**{name: names[name][0] for name in required}, **data}
    options = parse(kind, data, vessel.frames)
    unknown = [
        Problem(name, f"there is none named '{chosen}'{suggestion(chosen, offered)}")
        for name, offered in names.items()
        if isinstance(chosen := getattr(options, name), str) and chosen and chosen not in offered
    ]
    if unknown:
        raise InputError.of(unknown)
    return options


def from_query(kind: type[Model], choices: Choices, vessel: Vessel, query: Mapping[str, Any]) -> Any:
    """Other names in the query are left alone, because options and parameters share one."""
    data = {
        name: text.replace(",", " ").split() if schema.get("type") == "array" else text
        for name, schema in schemas_of(kind).items()
        if (text := query.get(name, "").strip())
    }
    return from_data(kind, choices, vessel, data)


def _field(schema: Mapping[str, Any], offered: list[str] | None, optional: bool) -> forms.Field:
    listed = None
    if offered is not None:
        listed = [(name, name) for name in offered]
    elif schema.get("type") == "boolean":
        listed = [("true", "Yes"), ("false", "No")]
    elif "enum" in schema:
        listed = [(as_text(value), words(as_text(value))) for value in schema["enum"]]
    widget: forms.Widget
    if listed is None:
        widget = forms.TextInput({"inputmode": "decimal"} if schema.get("type") in ("number", "integer") else {})
    else:
        widget = forms.Select(choices=[("", "–"), *listed] if optional else listed)
    field = forms.CharField(
        label=schema["title"].replace("_", " "), help_text=schema.get("description", ""), required=False, widget=widget
    )
    field.unit = schema.get("unit") or schema.get("items", {}).get("unit", "")  # type: ignore[attr-defined]
    return field


class OptionsForm(forms.Form):
    """Shows what an address asks for. `options` is the parsed model, or None, and then the form says why."""

    def __init__(self, kind: type[Model], choices: Choices, vessel: Vessel, query: Mapping[str, Any]) -> None:
        self.options: Any = None
        problems: list[Problem] = []
        try:
            self.options = from_query(kind, choices, vessel, query)
            shown = {name: as_text(value) for name, value in self.options}
        except InputError as error:
            problems = error.problems
            shown = {name: query.get(name, as_text(s.get("default"))) for name, s in schemas_of(kind).items()}
        super().__init__(shown)
        names = _names(kind, choices, vessel)
        for name, schema in schemas_of(kind).items():
            self.fields[name] = _field(schema, names.get(name), schema.get("default", "required") in (None, ""))
        for problem in problems:
            name = problem.field.partition("[")[0]
            self.add_error(name if name in self.fields else None, capitalised(problem.message))


def query_parameters(*kinds: type[Model]) -> list[OpenApiParameter]:
    schemas = {name: schema for kind in kinds for name, schema in schemas_of(kind).items()}
    kept = ("type", "items", "enum", "minimum", "maximum", "unit")
    return [
        OpenApiParameter(
            name,
            standard({key: schema[key] for key in kept if key in schema}),
            description=schema.get("description", schema["title"]),
            explode=False if schema.get("type") == "array" else None,
        )
        for name, schema in schemas.items()
    ]
