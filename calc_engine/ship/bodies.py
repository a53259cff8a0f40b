"""Solids from their descriptions. Each is cached by what it is made of, so an edit rebuilds only what it touches."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache, partial

from manifold3d import Manifold

from calc_engine.errors import InputError
from calc_engine.formats.solids import LoadedSolid, load_solid
from calc_engine.geometry.booleans import box_mesh, keep_side, to_manifold, to_mesh, union
from calc_engine.geometry.solid import Solid
from calc_engine.model import Box, Shape, Snapshot

SMALLEST_VOLUME = 1e-9
SLIVER = 0.005


@dataclass(frozen=True)
class Source:
    """A bare shape and the hash of its file. `read` is called only when the solid is not cached."""

    shape: Shape
    digest: str | None
    read: Callable[[], bytes] = field(compare=False)

    @classmethod
    def of(cls, shape: Shape, snapshot: Snapshot) -> "Source":
        name = shape.file or ""
        if name and name not in snapshot.file_digests:
            raise InputError(f"the file '{name}' is missing", "file")
        bare = Shape.model_construct(**{key: getattr(shape, key) for key in Shape.model_fields})
        return cls(bare, snapshot.file_digests.get(name), lambda: snapshot.files[name])


@dataclass(frozen=True, eq=False)
class Body:
    """A solid in both forms: for booleans, and for plane cuts."""

    manifold: Manifold
    loaded: LoadedSolid | None = None

    @cached_property
    def volume(self) -> float:
        return float(self.manifold.volume())

    @cached_property
    def parts(self) -> int:
        """How many separate pieces it has, not counting slivers or the hollows within it."""
        return sum(part.volume() > SLIVER * self.volume for part in self.manifold.decompose())

    @cached_property
    def solid(self) -> Solid:
        return Solid(to_mesh(self.manifold))


def boxes_manifold(boxes: Sequence[Box]) -> Manifold:
    parts = []
    for box in boxes:
        part = to_manifold(box_mesh(box.x, box.y, box.z))
        for slope in box.slopes:
            part = keep_side(part, *slope.plane())
        parts.append(part)
    return union(parts)


def _shape_body(source: Source, hull: bool) -> Body:
    if not source.shape.file:
        return Body(boxes_manifold(source.shape.boxes))
    loaded = load_solid(source.read(), source.shape, hull=hull)
    return Body(to_manifold(loaded.mesh), loaded)


# Hulls are few and heavy; the shapes of spaces are many and light.
bare_hull = lru_cache(maxsize=6)(partial(_shape_body, hull=True))
shape_body = lru_cache(maxsize=1024)(partial(_shape_body, hull=False))


def added_and_subtracted(added: Sequence[Manifold], subtracted: Sequence[Manifold]) -> Manifold:
    return union(added) - union(subtracted) if subtracted else union(added)


class Hull:
    """The buoyant body, with the spaces that have been cut from it."""

    def __init__(self, bare: Body, added: Sequence[Body], subtracted: Sequence[Body]) -> None:
        manifold = added_and_subtracted([b.manifold for b in (bare, *added)], [b.manifold for b in subtracted])
        self.body = Body(manifold, bare.loaded)
        self.bare = bare if added or subtracted else self.body
        # Held by the hull, so that its spaces are let go together with it.
        self.space = lru_cache(maxsize=4096)(self._space)
        self.inside = lru_cache(maxsize=4096)(self._inside)
        self.shared_volume = lru_cache(maxsize=65536)(self._shared_volume)

    def _space(
        self,
        source: Source | None,
        added: tuple[Body, ...],
        mirrored: Body | None,
        subtracted_boxes: tuple[Box, ...],
        subtracted: tuple[Body, ...],
        cut: bool,
    ) -> tuple[Body, Body]:
        """The shape as drawn, from which other spaces may be built, and the space itself."""
        own = [shape_body(source)] if source else []
        parts = [body.manifold for body in (*own, *added)]
        if mirrored:
            parts.append(mirrored.manifold.mirror((0.0, 1.0, 0.0)))
        holes = [body.manifold for body in subtracted]
        if subtracted_boxes:
            holes.append(boxes_manifold(subtracted_boxes))
        drawn = Body(added_and_subtracted(parts, holes), own[0].loaded if own else None)
        return drawn, Body(drawn.manifold ^ self.body.manifold, drawn.loaded) if cut else drawn

    def _inside(self, body: Body) -> Body:
        return Body(body.manifold ^ self.body.manifold)

    @staticmethod
    def _shared_volume(first: Body, second: Body) -> float:
        return float((first.manifold ^ second.manifold).volume())


assembled_hull = lru_cache(maxsize=6)(Hull)
