"""What a form needs to know of a pydantic class, read from its JSON schema."""

from dataclasses import dataclass, replace
from functools import cache
from typing import Any, Literal

from pydantic import BaseModel
from pydantic.json_schema import GenerateJsonSchema

from calc_engine.model.mentions import list_named_by
from stability_site.schema_forms import wording

Kind = Literal[
    "text", "multiline", "number", "choice", "switch", "picture",  # one value
    "tuple",  # a few numbers side by side
    "numbers", "names", "choices", "points",  # a list in one control
    "group", "rows", "map",  # other nodes
]  # fmt: skip
SINGLE = ("text", "number", "choice", "switch")
_SUGGESTED = {"file": "files", "includes": "built_in_sets", "switched_off": "damage_cases"}
Schema = dict[str, Any]


@dataclass(frozen=True)
class Node:
    """`parts` are a group's keys, a tuple's or a point's numbers, or the one node that each row of a list repeats."""

    kind: Kind
    key: str = ""
    title: str = ""
    help: str = ""
    unit: str = ""
    axis: str = ""
    required: bool = False
    nullable: bool = False
    default: Any = None
    choices: tuple[tuple[Any, str], ...] = ()
    suggests: str = ""
    parts: tuple["Node", ...] = ()
    model: str = ""
    fewest: int = 0

    @property
    def has_toggle(self) -> bool:
        """Whether being absent differs from being empty, so that a tick box has to tell them apart."""
        return self.nullable and self.kind in ("group", "rows", "map", "names", "choices")


class _OwnTitlesOnly(GenerateJsonSchema):
    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


@cache
def node_of(kind: type[BaseModel]) -> Node:
    schema = kind.model_json_schema(schema_generator=_OwnTitlesOnly)
    return _Reader(schema.get("$defs", {})).read(schema, Node("group"))


class _Reader:
    def __init__(self, definitions: dict[str, Schema]) -> None:
        self.definitions = definitions

    def read(self, schema: Schema, node: Node) -> Node:
        """Complete `node`, which already has what its holder says of it."""
        if "$ref" in schema:
            return self.read(self.definitions[schema["$ref"].rpartition("/")[2]], node)
        node = replace(
            node,
            help=node.help or " ".join(schema.get("description", "").split()),
            unit=schema.get("unit", node.unit),
            axis=schema.get("axis", node.axis),
        )
        if options := schema.get("anyOf"):
            return self._union(options, node)
        if "enum" in schema or "const" in schema:
            values = schema.get("enum") or [schema["const"]]
            return replace(node, kind="choice", choices=tuple((v, wording.choice(node.key, v)) for v in values))
        match schema.get("type"):
            case "boolean" if node.nullable:
                return replace(node, kind="choice", choices=((True, "Yes"), (False, "No")))
            case "boolean":
                return replace(node, kind="switch")
            case "number" | "integer":
                return replace(node, kind="number")
            case "string" if "upload" in schema:
                return replace(node, kind="picture")
            case "string":
                return replace(node, kind="multiline" if schema.get("multiline") else "text", suggests=_listed(node))
            case "array":
                return self._array(schema, node)
            case "object" if "properties" in schema:
                return self._group(schema, node)
            case "object" if isinstance(schema.get("additionalProperties"), dict):
                return self._map(schema, node)
        raise TypeError(f"no form control can show `{node.key}`")

    def _union(self, options: list[Schema], node: Node) -> Node:
        given = [option for option in options if option.get("type") != "null"]
        node = replace(node, nullable=len(given) < len(options))
        readings = [self.read(option, node) for option in given]
        if len(readings) > 1:
            # A bare number that is short for a group, as a filling's per cent is.
            readings = [reading for reading in readings if reading.kind != "number"]
        (reading,) = readings
        return reading

    def _array(self, schema: Schema, node: Node) -> Node:
        if "prefixItems" in schema:
            parts = [self.read(item, Node("text", node.key, required=True)) for item in schema["prefixItems"]]
            titles = wording.tuple_titles(node.key, [part.axis for part in parts])
            titled = (replace(part, title=title) for part, title in zip(parts, titles, strict=True))
            return replace(node, kind="tuple", parts=tuple(titled), unit=_common_unit(parts) or node.unit)
        item = self.read(schema.get("items", {}), Node("text", node.key, required=True))
        node = replace(node, fewest=schema.get("minItems", 0))
        if item.kind == "number":
            return replace(node, kind="numbers", unit=item.unit or node.unit, axis=item.axis)
        if item.kind == "text" and item.suggests:
            return replace(node, kind="names", suggests=item.suggests)
        if item.kind == "tuple" and all(part.kind == "number" for part in item.parts):
            return replace(node, kind="points", parts=item.parts, unit=item.unit)
        return replace(node, kind="rows", parts=(item,), help=node.help or item.help)

    def _group(self, schema: Schema, node: Node) -> Node:
        model = schema.get("title", "")
        parts = []
        for key, inner in sorted(schema["properties"].items(), key=lambda entry: entry[0] != "name"):
            part = Node(
                "text",
                key,
                title=wording.title(model, key, inner.get("title")),
                help=wording.HELP.get((model, key), inner.get("description", "")),
                required=key in schema.get("required", ()),
                default=inner.get("default"),
            )
            # An appendage is mostly one box, so a new one starts with a row for it.
            starts_with_a_row = {"minItems": 1} if (model, key) == ("Appendage", "boxes") else {}
            parts.append(self.read(inner | starts_with_a_row, part))
        return replace(node, kind="group", parts=tuple(parts), model=model)

    def _map(self, schema: Schema, node: Node) -> Node:
        """As rows whose first part is the key, and whose other parts are the keys of the value."""
        keys = self.read({"type": "string", **schema.get("propertyNames", {})}, Node("text", node.key))
        value = self.read(schema["additionalProperties"], Node("group"))
        assert value.kind == "group"
        key = replace(keys, key="_key", title=wording.noun(node.key).capitalize() if keys.suggests else "Name")
        row = Node("group", parts=(key, *value.parts), model=value.model)
        return replace(node, kind="map", parts=(row,))


def _listed(node: Node) -> str:
    listed = _SUGGESTED.get(node.key) or list_named_by(node.key) or ""
    return "tanks" if listed and "tank" in node.key else listed


def _common_unit(parts: list[Node]) -> str:
    units = {part.unit for part in parts}
    return units.pop() if len(units) == 1 else ""
