"""Inputs of deterministic damage stability."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from calc_engine.model.base import Angle, Count, Length, Model, Name, Number, Speed, keyword

MOST_CASES = 50_000

_RULE_SYNONYMS = {"icll": "load_lines", "load_line": "load_lines", "navy": "naval"}


def _ship_type(value: Any) -> Any:
    return str(value).strip().upper() if type(value) in (int, str) else value


RuleName = Annotated[
    Literal["marpol", "load_lines", "ibc", "igc", "naval"],
    BeforeValidator(lambda value: keyword(value, synonyms=_RULE_SYNONYMS)),
]
Location = Annotated[Literal["anywhere", "one_compartment", "two_compartments"], BeforeValidator(keyword)]
MachineryFlooding = Annotated[Literal["with_neighbours", "alone", "never"], BeforeValidator(keyword)]
Outflow = Literal["worse_of_both", "runs_out", "stays_aboard"]


class DamageCase(Model):
    """Spaces that are open to the sea together. Listed cases are checked besides those that the rules generate."""

    name: Name
    spaces: tuple[Name, ...] = Field(min_length=1, max_length=500)
    rule: RuleName | None = Field(None, description="If not given, every rule that applies judges the case.")


class DamageRule(Model):
    """A rule whose cases are generated and judged. What is left out follows from the rule and the ship."""

    rule: RuleName
    generate: bool = Field(True, title="Generate its cases", description="If not, it judges only the listed cases.")
    location: Location | None = Field(
        None, description="Where the damage may lie. If not given, the rule chooses by type and length."
    )
    machinery: MachineryFlooding | None = Field(
        None,
        title="Machinery space floods",
        description="If not given, the rule chooses; but once a location is given, it floods like any other space.",
    )
    side_length: Length | None = Field(None, title="Length of side damage")
    side_penetration: Length | None = Field(
        None, title="Penetration of side damage", description="From the shell at the summer waterline."
    )
    bottom_height: Length | None = Field(None, title="Height of bottom damage")
    aft_bottom_length: Length | None = Field(
        None,
        title="Length of bottom damage aft",
        description="Aft of the forward 0.3 L. The editions of the IGC Code differ on it; her keel's date chooses.",
    )
    raking: bool | None = Field(
        None, title="Bottom raking damage", description="MARPOL. If not given, it applies from 20,000 t deadweight."
    )
    every_condition: bool = Field(
        False,
        title="Also in every loading condition",
        description="Load Lines, which otherwise checks its own initial condition alone.",
    )


class DamageSettings(Model):
    """Choices that hold for every damage case."""

    chemical_type: Annotated[Literal["1", "2", "3"], BeforeValidator(_ship_type)] | None = Field(
        None, title="IBC Code ship type", description="If not given, type 1, the most demanding."
    )
    gas_type: Annotated[Literal["1G", "2G", "2PG", "3G"], BeforeValidator(_ship_type)] | None = Field(
        None, title="IGC Code ship type", description="If not given, type 1G, the most demanding."
    )
    reference_displacement: Annotated[Literal["less_lost_liquid", "intact"], BeforeValidator(keyword)] = Field(
        "less_lost_liquid",
        title="GZ refers to",
        description="The intact displacement less the liquid lost from breached tanks (MSC.1/Circ.1461), or all of it.",
    )
    intermediate_stages: Annotated[Count, Field(le=20)] = Field(
        5, description="Stages of flooding before the final one. MSC.1/Circ.1461 advises five."
    )
    machinery_spaces: tuple[Name, ...] = Field(
        (),
        max_length=50,
        description="What the rules' exceptions mean by the machinery space. If not given, the largest one aft.",
    )
    excluded_conditions: tuple[Name, ...] = Field(
        (), max_length=2000, description="Conditions that are not checked for damage, such as those in port."
    )
    empty_spaces: tuple[Name, ...] = Field(
        (),
        max_length=200,
        title="Cargo spaces empty at the summer load line",
        description="For the initial condition of Load Lines. They are taken empty only if KG is then no lower.",
    )
    load_line_condition: Name | None = Field(
        None,
        title="Initial condition for Load Lines",
        description="One of your own conditions, to replace the one that is made up from regulation 27(11).",
    )
    load_line_outflow: Annotated[Outflow, BeforeValidator(keyword)] = Field(
        "worse_of_both",
        title="Liquid of a breached tank",
        description="In the initial condition: it runs out, or its weight stays and the tank floods as if empty.",
    )
    limit_cargo: Annotated[Literal["evenly_spread", "none"], BeforeValidator(keyword)] = Field(
        "evenly_spread",
        title="Liquid cargo for limiting KG",
        description="With none, the limit is for empty cargo tanks, and for ballast at any level.",
    )
    wind_speed: Speed | None = Field(None, description="Naval criterion: from its curve against displacement.")
    roll_angle: Annotated[Angle, Field(gt=0, le=45)] | None = Field(
        None, title="Roll-back angle", description="Naval criterion: from its curve, such as 8° at 9,000 t."
    )
    wind_coefficient: Annotated[Number, Field(gt=0, le=0.1)] = Field(
        0.0171, description="Naval criterion: c in c·V²·A·z/(1000·Δ). The 1962 form has 0.0195."
    )
    switched_off: tuple[Name, ...] = Field(
        (), max_length=MOST_CASES, title="Cases switched off", description="By name. Every report lists them."
    )
