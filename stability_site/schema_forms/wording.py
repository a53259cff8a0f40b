"""Labels and grouping. Whatever is not listed here takes its title from the schema, or from its key."""

import re
from dataclasses import dataclass
from typing import Any

from stability_site.reporting.formatting import words


@dataclass(frozen=True)
class Panel:
    """A `folded` panel opens by itself when it holds something. `keys` is separated by spaces."""

    title: str
    keys: str
    folded: bool = False


FILE_KEYS = ("file", "units", "scale", "bow", "up", "part", "offset", "half")
_FROM_FILE = Panel("Shape from a file", " ".join(FILE_KEYS), folded=True)
LAYOUTS = {
    "Particulars": [
        Panel("Ship", "name type length_bp breadth depth summer_draught water_density"),
        Panel("Load line and hull", "load_line_length freeboard_type keel_laid deadweight keel_thickness shell_factor"),
        Panel("Rolling and service", "bilge_keel_area service_speed passengers crew eu_service sharp_bilge"),
        Panel("Identity", "imo_number flag owner builder yard_number classification description"),
    ],
    "Shape": [Panel("", "boxes"), _FROM_FILE],
    "Appendage": [Panel("", "name buoyant boxes"), _FROM_FILE],
    "Space": [
        Panel("", "name boxes"),
        Panel("", "tank"),
        Panel("Add, subtract or mirror", "add_spaces subtract_spaces mirror_of subtract_boxes", folded=True),
        Panel("Flooding", "use permeability connected_to", folded=True),
        _FROM_FILE,
        Panel("More", "declared_capacity cut_to_hull auxiliary", folded=True),
    ],
    "IntactSettings": [
        Panel("Weather criterion", "wind_pressure wind_lever_from bar_keel_area"),
        Panel("Fishing vessels", "fishing_gm superstructure_length"),
    ],
    "DamageSettings": [
        Panel("Flooding", "reference_displacement intermediate_stages machinery_spaces"),
        Panel("Left out", "excluded_conditions switched_off"),
        Panel("Chemical tankers and gas carriers", "chemical_type gas_type", folded=True),
        Panel("Load Lines", "load_line_condition load_line_outflow empty_spaces", folded=True),
        Panel("Naval criterion", "wind_speed roll_angle wind_coefficient", folded=True),
    ],
    "DamageRule": [
        Panel("", "rule location machinery generate"),
        Panel(
            "Extents and options",
            "side_length side_penetration bottom_height aft_bottom_length raking every_condition",
            folded=True,
        ),
    ],
    "Opening": [Panel("", "name kind at space")],
    "Connection": [Panel("", "name spaces open_at_sea at"), Panel("Size and friction", "area k", folded=True)],
    "Tank": [
        Panel("", "content density structure_factor"),
        Panel("Filling, sounding pipe and overflow", "filling filling_limits sounding_pipe overflow", folded=True),
    ],
}

_TITLES = {
    ("Box", "x"): "x, aft to forward",
    ("Box", "y"): "y, side to side",
    ("Box", "z"): "z, bottom to top",
    ("Slope", "start"): "From point",
    ("Slope", "end"): "To point",
    ("Slope", "keep"): "Side kept",
    ("Space", "tank"): "This space is a tank",
    ("Space", "subtract_boxes"): "Boxes to subtract",
    ("Space", "subtract_spaces"): "Spaces to subtract",
    ("Space", "add_spaces"): "Spaces to add",
    ("Space", "mirror_of"): "Mirror image of",
    ("Space", "cut_to_hull"): "Cut to the hull",
    ("Opening", "space"): "Leads into",
    ("Connection", "spaces"): "The two spaces",
    ("Connection", "k"): "Friction, k",
    ("DraughtMark", "x"): "x",
    ("Particulars", "type"): "Type of ship",
    ("Frames", "spacings"): "Frame spacings",
    ("Outline", "points"): "Corners",
    ("FreeSurfaceSettings", "ignore_nominally_full"): "Ignore nominally full tanks",
}
HELP = {
    ("Space", "boxes"): "The shell cuts them to shape, so draw them oversize. x may be a frame, as in #12+0.3; "
    "y may have a side, as in 1.2 S.",
    ("Shape", "boxes"): "Together they make the hull: enough for a barge or a pontoon.",
    ("Appendage", "buoyant"): "Off for a volume that is taken from the hull.",
    ("Opening", "kind"): "Only unprotected openings limit the intact GZ curve.",
    ("Lightship", "lcg"): "Forward of the aft perpendicular.",
    ("Lightship", "tcg"): "With its side, as in 0.02\N{NO-BREAK SPACE}S.",
    ("Lightship", "vcg"): "Above the baseline.",
}
_CHOICES = {
    "roro": "Ro-ro",
    "roro_cargo": "Ro-ro cargo",
    "roro_passenger": "Ro-ro passenger",
    "imo_k": "IMO k formula",
    "marpol": "MARPOL",
    "load_lines": "Load Lines",
    "circular_1627": "MSC.1/Circ.1627",
    "ibc": "IBC Code",
    "igc": "IGC Code",
}
_NOUNS = {
    "windage": "outline",
    "criteria": "criterion",
    "criteria_sets": "set of criteria",
    "slopes": "sloping boundary",
    "subtract_boxes": "box",
    "boxes": "box",
}
_CAPITALS = {"gm", "gz", "kg", "kn", "lcg", "tcg", "vcg", "imo"}


def _in_words(keyword: str) -> str:
    return words("_".join(word.upper() if word in _CAPITALS else word for word in keyword.split("_")))


def title(model: str, key: str, given: str | None) -> str:
    return _TITLES.get((model, key)) or given or (key if len(key) == 1 else _in_words(key))


def choice(key: str, value: Any) -> str:
    if key in ("units", "bow", "up") or not isinstance(value, str):
        return str(value)
    return _CHOICES.get(value) or _in_words(value)


def tuple_titles(key: str, axes: list[str]) -> list[str]:
    if all(axes) and len(set(axes)) == len(axes):
        return axes
    if len(axes) == 2:
        return ["", ""] if key in ("start", "end", "points") else ["from", "to"]
    return ["x", "y", "z"] if len(axes) == 3 else [""] * len(axes)


def steps_of(path: str) -> list[str]:
    """The keys of a problem's path in words, and the names of its rows."""
    steps = re.findall(r"\[(.*?)\](?=$|[.\[])|([^.\[\]]+)", path)
    return [name or key.replace("_", " ") for name, key in steps]


def noun(key: str) -> str:
    """What one row of a list is called."""
    return _NOUNS.get(key) or (key.replace("_", " ").removesuffix("s") if key.endswith("s") else "row")
