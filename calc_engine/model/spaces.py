"""Compartments, tanks, openings and windage."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, field_validator, model_validator

from calc_engine.model.base import Area, Density, Fraction, Model, Name, Number, Percent, Point, Volume, X, Z, keyword
from calc_engine.model.shapes import Box, Shape

_CONTENT_SYNONYMS = {
    "fuel": "fuel_oil",
    "hfo": "fuel_oil",
    "heavy_fuel_oil": "fuel_oil",
    "diesel": "diesel_oil",
    "mdo": "diesel_oil",
    "mgo": "diesel_oil",
    "gas_oil": "diesel_oil",
    "lube_oil": "lubricating_oil",
    "lub_oil": "lubricating_oil",
    "freshwater": "fresh_water",
    "water_ballast": "ballast",
    "ballast_water": "ballast",
    "cargo_oil": "cargo",
}

Content = Annotated[
    Literal[
        "ballast", "cargo", "fuel_oil", "diesel_oil", "lubricating_oil", "fresh_water", "sewage", "sludge", "other"
    ],
    BeforeValidator(lambda value: keyword(value, synonyms=_CONTENT_SYNONYMS)),
]
CONSUMABLES = ("fuel_oil", "diesel_oil", "lubricating_oil", "fresh_water")
Use = Annotated[
    Literal["tank", "machinery", "stores", "accommodation", "void", "dry_cargo", "container", "roro", "timber", "logs"],
    BeforeValidator(keyword),
]
OpeningKind = Annotated[Literal["unprotected", "weathertight", "watertight"], BeforeValidator(keyword)]


DRY_CARGO = ("dry_cargo", "container", "roro", "timber", "logs")


class Tank(Model):
    content: Content
    density: Density
    structure_factor: Annotated[Fraction, Field(gt=0)] = Field(
        1.0, description="Net capacity as a share of the moulded volume."
    )
    filling: Literal["fixed", "variable"] | None = Field(
        None, description="Whether the level changes at sea. If not given, only ballast and cargo are fixed."
    )
    filling_limits: tuple[Percent, Percent] = Field(
        (0.0, 98.0), description="Lowest and highest level in service, for a variable filling."
    )
    sounding_pipe: tuple[Point, ...] = Field(
        (), max_length=50, description="From the striker plate up. Without it, soundings are heights over the bottom."
    )
    overflow: tuple[Point, ...] = Field(
        (), max_length=200, description="Points over which the liquid spills as she heels, such as a hopper's rim."
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.filling_limits[0] > self.filling_limits[1]:
            raise ValueError("`filling_limits` must give the lower limit first")
        heights = [point[2] for point in self.sounding_pipe]
        if len(heights) == 1 or heights != sorted(set(heights)):
            raise ValueError("`sounding_pipe` needs two points or more, each higher than the one before")
        return self

    @property
    def is_variable(self) -> bool:
        return self.content not in ("ballast", "cargo") if self.filling is None else self.filling == "variable"


class Space(Shape):
    """A watertight compartment or tank: its shape plus `add_spaces`, less `subtract_boxes` and `subtract_spaces`."""

    name: Name
    use: Use | None = Field(None, description="Sets the permeability when none is given.")
    permeability: Fraction | None = Field(None, description="For flooding. If not given, the rule's value for the use.")
    tank: Tank | None = None
    add_spaces: tuple[Name, ...] = Field((), max_length=500)
    subtract_boxes: tuple[Box, ...] = Field((), max_length=500)
    subtract_spaces: tuple[Name, ...] = Field((), max_length=500)
    mirror_of: Name | None = Field(None, description="Takes the mirror image of that space's shape.")
    cut_to_hull: bool = Field(True, description="Switch off for a tank that stands on deck.")
    auxiliary: bool = Field(False, description="Only a building block for other spaces: never filled or flooded.")
    connected_to: tuple[Name, ...] = Field((), max_length=100, description="Spaces that flood together with this one.")
    declared_capacity: Volume | None = Field(None, description="From the capacity plan, to check the model against.")

    def _is_described(self) -> bool:
        return bool(self.boxes or self.file or self.add_spaces or self.mirror_of)

    @model_validator(mode="after")
    def _auxiliary_is_no_tank(self) -> Self:
        if self.auxiliary and self.tank:
            raise ValueError("an auxiliary space cannot be a tank")
        return self

    @property
    def built_from(self) -> tuple[str, ...]:
        return (*self.add_spaces, *self.subtract_spaces, *([self.mirror_of] if self.mirror_of else []))

    @property
    def effective_use(self) -> str:
        """A tank floods as one, though it serves the stores or the machinery."""
        return "tank" if self.tank and self.use in (None, "stores", "machinery") else self.use or "void"


class Opening(Model):
    name: Name
    at: Point = Field(title="Position", description="The lowest point of the opening.")
    kind: OpeningKind
    space: Name | None = Field(None, description="The space it leads into. It does not count once that is flooded.")


class Connection(Model):
    """A duct, pipe or internal opening between two spaces."""

    name: Name
    spaces: tuple[Name, ...] = Field(min_length=2, max_length=2)
    at: Point | None = Field(None, title="Position", description="Its lowest point. If not given, at their bottom.")
    area: Annotated[Area, Field(gt=0)] | None = None
    k: Annotated[Number, Field(ge=0)] | None = Field(None, description="The sum of its friction coefficients.")
    open_at_sea: bool | None = Field(None, description="If so, the liquids of its two tanks share one surface.")


class Outline(Model):
    """A side view, as a closed polygon."""

    name: Name
    points: tuple[tuple[X, Z], ...] = Field(min_length=3, max_length=5000)

    @field_validator("points")
    @classmethod
    def _simple(cls, points: tuple[tuple[float, float], ...]) -> tuple[tuple[float, float], ...]:
        from shapely import Polygon

        if len(set(points)) < 3 or not Polygon(points).is_valid:
            raise ValueError("the outline crosses itself or encloses no area; list its corners in order")
        return points


class DraughtMark(Model):
    name: Name
    x: X
