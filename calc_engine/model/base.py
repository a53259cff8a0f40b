"""What every part of the vessel file shares: strictness, units and positions."""

import re
import unicodedata
from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationInfo

LONGEST = 2000.0
HEAVIEST = 1e7
MOST_ROWS = 5000


class Model(BaseModel):
    """Frozen, and strict about keys: a misspelt key must never fall back to a default."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, str_strip_whitespace=True, coerce_numbers_to_str=True
    )


def unit(symbol: str) -> Any:
    """Annotation that gives a number its unit; forms and the API schema show it."""
    return Field(json_schema_extra={"unit": symbol})


def _number(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("must be a number, not true or false")
    return value.strip().replace("\N{MINUS SIGN}", "-") if isinstance(value, str) else value


# No run of digits may match in two ways, or a long one would take minutes to refuse.
_SIDED = re.compile(r"\+?(\d+(?:\.\d*)?|\.\d+)\s*(?:m\s*)?(p|ps|port|s|sb|stb|stbd|starboard)", re.IGNORECASE)
_FRAME = re.compile(r"(?:#|fr\.?|frame)\s*(-?\d+(?:\.\d*)?)\s*(?:([+-])\s*(\d+(?:\.\d*)?|\.\d+))?", re.IGNORECASE)


def _transverse(value: Any) -> Any:
    value = _number(value)
    if isinstance(value, str) and (match := _SIDED.fullmatch(value)):
        return float(match[1]) if match[2][0] in "pP" else 0.0 - float(match[1])
    return 0.0 if isinstance(value, str) and value.upper() == "CL" else value


def _longitudinal(value: Any, info: ValidationInfo) -> Any:
    value = _number(value)
    if isinstance(value, str) and (match := _FRAME.fullmatch(value)):
        frames = (info.context or {}).get("frames")
        if frames is None:
            raise ValueError(f"'{value}' is a frame number, but the vessel has no frame spacing")
        return round(frames.position(float(match[1])) + (float(match[2] + match[3]) if match[2] else 0.0), 9)
    return value


def _text(value: str) -> str:
    if any(unicodedata.category(letter) in ("Cc", "Cs") and letter not in "\n\r\t" for letter in value):
        raise ValueError("contains a control character")
    return unicodedata.normalize("NFC", value)


def clean_name(value: str) -> str:
    """One spelling for a name, so that a reference still finds it after an editor has re-encoded the file."""
    return " ".join(_text(value).split())


def keyword(value: Any, *, synonyms: Mapping[str, str] = {}) -> Any:
    """`Fresh water` and `fresh-water` both mean `fresh_water`."""
    if not isinstance(value, str):
        return value
    word = re.sub(r"[\s_-]+", "_", value.strip().lower())
    return synonyms.get(word, word)


Name = Annotated[str, Field(min_length=1, max_length=120), AfterValidator(clean_name)]
Line = Annotated[str, Field(max_length=200), AfterValidator(clean_name)]
Text = Annotated[str, Field(max_length=20_000, json_schema_extra={"multiline": True}), AfterValidator(_text)]

_NUMBER = BeforeValidator(_number)
_POSITION = Field(ge=-LONGEST, le=LONGEST)
Number = Annotated[float, Field(ge=-1e12, le=1e12), _NUMBER]
Count = Annotated[int, Field(ge=0, le=100_000), _NUMBER]
Fraction = Annotated[float, Field(ge=0, le=1), _NUMBER]
Percent = Annotated[float, Field(ge=0, le=100), unit("%"), _NUMBER]
Length = Annotated[float, Field(gt=0, le=LONGEST), unit("m"), _NUMBER]
Distance = Annotated[float, Field(ge=0, le=LONGEST), unit("m"), _NUMBER]
Area = Annotated[float, Field(ge=0, le=1e6), unit("m²"), _NUMBER]
Volume = Annotated[float, Field(ge=0, le=HEAVIEST), unit("m³"), _NUMBER]
Mass = Annotated[float, Field(ge=0, le=HEAVIEST), unit("t"), _NUMBER]
Moment = Annotated[float, Field(ge=0, le=1e9), unit("t·m"), _NUMBER]
Density = Annotated[float, Field(ge=0.05, le=15), unit("t/m³"), _NUMBER]
WaterDensity = Annotated[float, Field(ge=0.9, le=1.3), unit("t/m³"), _NUMBER]
Angle = Annotated[float, Field(ge=-180, le=180), unit("°"), _NUMBER]
Speed = Annotated[float, Field(ge=0, le=100), unit("kn"), _NUMBER]

# X also reads frame positions such as `#12+0.3`, and Y sides such as `1.2 S`. Both are kept in metres.
X = Annotated[float, _POSITION, Field(json_schema_extra={"unit": "m", "axis": "x"}), BeforeValidator(_longitudinal)]
Y = Annotated[float, _POSITION, Field(json_schema_extra={"unit": "m", "axis": "y"}), BeforeValidator(_transverse)]
Z = Annotated[float, _POSITION, Field(json_schema_extra={"unit": "m", "axis": "z"}), _NUMBER]
Metres = Annotated[float, _POSITION, unit("m"), _NUMBER]
Point = tuple[X, Y, Z]
