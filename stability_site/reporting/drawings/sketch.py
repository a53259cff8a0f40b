"""One view of a scene, built up shape by shape."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from calc_engine.geometry.plane import Plane
from calc_engine.model.joins import joins
from calc_engine.ship import Compartment
from stability_site.reporting.blocks import Key, Line, Marker, Polygon, Shape, Style
from stability_site.reporting.drawings import scene as looks
from stability_site.reporting.drawings.outlines import AXES, DEPTH_AXIS, View, below, outline, pieces
from stability_site.reporting.drawings.scene import Scene, purpose
from stability_site.reporting.formatting import words
from stability_site.reporting.palette import INK, paled
from stability_site.reporting.typography import shorten


def moved(shapes: Sequence[Shape], right: float = 0.0, up: float = 0.0, clockwise: float = 0.0) -> list[Shape]:
    """Turned about the origin by an angle in degrees, then shifted."""
    cosine, sine = math.cos(math.radians(clockwise)), math.sin(math.radians(clockwise))
    turn = np.array([[cosine, -sine], [sine, cosine]])

    def move(points: Sequence[Sequence[float]]) -> list[list[float]]:
        return (np.reshape(points, (-1, 2)) @ turn + (right, up)).tolist()

    placed: list[Shape] = []
    for shape in shapes:
        if isinstance(shape, Polygon):
            placed.append(replace(shape, points=move(shape.points), holes=[move(hole) for hole in shape.holes]))
        elif isinstance(shape, Line):
            placed.append(replace(shape, points=move(shape.points)))
        else:
            ((x, y),) = move([(shape.x, shape.y)])
            placed.append(replace(shape, x=x, y=y))
    return placed


def extent(shapes: Sequence[Shape]) -> tuple[float, float, float, float]:
    """Left, bottom, right and top."""
    points = np.vstack([s.points if isinstance(s, Polygon | Line) else [(s.x, s.y)] for s in shapes])
    (left, bottom), (right, top) = points.min(axis=0), points.max(axis=0)
    return float(left), float(bottom), float(right), float(top)


class Sketch:
    """The cut through the ship at `depth`: a y in profile, a z in plan, an x in section."""

    def __init__(self, scene: Scene, view: View, depth: float) -> None:
        self.scene, self.view, self.depth = scene, view, depth
        self.shapes: list[Shape] = []
        self.legend: dict[str, Key] = {}
        self._numbers = {name: str(number) for number, name in enumerate(scene.ship.spaces, 1)}

    def paint(self, shape: BaseGeometry, style: Style, **details: str) -> None:
        for piece in pieces(shape):
            holes = [shapely.get_coordinates(ring).tolist() for ring in piece.interiors]
            self.shapes.append(Polygon(shapely.get_coordinates(piece.exterior).tolist(), style, holes, **details))
            details = {key: value for key, value in details.items() if "label" not in key}

    def explain(self, key: Key) -> None:
        self.legend.setdefault(key.text, key)

    def cuts(self, compartment: Compartment) -> bool:
        return not outline(compartment.body, self.view, self.depth).is_empty

    def sea(self, left: float, bottom: float, right: float, top: float) -> None:
        if self.scene.waterplane is not None:
            box = shapely.box(left, bottom, right, top)
            self.paint(below(box, self.scene.waterplane, self.view, self.depth), looks.SEA)

    def waterline(self, left: float, bottom: float, right: float, top: float) -> None:
        if self.scene.waterplane is None:
            return
        box = shapely.box(left, bottom, right, top)
        for water in pieces(below(box, self.scene.waterplane, self.view, self.depth)):
            surface = shapely.line_merge(water.exterior.intersection(box.buffer(-1e-4)))
            if not surface.is_empty:
                self.shapes.append(Line(shapely.get_coordinates(surface).tolist(), looks.WATERLINE))
                self.explain(Key("Waterline", looks.WATERLINE))

    def spaces(self, beyond: Sequence[Compartment] = ()) -> None:
        """The spaces that are cut, and with a dashed outline those of `beyond`."""
        scene = self.scene
        cut = [space for space in scene.compartments if self.cuts(space)]
        beyond = sorted(beyond, key=lambda space: (scene.percent(space) > 0, -outline(space.body, self.view).area))

        def layer(space: Compartment) -> int:
            if space.name in scene.flooded or space.name in scene.selected:
                return 3 + (space in cut)
            if space not in cut:
                return 1
            return 2 if space.space.tank else 0

        for space in sorted([*cut, *beyond], key=layer):
            self._space(space, space in cut)

    def _space(self, space: Compartment, cut: bool) -> None:
        scene, name = self.scene, space.name
        shape = outline(space.body, self.view, self.depth if cut else None)
        depth = self.depth if cut else space.solid.centroid[DEPTH_AXIS[self.view]]
        details = {"tooltip": name, "link": scene.links.get(name, ""), "label": name}
        if scene.numbered:
            details["short_label"] = self._numbers[name]
        if not cut and self.view != "plan":
            details = {"tooltip": name, "link": details["link"]}
        if name in scene.flooded:
            self._flooded(shape, depth, cut, details)
        elif scene.fillings is not None and space.space.tank:
            self._tank(space, shape, depth, cut, details)
        elif scene.fillings is not None or scene.flooded:
            self.paint(shape, looks.BACKGROUND_SPACE, tooltip=name)
        elif cut or self.view == "plan":
            key = purpose(space)
            self.paint(shape, key.style if cut else replace(key.style, dash="dashed"), **details)
            self.explain(key)
        else:
            self.paint(shape, looks.OUT_OF_PLANE, tooltip=name)
            self.explain(Key("Out of the plane of the cut", looks.OUT_OF_PLANE))
        if name in scene.selected:
            self.paint(shape, looks.SELECTED, tooltip=name)

    def _flooded(self, shape: BaseGeometry, depth: float, cut: bool, details: dict[str, str]) -> None:
        plane = self.scene.waterplane
        self.paint(shape, replace(looks.FLOODED, stroke=""))
        water = shape if plane is None or self.view == "plan" else below(shape, plane, self.view, depth)
        self.paint(water, looks.FLOOD_WATER)
        self.paint(shape, replace(looks.FLOODED, fill="", dash="solid" if cut else "dashed"), **details)
        self.explain(Key("Flooded", replace(looks.FLOOD_WATER, stroke=looks.FLOODED.stroke)))

    def _tank(self, tank: Compartment, shape: BaseGeometry, depth: float, cut: bool, details: dict[str, str]) -> None:
        percent, key = self.scene.percent(tank), purpose(tank)
        amount = f"{percent:.0f}%" if 1 <= percent <= 99 or percent == 100 else f"{percent:.1f}%"
        named = details.pop("label", "")
        details["tooltip"] = f"{tank.name}: {amount if percent else 'empty'}"
        if named and percent and not self.scene.flooded:
            details |= {"label": f"{tank.name} {amount}", "short_label": amount}
        self.explain(key if percent else Key("Empty tank", looks.EMPTY_TANK))
        edge = Style(stroke=INK, width=0.4) if cut else looks.OUT_OF_PLANE
        empty = looks.EMPTY_TANK.fill if cut or self.view == "plan" else ""
        if not percent:
            self.paint(shape, replace(edge, fill=empty), **details)
        elif self.view == "plan" or percent == 100:
            # A plan cannot show a level, so the colour pales as the tank empties.
            fill = paled(key.style.fill, 0.25 + 0.75 * percent / 100)
            self.paint(shape, replace(edge, fill=fill, hatch=key.style.hatch), **details)
        else:
            if empty:
                self.paint(shape, Style(empty, ""))
            self.paint(below(shape, self._surface(tank, percent), self.view, depth), replace(key.style, stroke=""))
            self.paint(shape, edge, **details)

    def _surface(self, tank: Compartment, percent: float) -> Plane:
        ship = self.scene.waterplane or Plane(0.0)
        heel = ship.heel if self.view == "section" else 0.0
        return tank.solid.filled(tank.volume * percent / 100, heel, ship.trim_angle).plane

    def at(self, point: Sequence[float]) -> tuple[float, float]:
        right, up = AXES[self.view][:2] @ np.asarray(point, dtype=float)
        return float(right), float(up)

    def _deck_edge(self) -> None:
        lines = [[self.at(point) for point in line] for line in self.scene.ship.deck_lines if len(line)]
        # In profile the two sides usually coincide, and their dashes would fill each other's gaps.
        for points in dict.fromkeys(tuple((round(x, 2), round(y, 2)) for x, y in line) for line in lines):
            single = Marker(*points[0], style=Style(looks.DECK_EDGE.stroke))
            self.shapes.append(Line(points, looks.DECK_EDGE, tooltip="Deck edge") if len(points) > 1 else single)
            self.explain(Key("Deck edge", looks.DECK_EDGE))

    def _piping(self) -> None:
        """A connection runs from the middle of one space to that of the other, by way of its lowest point."""
        ship = self.scene.ship
        shown = set(self.scene.selected or ship.spaces)
        for join in joins(ship.vessel):
            if not shown.isdisjoint(join.spaces) and ship.spaces.keys() >= set(join.spaces):
                ends = [ship.spaces[name].solid for name in join.spaces]
                z = join.at[2] if join.at else max(float(solid.bounds[0, 2]) for solid in ends)
                first, last = ((*solid.centroid[:2], z) for solid in ends)
                lowest = join.at or (np.add(first, last) / 2).tolist()
                state = {True: "open at sea", False: "closed at sea", None: "open or closed"}[join.open_at_sea]
                style = replace(looks.CONNECTION, dash="solid" if join.open_at_sea else "dashed")
                self.shapes.append(Line([self.at(point) for point in (first, lowest, last)], style, tooltip=join.name))
                self.shapes.append(Marker(*self.at(lowest), "cross", looks.CONNECTION, tooltip=f"{join.name}, {state}"))
                self.explain(Key(f"Connection, {state}", style))
        for name, tank in ship.tanks.items():
            for x, y in dict.fromkeys(map(self.at, tank.tank.overflow if name in shown else ())):
                self.shapes.append(Marker(x, y, "triangle", looks.OVERFLOW, tooltip=f"Overflow of {name}"))
                self.explain(Key("Overflow", looks.OVERFLOW, "triangle"))

    def marks(self) -> None:
        """The deck edge, openings and named points. Those that coincide in this view share one mark."""
        if self.scene.deck_edge and self.view != "section":
            self._deck_edge()
        if self.scene.piping:
            self._piping()
        numbers = {opening.name: number for number, opening in enumerate(self.scene.ship.vessel.openings, 1)}
        groups: dict[tuple[float, float, str], list[str]] = {}
        for opening in self.scene.openings:
            groups.setdefault((*self.at(opening.at), opening.kind), []).append(opening.name)
        for (x, y, kind), names in sorted(groups.items(), key=lambda group: group[0][2] == "unprotected"):
            symbol, style = looks.OPENINGS[kind]
            label = ", ".join(str(numbers[name]) for name in names if name in numbers) if self.scene.numbered else ""
            self.shapes.append(Marker(x, y, symbol, style, label, ", ".join(names)))
            self.explain(Key(f"{words(kind)} opening", style, symbol))
        for name, point in self.scene.points.items():
            self.shapes.append(Marker(*self.at(point), "diamond", label=name))
        for name, point in self.scene.loads.items() if self.view == "profile" else ():
            self.shapes.append(Marker(*self.at(point), "square", looks.LOAD, shorten(name, 14), name))
