"""The drawings that presenters ask for."""

import math
from collections.abc import Sequence
from dataclasses import replace

import shapely

from calc_engine.ship import Compartment, Ship
from calc_engine.statics.service_range import round_step
from stability_site.reporting.blocks import Drawing, Key, Label, Line, Marker, Shape, Style
from stability_site.reporting.drawings import scene as looks
from stability_site.reporting.drawings.outlines import below, covering_cuts, outline
from stability_site.reporting.drawings.scene import Scene, purpose
from stability_site.reporting.drawings.sketch import Sketch, extent, moved
from stability_site.reporting.formatting import number

USUAL_WIDTH = 165.0


def _ruler(ship: Ship, z: float) -> list[Shape]:
    """Frames if the vessel has them, and otherwise metres from the aft perpendicular."""
    vessel, frames = ship.vessel, ship.vessel.frames
    length, tick = vessel.length_bp, vessel.length_bp / 200
    first, last = (frames.frame(0.0), frames.frame(length)) if frames else (0.0, length)
    step = round_step(last - first, 16)
    shapes: list[Shape] = [Line([(0, z), (length, z)], looks.THIN)]
    ticks = [(0.0, "AP"), (length, "FP")]
    for value in (step * index for index in range(math.ceil(first / step), math.floor(last / step) + 1)):
        x = frames.position(value) if frames else value
        if 0.035 < x / length < 0.965:
            unit = "" if len(ticks) > 2 else "Fr. " if frames else "x = "
            ticks.append((x, f"{unit}{value:g}{' m' if unit and not frames else ''}"))
    for x, text in ticks:
        shapes += [
            Line([(x, z), (x, z - tick)], looks.THIN),
            Label(x, z - tick / 2, text, "below", text in ("AP", "FP")),
        ]
    return shapes


def _profile(scene: Scene) -> Sketch:
    ship = scene.ship
    # Just to starboard of the centreline, so as not to run along a centreline bulkhead.
    sketch = Sketch(scene, "profile", -0.004 * ship.vessel.breadth)
    hull = outline(ship.body, "profile")
    left, bottom, right, top = hull.bounds
    margin = (right - left) / 60
    frame = left - margin, bottom - margin / 2, right + margin, top + 3 * margin
    sketch.sea(*frame)
    for windage in scene.windage:
        sketch.paint(shapely.Polygon(windage.points), looks.WINDAGE, tooltip=windage.name)
        sketch.explain(Key("Windage", looks.WINDAGE))
    sketch.paint(hull, looks.HULL)
    # The edges of spaces beyond the cut could be taken for bulkheads, so only those that matter are drawn.
    named = (*scene.flooded, *scene.selected)
    beyond = [space for space in scene.compartments if space.name in named or (scene.percent(space) and not named)]
    sketch.spaces([space for space in beyond if not sketch.cuts(space)])
    sketch.paint(hull, looks.SHELL)
    sketch.waterline(*frame)
    for mark in ship.vessel.draught_marks if scene.draught_marks else ():
        height = min(1.15 * (ship.vessel.summer_draught or top), ship.vessel.depth)
        sketch.shapes.append(Line([(mark.x, 0), (mark.x, height)], looks.DRAUGHT_MARK, tooltip=mark.name))
        sketch.explain(Key("Draught marks", looks.DRAUGHT_MARK))
    sketch.marks()
    sketch.shapes += _ruler(ship, frame[1])
    return sketch


def _plan(scene: Scene, z: float, beyond: Sequence[Compartment], marks: bool = True) -> Sketch:
    sketch = Sketch(scene, "plan", z)
    whole, cut = outline(scene.ship.body, "plan"), outline(scene.ship.body, "plan", z)
    if not scene.spaces or cut.is_empty:
        cut = whole
    sketch.paint(whole, looks.HULL_BEYOND)
    sketch.paint(cut, looks.HULL)
    sketch.spaces(beyond)
    sketch.paint(cut, looks.SHELL)
    if marks:
        sketch.marks()
    return sketch


def _plans(scene: Scene, most: int) -> list[Sketch]:
    """Highest first. A space that no cut passes through is shown on the nearest one."""
    subjects = scene.subjects
    levels = covering_cuts([space.body for space in subjects], "plan", most)[::-1] or [scene.ship.vessel.depth / 2]
    missed: dict[float, list[Compartment]] = {z: [] for z in levels}
    for space in subjects:
        if all(outline(space.body, "plan", z).is_empty for z in levels):
            missed[min(levels, key=lambda z: abs(z - space.solid.centroid[2]))].append(space)
    return [_plan(scene, z, missed[z], marks=z == levels[0]) for z in levels]


def _section(scene: Scene, x: float) -> Sketch:
    """Seen from aft and turned to her heel, so that water lies level."""
    sketch = Sketch(scene, "section", x)
    whole, cut = outline(scene.ship.body, "section"), outline(scene.ship.body, "section", x)
    sketch.paint(whole, looks.HULL_BEYOND)
    sketch.paint(cut, looks.HULL)
    sketch.spaces([space for space in scene.compartments if space.name in scene.flooded and not sketch.cuts(space)])
    sketch.paint(cut, looks.SHELL)
    left, bottom, right, top = whole.bounds
    margin = (right - left) / 14
    sketch.shapes += [
        Line([(0, z), (0, z + step)], looks.THIN) for z, step in ((bottom, -margin / 2), (top, margin / 2))
    ]
    sketch.shapes += [Label(left, top, "P", "left", strong=True), Label(right, top, "S", "right", strong=True)]
    sketch.marks()
    plane = scene.waterplane
    if plane is None:
        return sketch
    ship = moved(sketch.shapes, clockwise=plane.heel)
    left, bottom, right, top = extent(ship)
    level = (plane.offset - plane.up[0] * x) / math.cos(math.radians(plane.trim_angle))
    level = min(max(level, bottom - margin), top + 4 * margin)
    sketch.shapes = []
    sketch.paint(shapely.box(left - margin, bottom - margin, right + margin, level), looks.SEA)
    sketch.shapes += [*ship, Line([(left - margin, level), (right + margin, level)], looks.WATERLINE)]
    sketch.explain(Key("Waterline", looks.WATERLINE))
    return sketch


def _drawing(id: str, title: str, shapes: Sequence[Shape], sketches: Sequence[Sketch], height: float) -> Drawing:
    keys = {text: key for sketch in sketches for text, key in sketch.legend.items()}
    legend = sorted(
        keys.values(), key=lambda key: (bool(key.symbol), not key.style.fill, not key.style.hatch, key.text)
    )
    return Drawing(id, shapes, title, legend, height)


def _station(scene: Scene, x: float) -> str:
    frames = scene.ship.vessel.frames
    return f"x = {number(x, 1)} m" + (f", frame {number(frames.frame(x), 0)}" if frames else "")


def profile(scene: Scene, height: float = 60.0) -> Drawing:
    sketch = _profile(scene)
    return _drawing("profile", "", sketch.shapes, [sketch], height)


def plan(scene: Scene, z: float | None = None, height: float = 55.0) -> Drawing:
    """Cut at height `z`, or where it shows most."""
    sketch = _plans(scene, 1)[0] if z is None else _plan(scene, z, ())
    return _drawing("plan", "", sketch.shapes, [sketch], height)


def section(scene: Scene, x: float | None = None, title: str = "", height: float = 60.0) -> Drawing:
    """Cut at `x`; without it, through the flooded or selected spaces or else amidships."""
    if x is None:
        named = scene.subjects if scene.flooded or scene.selected else []
        named = sorted(named, key=lambda space: -space.volume)[:6]
        x = (covering_cuts([space.body for space in named], "section", 1) or [scene.ship.vessel.length_bp * 0.501])[0]
    sketch = _section(scene, x)
    drawing = _drawing("section", title, sketch.shapes, [sketch], height)
    return replace(drawing, note=f"At {_station(scene, x)}, looking forward.")


def sections(scene: Scene, title: str = "", height: float = 50.0) -> Drawing:
    """A row of sections through as many spaces as can be, from aft to forward."""
    stations = covering_cuts([space.body for space in scene.subjects], "section", most=4)
    sketches = [_section(scene, x) for x in stations or [scene.ship.vessel.length_bp * 0.501]]
    shapes: list[Shape] = []
    for index, sketch in enumerate(sketches):
        left, bottom, right, _ = extent(sketch.shapes)
        caption = Label(0, bottom, _station(scene, sketch.depth), "below")
        shapes += moved([*sketch.shapes, caption], right=index * 1.22 * (right - left))
    return _drawing("sections", title, shapes, sketches, height)


def overview(scene: Scene, plans: int = 2, title: str = "", height: float = 120.0, id: str = "overview") -> Drawing:
    """The profile over as many as `plans` plans, to one scale."""
    sketches = [_profile(scene), *_plans(scene, plans)]
    shapes = list(sketches[0].shapes)
    # Lettering keeps its size whatever the scale, so the gaps are reckoned in millimetres of paper.
    depth = sum(top - bottom for _, bottom, _, top in (extent(sketch.shapes) for sketch in sketches))
    millimetre = max(scene.ship.hull.size[0] / USUAL_WIDTH, depth / max(height - 6 * len(sketches), height / 2))
    for index, sketch in enumerate(sketches[1:]):
        left, _, _, top = extent(sketch.shapes)
        name = f"Plan at {number(sketch.depth, 2)} m above base" if scene.compartments else "Plan"
        caption = Label(left, top + 1.9 * millimetre, name, "right")
        gap = (4.5 if index else 7.5) * millimetre
        shapes += moved([*sketch.shapes, caption], up=extent(shapes)[1] - top - gap)
    return _drawing(id, title, shapes, sketches, height)


def tank_section(ship: Ship, name: str, percent: float, heel: float, title: str = "") -> Drawing:
    """One tank seen from aft at a heel, with its liquid and how far the liquid's centre has moved."""
    tank = ship.spaces[name]
    x = tank.solid.centroid[0]
    sketch = Sketch(Scene(ship), "section", x)
    whole, cut = outline(tank.body, "section"), outline(tank.body, "section", x)
    cut = whole if cut.is_empty else cut
    upright, heeled = (tank.solid.filled(tank.volume * percent / 100, angle) for angle in (0.0, heel))
    key = purpose(tank)
    sketch.paint(whole, looks.HULL_BEYOND)
    sketch.paint(below(cut, heeled.plane, "section", x), replace(key.style, hatch=""))
    sketch.paint(below(cut, upright.plane, "section", x), looks.OUT_OF_PLANE)
    sketch.paint(cut, looks.SHELL)
    legend = [Key(key.text, replace(key.style, hatch="")), Key("Liquid when upright", looks.OUT_OF_PLANE)]
    if upright.centroid and heeled.centroid:
        start, end = sketch.at(upright.centroid), sketch.at(heeled.centroid)
        hollow = Style("#ffffff", width=0.8)
        sketch.shapes += [Line([start, end]), Marker(*start, style=hollow), Marker(*end)]
        legend += [
            Key("Its centre, upright", hollow, "circle"),
            Key("Its centre, heeled", Marker(0, 0).style, "circle"),
        ]
    note = "Cut through the tank's centre, looking forward."
    return Drawing("tank-section", moved(sketch.shapes, clockwise=heel), title, legend, 60.0, note)
