"""What a drawing of the ship shows, and how each thing in it looks."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from calc_engine.geometry.plane import Plane
from calc_engine.model import Opening, Outline
from calc_engine.ship import Compartment, Ship
from stability_site.reporting.blocks import Key, Style, Symbol
from stability_site.reporting.formatting import words
from stability_site.reporting.palette import INK, MUTED, RED, WATER

# Each content has its own hatch, for black and white.
CONTENTS = {
    "ballast": Style("#a9d8c0", width=0.4, hatch="/"),
    "cargo": Style("#f2c48d", width=0.4, hatch="."),
    "fuel_oil": Style("#c4a484", width=0.4, hatch="+"),
    "diesel_oil": Style("#f4e08a", width=0.4, hatch="\\"),
    "lubricating_oil": Style("#d9b8e0", width=0.4, hatch="|"),
    "fresh_water": Style("#a8cff0", width=0.4, hatch="-"),
    "other": Style("#a9b1b9", width=0.4),
}
CARGO_USES = ("dry_cargo", "container", "roro", "timber", "logs")
CARGO_SPACE = Style("#fbefd9", width=0.4)
MACHINERY = Style("#cfd5db", width=0.4)
DRY_SPACE = Style("#eef0f2", width=0.4)
BACKGROUND_SPACE = Style("#f3f5f7", "#9aa7b3", 0.3)
EMPTY_TANK = Style("#ffffff", width=0.4)
OUT_OF_PLANE = Style(stroke=MUTED, width=0.4, dash="dashed")
HULL = Style("#fafbfc", "")
SHELL = Style(width=0.9)
HULL_BEYOND = Style(stroke="#9aa7b3", width=0.4)
SEA = Style("#dcecf8", "")
WATERLINE = Style(stroke=WATER, width=1.0)
FLOODED = Style("#fbdcd8", RED, 0.9)
FLOOD_WATER = Style("#ec8d83", "", hatch="x")
SELECTED = Style("#ffd54a", INK, 1.2, opacity=0.55)
WINDAGE = Style("#e9edf1", MUTED, 0.5)
DATUM = Style(stroke=MUTED, width=0.4, dash="dashdot")
THIN = Style(stroke=MUTED, width=0.4)
DRAUGHT_MARK = Style(stroke=INK, width=1.8, dash="dashed")
DECK_EDGE = Style(stroke="#7a4ba0", width=1.6, dash="dashdot")
LOAD = Style("#f2c48d", INK, 0.5)
OVERFLOW = Style(WATER, INK, 0.5)
CONNECTION = Style(stroke=WATER, width=1.2)
OPENINGS: dict[str, tuple[Symbol, Style]] = {
    "unprotected": ("triangle_down", Style(RED, RED, 0.5)),
    "weathertight": ("circle", Style("#ffffff", INK, 0.8)),
    "watertight": ("square", Style(INK, INK, 0.5)),
}


@dataclass(frozen=True)
class Scene:
    """Without `fillings` (per cent by tank) it is an arrangement, with every space coloured by its purpose.

    `points`, such as G, are marked and named in every view, and `loads` in profile. `links` are by the name of a space.
    With `numbered`, openings, and spaces too small for their names, carry their place in the vessel's lists.
    With `piping`, connections and overflow points are drawn: all of them, or those of the `selected` spaces.
    """

    ship: Ship
    fillings: Mapping[str, float] | None = None
    flooded: Collection[str] = ()
    selected: Collection[str] = ()
    waterplane: Plane | None = None
    openings: Sequence[Opening] = ()
    windage: Sequence[Outline] = ()
    draught_marks: bool = False
    points: Mapping[str, Sequence[float]] = field(default_factory=dict)
    loads: Mapping[str, Sequence[float]] = field(default_factory=dict)
    links: Mapping[str, str] = field(default_factory=dict)
    spaces: bool = True
    numbered: bool = False
    deck_edge: bool = False
    piping: bool = False

    @property
    def compartments(self) -> list[Compartment]:
        return list(self.ship.spaces.values()) if self.spaces else []

    @property
    def subjects(self) -> list[Compartment]:
        """The spaces that the drawing is about, which the cuts should pass through."""
        if named := [space for space in self.compartments if space.name in (*self.flooded, *self.selected)]:
            return named
        tanks = [space for space in self.compartments if space.space.tank]
        return tanks if self.fillings is not None and tanks else self.compartments

    def percent(self, compartment: Compartment) -> float:
        return (self.fillings or {}).get(compartment.name, 0.0)


def purpose(compartment: Compartment) -> Key:
    """A space's entry in the legend of an arrangement."""
    space = compartment.space
    if space.tank:
        content = space.tank.content
        if content not in CONTENTS or content == "other":
            return Key("Other liquids", CONTENTS["other"])
        return Key("Liquid cargo" if content == "cargo" else words(content), CONTENTS[content])
    if space.effective_use in CARGO_USES:
        return Key("Cargo space", CARGO_SPACE)
    return Key("Machinery", MACHINERY) if space.use == "machinery" else Key("Other dry space", DRY_SPACE)
