"""The engine's inputs and results as components of the OpenAPI document."""

from functools import cache
from typing import Any

from drf_spectacular.extensions import OpenApiSerializerExtension
from drf_spectacular.plumbing import ResolvedComponent
from pydantic import BaseModel, TypeAdapter
from rest_framework import serializers

_STORED = {
    "id": {"type": "integer", "readOnly": True},
    "version": {"type": "string", "readOnly": True, "description": "The ETag, without its quotes."},
}


class _Described(serializers.Serializer):
    """Stands for a type of the engine's in `extend_schema`. It validates nothing: the engine does that."""

    kind: Any
    title: str
    variant: str


@cache
def body(kind: type[BaseModel], variant: str = "Input") -> type[serializers.Serializer]:
    """`Input` is `kind` itself, `Stored` adds `id` and `version`, `Patch` requires no key, `Value` is its only key."""
    return type(title := f"{kind.__name__}{variant}", (_Described,), {"kind": kind, "title": title, "variant": variant})


@cache
def result_schema(kind: Any, title: str) -> type[serializers.Serializer]:
    return type(title, (_Described,), {"kind": kind, "title": title, "variant": "Result"})


class _Extension(OpenApiSerializerExtension):
    target_class = _Described
    match_subclasses = True

    def get_name(self, auto_schema: Any, direction: str) -> str:
        return str(self.target.title)

    def map_serializer(self, auto_schema: Any, direction: str) -> dict[str, Any]:
        result = self.target.variant == "Result"
        # Two results may use one name for different things, so each has its own set of components.
        pattern = f"{self.target.title}.{{model}}" if result else "{model}Data"
        schema = TypeAdapter(self.target.kind).json_schema(
            ref_template=f"#/components/schemas/{pattern}", mode="serialization" if result else "validation"
        )
        for model, inner in schema.pop("$defs", {}).items():
            name = pattern.format(model=model)
            auto_schema.registry.register_on_missing(ResolvedComponent(name, "schemas", standard(inner), name))
        schema = standard(schema)
        match self.target.variant:
            case "Stored":
                schema["properties"] = _STORED | schema["properties"]
            case "Patch":
                schema.pop("required", None)
            case "Value":
                (schema,) = schema["properties"].values()
        return schema


def standard(schema: Any) -> Any:
    """With the schema's own hints, such as `unit`, marked as extensions."""
    if isinstance(schema, list):
        return [standard(inner) for inner in schema]
    if not isinstance(schema, dict):
        return schema
    spelling = {"gt": "exclusiveMinimum", "ge": "minimum", "lt": "exclusiveMaximum", "le": "maximum"}
    spelling |= {hint: f"x-{hint}" for hint in ("unit", "axis", "multiline", "upload")}
    spelt = {}
    for key, value in schema.items():
        if key == "properties":
            spelt[key] = {name: standard(inner) for name, inner in value.items()}
        else:
            spelt[spelling.get(key, key)] = value if key == "default" else standard(value)
    return spelt
