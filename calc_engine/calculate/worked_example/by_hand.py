"""A condition worked as a master would work it: from the printed tables, rounding each step as it is written down."""

import math
from dataclasses import dataclass
from itertools import pairwise

from calc_engine.calculate import ConditionResult, SpaceResult
from calc_engine.calculate.condition_result import TankLine, WeightLine
from calc_engine.calculate.limiting_kg import LimitingKg
from calc_engine.calculate.rounded_tables import (
    Figures,
    Lookup,
    OutsideTablesError,
    RoundedTable,
    between,
    mass_decimals,
    rounded_cross_curves,
    rounded_hydrostatics,
    rounded_limits,
    rounded_soundings,
)
from calc_engine.calculate.tables import CrossCurves, HydrostaticTable
from calc_engine.calculate.tank_tables import TankTables

AT_OWN_LEVEL = ("fixed", "transfer")
AT_WORST_LEVEL = ("variable", "worst_consumable", "changing", "brimming")


@dataclass(frozen=True)
class HandLine(WeightLine):
    """A weight, or a tank with what was read from its table. `source` says where the free-surface moment is from."""

    sounding: float | None = None
    volume: float | None = None
    density: float | None = None
    source: str = ""


@dataclass(frozen=True)
class AtTrim:
    """The hydrostatics at one tabulated trim. `lever` is positive if she would trim further by the stern."""

    trim: float
    reading: Lookup
    lever: float


@dataclass(frozen=True)
class HandCalculation:
    """`share` is how far her trim lies from the first of `readings` to the second; with one reading it is None."""

    lines: list[HandLine]
    displacement: float
    table_displacement: float
    lcg: float
    tcg: float
    kg: float
    free_surface_moment: float
    free_surface_correction: float
    readings: list[AtTrim]
    share: float | None
    trim: float
    draught: float
    km: float

    @property
    def draught_aft(self) -> float:
        return round(self.draught + self.trim / 2, 3)

    @property
    def draught_fwd(self) -> float:
        return round(self.draught - self.trim / 2, 3)

    @property
    def kg_fluid(self) -> float:
        return round(self.kg + self.free_surface_correction, 3)

    @property
    def gm(self) -> float:
        return round(self.km - self.kg_fluid, 3)

    @property
    def heel(self) -> float | None:
        return -math.degrees(math.atan(self.tcg / self.gm)) if self.gm > 0 else None

    def at_her_trim(self, values: list[float]) -> float:
        """Of a figure read once for each of `readings`."""
        return between(values[0], values[-1], self.share or 0.0)


@dataclass(frozen=True)
class PermittedKg:
    highest: float
    lowest: float | None
    left_out: tuple[str, ...] = ()


def _tank_figures(tank: TankLine, table: RoundedTable) -> Figures:
    sounding, full = round(tank.sounding, 2), table.printed[-1]
    if tank.percent >= 100 - 1e-9:
        return full
    # A sounding says nothing below the striker plate or above the pipe's top, but the volume still does.
    if 0 < sounding < full["Sounding"]:
        reading = table.look_up("Sounding", sounding)
    else:
        reading = table.look_up("Volume", min(tank.volume, full["Volume"]))
    # The empty tank's row has no centre, so the next one's stands for it.
    return {"LCG": 0.0, "TCG": 0.0, "VCG": 0.0} | reading.above | reading.found


def _tank_line(tank: TankLine, space: SpaceResult, table: RoundedTable, decimals: int) -> HandLine:
    figures, density = _tank_figures(tank, table), round(tank.density, 3)
    heavier = tank.density / (space.density or tank.density)
    if tank.rule in AT_OWN_LEVEL and not space.joined_to:
        moment, source = figures["Inertia"] * density, "Inertia × density"
    elif tank.rule in (*AT_OWN_LEVEL, *AT_WORST_LEVEL):
        moment, source = (space.free_surface_moment or 0.0) * heavier, "Greatest"
    elif tank.rule == "nominally_full_cargo":
        moment, source = (space.nominally_full_moment or 0.0) * heavier, "At 98%, 5°"
    else:
        moment, source = tank.free_surface_moment, "Entered" if tank.rule == "entered" else ""
    return HandLine(
        tank.name,
        round(figures["Volume"] * density, decimals),
        figures["LCG"],
        figures["TCG"],
        figures["VCG"],
        free_surface_moment=round(moment, decimals),
        sounding=figures["Sounding"],
        volume=figures["Volume"],
        density=density,
        source=source,
    )


def _lines(result: ConditionResult, tanks: TankTables) -> list[HandLine]:
    decimals = mass_decimals(result.displacement)
    spaces = {space.name: space for space in tanks.spaces}
    tables = {table.name: table for table in tanks.soundings}
    lines = [
        HandLine(
            w.name, round(w.mass, decimals), round(w.lcg, 3), round(w.tcg, 3), round(w.vcg, 3), w.free_surface_moment
        )
        for w in result.weights
    ]
    for tank in result.tanks_in_use:
        lines.append(_tank_line(tank, spaces[tank.name], rounded_soundings(tables[tank.name]), decimals))
    return lines


def _at_trims(table: HydrostaticTable, displacement: float, lcg: float, kg: float, length: float) -> list[AtTrim]:
    """At the two trims between which the lever changes sign, or else at the nearest one."""
    readings, missed = [], None
    for trim in table.trims:
        try:
            reading = rounded_hydrostatics(table, trim).look_up("Displ.", displacement)
        except OutsideTablesError as error:
            missed = error
            continue
        lever = reading.found["LCB"] - lcg + (kg - reading.found["KB"]) * trim / length
        readings.append(AtTrim(trim, reading, round(lever, 3)))
    if not readings:
        raise missed or OutsideTablesError("there are no hydrostatic tables")
    enclosing = ([a, b] for a, b in pairwise(readings) if a.lever >= 0 >= b.lever and a.lever > b.lever)
    return next(enclosing, [min(readings, key=lambda reading: abs(reading.lever))])


def work_by_hand(result: ConditionResult, tanks: TankTables, table: HydrostaticTable, length: float) -> HandCalculation:
    """Takes from `result` only what a master is given: weights, soundings and densities."""
    lines, decimals = _lines(result, tanks), mass_decimals(result.displacement)
    displacement = round(sum(line.mass for line in lines), decimals)
    lcg, tcg, kg = (
        round(sum(line.mass * getattr(line, centre) for line in lines) / displacement, 3)
        for centre in ("lcg", "tcg", "vcg")
    )
    moment = round(sum(line.free_surface_moment for line in lines), decimals)
    table_displacement = round(displacement * table.water_density / result.water_density, decimals)
    readings = _at_trims(table, table_displacement, lcg, kg, length)
    first, last = readings[0], readings[-1]
    near, far = first.reading.found, last.reading.found
    share = round(first.lever / (first.lever - last.lever), 3) if len(readings) > 1 else None
    if share is None:
        change = round(table_displacement * first.lever / (100 * near["MCT"]), 3)
        trim, draught = first.trim + change, round(near["Draught"] + change * (near["LCF"] / length - 0.5), 3)
    else:
        trim, draught = between(first.trim, last.trim, share), between(near["Draught"], far["Draught"], share)
    return HandCalculation(
        lines=lines,
        displacement=displacement,
        table_displacement=table_displacement,
        lcg=lcg,
        tcg=tcg,
        kg=kg,
        free_surface_moment=moment,
        free_surface_correction=round(moment / displacement, 3),
        readings=readings,
        share=share,
        trim=trim,
        draught=draught,
        km=between(near["KM"], far["KM"], share or 0.0),
    )


def cross_curve_levers(hand: HandCalculation, curves: CrossCurves) -> dict[float, float]:
    """KN by heel, at her displacement and trim."""
    tables = [rounded_cross_curves(curves, reading.trim) for reading in hand.readings]
    found = [table.look_up("Displ.", hand.table_displacement).found for table in tables]
    titles = {heel: f"KN {heel:g}°" for heel in curves.heels}
    return {
        heel: hand.at_her_trim([figures[title] for figures in found])
        for heel, title in titles.items()
        if all(title in figures for figures in found)
    }


def is_covered(limits: LimitingKg, condition: str) -> bool:
    """Whether it is loaded as the tables of limits assume, and floats in their water."""
    return any(own.name == condition and not (own.outside or own.water_density) for own in limits.conditions)


def permitted_kg(hand: HandCalculation, limits: LimitingKg, condition: str) -> PermittedKg | None:
    """The strictest of the rows on either side of her draught and trim, if the tables cover her and give them all."""
    if not is_covered(limits, condition):
        return None
    curves = next((curves for curves in limits.curves if condition in curves.conditions), None)
    by_head = [trim for trim in limits.trims if trim <= hand.trim]
    by_stern = [trim for trim in limits.trims if trim >= hand.trim]
    if not (curves and curves.points and by_head and by_stern):
        return None
    try:
        tables = [rounded_limits(curves, trim) for trim in (max(by_head), min(by_stern))]
        readings = [table.look_up("Draught", hand.draught) for table in tables]
    except OutsideTablesError:
        return None
    rows = [row for reading in readings for row in (reading.below, reading.above)]
    if not all("Max KG" in row for row in rows):
        return None
    highest = min(min(row["Max KG"], round(hand.km - row["Min GM"], 3)) for row in rows)
    left_out = next(own.left_out for own in limits.conditions if own.name == condition)
    return PermittedKg(highest, max((row["Min KG"] for row in rows if "Min KG" in row), default=None), (*left_out,))
