"""The vessel file's schema. It serves import, export, the command line and the snapshot behind each result."""

import datetime
import re
from typing import Annotated, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from calc_engine.errors import InputError
from calc_engine.model.base import (
    MOST_ROWS,
    Area,
    Count,
    Distance,
    Length,
    Line,
    Mass,
    Model,
    Name,
    Number,
    Point,
    Speed,
    Text,
    WaterDensity,
    keyword,
)
from calc_engine.model.booklet import BookletSettings
from calc_engine.model.damage import DamageCase, DamageRule, DamageSettings
from calc_engine.model.frames import Frames
from calc_engine.model.free_surface import FreeSurfaceSettings
from calc_engine.model.intact import CriteriaSet, IntactSettings, SecondGenerationSettings
from calc_engine.model.loading import Condition, FreeSurfaceMethod, Lightship
from calc_engine.model.measurements import Inclining
from calc_engine.model.roll_tests import RollTest, RollTestPlan, SimpleRollTest
from calc_engine.model.shapes import Appendage, Shape
from calc_engine.model.spaces import Connection, DraughtMark, Opening, Outline, Space
from calc_engine.model.subdivision import Subdivision
from calc_engine.model.tables import TableSettings

FORMAT = 1
# Not those of `calendar`, which follow the locale.
_MONTHS = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)

ShipType = Annotated[
    Literal[
        "general_cargo",
        "bulk_carrier",
        "container",
        "timber",
        "roro_cargo",
        "oil_tanker",
        "chemical_tanker",
        "gas_carrier",
        "passenger",
        "roro_passenger",
        "fishing",
        "offshore_supply",
        "naval",
        "other",
    ],
    BeforeValidator(keyword),
]


def _last_day(keel_laid: str) -> datetime.date:
    return datetime.date.fromisoformat(f"{keel_laid}-12-31" if len(keel_laid) == 4 else keel_laid)


def _as_iso(text: str) -> str:
    """A date that has its year first or its month by name. 01/07/2019 is read in two ways, and so is left."""
    match re.split(r"[\s,./-]+", re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", text.lower())):
        case [year, month, day] if len(year) == 4 and year.isdecimal():
            pass
        case [day, month, year] if month.isalpha():
            pass
        case [month, day, year] if month.isalpha():
            pass
        case _:
            return text
    named = [number for number, name in enumerate(_MONTHS, 1) if len(month) >= 3 and name.startswith(month)]
    return f"{year}-{named[0] if named else month:0>2}-{day:0>2}"


def _year_or_date(value: str) -> str:
    try:
        if re.fullmatch(r"\d{4}(-\d\d-\d\d)?", iso := _as_iso(value)) and 1850 <= _last_day(iso).year <= 2200:
            return iso
    except ValueError:
        pass
    raise ValueError(f"'{value}' is neither a year nor a date; write 2019, or 2019-07-01")


KeelLaid = Annotated[
    str,
    Field(max_length=40),
    BeforeValidator(lambda value: value.isoformat() if type(value) is datetime.date else value),
    AfterValidator(_year_or_date),
]


class Particulars(Model):
    name: Name
    type: ShipType | None = Field(None, description="Chooses the default criteria.")
    length_bp: Length = Field(title="Length between perpendiculars")
    breadth: Length = Field(title="Moulded breadth")
    depth: Length = Field(title="Moulded depth", description="To the freeboard deck at side, amidships.")
    summer_draught: Length | None = Field(None, description="Moulded.")
    water_density: WaterDensity = 1.025
    load_line_length: Length | None = Field(None, description="If not given, the length between perpendiculars.")
    freeboard_type: Literal["A", "B", "B-60", "B-100"] | None = None
    keel_laid: KeelLaid | None = Field(
        None, description="A year, or a date as 2019-07-01. It chooses the rules' editions; without it, the newest."
    )
    eu_service: bool | None = Field(
        None, title="In EU service", description="A ro-ro passenger ship on a regular service to or from an EU port."
    )
    deadweight: Mass | None = Field(None, description="If not given, the summer displacement less the lightship.")
    sharp_bilge: bool = False
    bilge_keel_area: Area = Field(0.0, description="Both sides together.")
    service_speed: Speed | None = None
    passengers: Count = 0
    crew: Count = 0
    keel_thickness: Distance = Field(0.0, description="From the baseline to the underside of the keel.")
    shell_factor: Number = Field(
        1.0, ge=1, le=1.1, title="Shell-plating allowance", description="Extreme over moulded volume, such as 1.005."
    )
    imo_number: Line = Field("", title="IMO number")
    flag: Line = ""
    owner: Line = ""
    builder: Line = ""
    yard_number: Line = ""
    classification: Line = ""
    description: Text = ""

    @property
    def is_passenger_ship(self) -> bool:
        """By her type, or by SOLAS's definition: she carries more than twelve passengers."""
        return self.type in ("passenger", "roro_passenger") or self.passengers > 12

    def is_built_from(self, year: int, month: int = 1) -> bool:
        """Whether her keel was laid in that month or later. Where that is not known, the newer rule is taken."""
        return self.keel_laid is None or _last_day(self.keel_laid) >= datetime.date(year, month, 1)

    @property
    def rule_length(self) -> float:
        return self.load_line_length or self.length_bp


class Vessel(Particulars):
    """Make one with `parse_vessel`, which also checks the names that refer to one another."""

    format: Literal[1] = 1
    frames: Frames | None = None
    hull: Shape | None = None
    appendages: tuple[Appendage, ...] = Field((), max_length=200)
    deck_edge: tuple[Point, ...] = Field(
        (), max_length=1000, description="One side; it is mirrored. If not given, it is found from the hull."
    )
    draught_marks: tuple[DraughtMark, ...] = Field((), max_length=20)
    spaces: tuple[Space, ...] = Field((), max_length=2000)
    openings: tuple[Opening, ...] = Field((), max_length=MOST_ROWS)
    connections: tuple[Connection, ...] = Field((), max_length=2000)
    windage: tuple[Outline, ...] = Field((), max_length=500)
    lightship: Lightship | None = None
    inclinings: tuple[Inclining, ...] = Field((), max_length=20)
    simple_roll_test: SimpleRollTest | None = None
    roll_test: RollTest | None = None
    roll_test_plan: RollTestPlan | None = None
    conditions: tuple[Condition, ...] = Field((), max_length=2000)
    free_surfaces: FreeSurfaceSettings = Field(default_factory=FreeSurfaceSettings)
    criteria: tuple[Name, ...] | None = Field(None, max_length=50, description="Sets that replace the type's own.")
    criteria_sets: tuple[CriteriaSet, ...] = Field((), max_length=50)
    intact: IntactSettings = Field(default_factory=IntactSettings)
    second_generation: SecondGenerationSettings = Field(default_factory=SecondGenerationSettings)
    tables: TableSettings = Field(default_factory=TableSettings)
    damage_cases: tuple[DamageCase, ...] = Field((), max_length=MOST_ROWS)
    damage_rules: tuple[DamageRule, ...] | None = Field(None, max_length=10)
    damage: DamageSettings = Field(default_factory=DamageSettings)
    subdivision: Subdivision | None = None
    booklet: BookletSettings = Field(default_factory=BookletSettings)

    def conditions_named(self, name: str) -> list[Condition]:
        return [condition for condition in self.conditions if condition.name == name]

    def free_surface_methods(self) -> list[FreeSurfaceMethod]:
        """Those that her conditions use."""
        return list(dict.fromkeys(condition.free_surface for condition in self.conditions))

    def condition(self, name: str) -> Condition:
        for condition in self.conditions_named(name):
            return condition
        raise InputError(f"there is no condition named '{name}'", "conditions")

    @property
    def file_names(self) -> list[str]:
        """Every file that the vessel refers to."""
        shapes = (self.hull, *self.appendages, *self.spaces)
        return list(dict.fromkeys(shape.file for shape in shapes if shape and shape.file))
