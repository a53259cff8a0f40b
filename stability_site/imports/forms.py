"""The forms of the import pages. Their values are checked by the vessel's schema, not here."""

import base64
from typing import Any, get_args

from django import forms

from calc_engine import model as inputs
from calc_engine.errors import InputError
from calc_engine.formats import ceilings
from calc_engine.model.loading import AMOUNTS
from calc_engine.model.shapes import Axis
from calc_engine.model.spaces import Content, OpeningKind
from stability_site.imports import tables
from stability_site.imports.models import GeometryImport, Target

UNITS = {"m": "metres", "mm": "millimetres", "cm": "centimetres", "ft": "feet", "in": "inches"}
OPENING_KINDS = get_args(get_args(OpeningKind)[0])
_AXES = [(axis, axis if "-" in axis else f"+{axis}") for axis in get_args(get_args(Axis)[0])]
_OFFSETS = {"x": "Move forward", "y": "Move to port", "z": "Move up"}


class Number(forms.FloatField):
    def __init__(self, label: str, unit: str = "", **options: Any) -> None:
        super().__init__(label=label, widget=forms.TextInput({"inputmode": "decimal"}), **options)
        self.unit = unit

    def prepare_value(self, value: Any) -> Any:
        return f"{value:.12g}" if isinstance(value, float) else value


def show_problems(form: forms.Form, error: InputError) -> None:
    for problem in error.problems:
        key = problem.field.rpartition(".")[2]
        if key in form.fields and not form.fields[key].widget.is_hidden:
            form.add_error(key, problem.message)
        else:
            form.add_error(None, str(problem))


def read_upload(file: Any, limit: int = ceilings.LARGEST_FILE) -> bytes:
    ceilings.check_size(file.size, limit)
    return file.read()


class UploadForm(forms.Form):
    file = forms.FileField(
        label="Geometry file",
        help_text="STL (also gzipped), OBJ, PLY, STEP, IGES, Rhino 3dm, WAMIT GDF, GHS GF, or offsets in CSV or XLSX.",
    )


class PlacementForm(forms.Form):
    """Starts with what was previewed, and says under each proposed value why it was proposed."""

    part = forms.ChoiceField(label="Part of the file", required=False)
    units = forms.ChoiceField(label="Unit in the file", choices=UNITS.items())
    scale = Number("Scale", "×")
    bow = forms.ChoiceField(label="Bow is along", choices=_AXES)
    up = forms.ChoiceField(label="Up is along", choices=_AXES)
    offset_x, offset_y, offset_z = (Number(label, "m") for label in _OFFSETS.values())
    half = forms.BooleanField(label="Mirror: the file holds one side only", required=False)

    def __init__(self, preview: dict[str, Any], data: Any = None) -> None:
        placement = preview["placement"]
        offsets = {f"offset_{axis}": value for axis, value in zip("xyz", placement["offset"], strict=True)}
        super().__init__(data, initial=placement | offsets)
        part: Any = self.fields["part"]
        part.choices = [("", "The whole"), *((name, name) for name in preview["parts"])]
        for key in (*preview["fixed"], *["part"] * (not preview["parts"])):
            del self.fields[key]
        self.reasons = preview["reasons"]
        for key in set(self.reasons) & set(self.fields):
            self.fields[key].help_text = self.reasons[key]

    def placement(self) -> dict[str, Any]:
        """An offset that is still the proposal is left out, so that it is proposed afresh for the new axes."""
        values = dict(self.cleaned_data)
        offset = [values.pop(f"offset_{axis}") for axis in "xyz"]
        is_proposal = "offset" in self.reasons and not any(key.startswith("offset") for key in self.changed_data)
        return values if is_proposal else values | {"offset": offset}


class ConfirmForm(forms.Form):
    """What else the hull, space or appendage needs."""

    def __init__(self, draft: GeometryImport, data: Any = None) -> None:
        super().__init__(data)
        if draft.target == Target.HULL:
            if draft.preview and draft.preview["wetted_only"]:
                label = "The top of the file is her deck, not a waterline"
                self.fields["reaches_deck"] = forms.BooleanField(label=label, required=False)
            return
        self.fields["name"] = forms.CharField(
            max_length=120,
            initial=draft.name.partition(".")[0],
            help_text="If she has one of this name, it gets this shape.",
        )
        if draft.target == Target.APPENDAGE:
            self.fields["buoyant"] = forms.BooleanField(
                label="Adds buoyancy; else it is taken away", required=False, initial=True
            )
            return
        contents = [(key, key.replace("_", " ").capitalize()) for key in get_args(get_args(Content)[0])]
        self.fields["content"] = forms.ChoiceField(choices=[("", "Dry, or as it is now"), *contents], required=False)
        self.fields["density"] = Number("Density", "t/m³", required=False)
        self.fields["cut_to_hull"] = forms.BooleanField(label="Cut it to the hull", required=False, initial=True)

    def details(self) -> dict[str, Any]:
        values = {key: value for key, value in self.cleaned_data.items() if value not in ("", None)}
        tank = {key: values.pop(key) for key in ("content", "density") if key in values}
        return values | ({"tank": tank} if tank else {})


class TableForm(forms.Form):
    file = forms.FileField(label="A CSV or XLSX file", required=False)
    text = forms.CharField(
        label="Or cells pasted from a spreadsheet, with their header",
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 6, "wrap": "off", "spellcheck": "false"}),
    )
    condition = forms.ChoiceField(label="Into the condition", required=False)
    new_condition = forms.CharField(label="Name of the new condition", max_length=120, required=False)
    replace = forms.ChoiceField(
        label="What it holds now", choices=[("", "Keep it"), ("yes", "Replace it")], required=False
    )
    amount = forms.ChoiceField(
        label="Go by",
        choices=[("", "The one amount given"), *((key, key.capitalize()) for key in AMOUNTS)],
        required=False,
    )
    decimal = forms.ChoiceField(
        label="Decimal mark", choices=[("", "From the table"), (".", "Point"), (",", "Comma")], required=False
    )
    # The file that was previewed comes back with the form, so that the server keeps nothing in between.
    held = forms.CharField(required=False, widget=forms.HiddenInput)
    held_name = forms.CharField(required=False, widget=forms.HiddenInput)

    def __init__(self, kind: str, vessel: inputs.Vessel, data: Any = None, files: Any = None, **options: Any) -> None:
        super().__init__(data, files, **options)
        self.kind = kind
        condition: Any = self.fields["condition"]
        condition.choices = [*((c.name, c.name) for c in vessel.conditions), ("", "A new condition")]
        unused = ["amount"] * (kind != "fillings")
        for key in unused + ["condition", "new_condition", "replace"] * (not tables.KINDS[kind].in_condition):
            del self.fields[key]

    def request(self) -> tables.Request:
        """From a new file, else from pasted text, else from the file that is held."""
        values, self.data = self.cleaned_data, self.data.copy()  # type: ignore[attr-defined]
        source: bytes | str
        if values["file"]:
            source = read_upload(values["file"], tables.LARGEST_TABLE)
            self.data.update({"held": base64.b64encode(source).decode(), "held_name": values["file"].name, "text": ""})
        elif values["text"].strip():
            source = values["text"]
            self.data.update({"held": "", "held_name": ""})
        else:
            try:
                source = base64.b64decode(values["held"])
            except ValueError:
                source = b""
        if not source:
            raise InputError("choose a file, or paste some cells", "file")
        condition = values.get("condition") or values.get("new_condition", "")
        replace, decimal, amount = bool(values.get("replace")), values["decimal"] or None, values.get("amount") or None
        return tables.Request(self.kind, source, condition, replace, decimal, amount)
