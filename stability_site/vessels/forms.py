"""A form for any pydantic class."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from itertools import islice
from typing import Any

from django.http import HttpRequest, QueryDict
from django.template.loader import render_to_string
from django.utils.safestring import SafeString
from pydantic import BaseModel
from pydantic_core import to_jsonable_python

from calc_engine.errors import InputError, Problem
from calc_engine.model import Vessel, parse
from calc_engine.model.booklet import image_url
from stability_site.schema_forms import values
from stability_site.schema_forms.nodes import Node, node_of
from stability_site.schema_forms.rendering import Place, Renderer, chip_template, sentence
from stability_site.schema_forms.suggestions import suggestions
from stability_site.schema_forms.wording import FILE_KEYS
from stability_site.vessels.building import UnbuiltError
from stability_site.vessels.editing import audit, sections
from stability_site.vessels.editing.changes import BreaksOtherParts, EditConflict, version_of


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


def _shown(node: Node, exclude: Collection[str], initial: Any) -> Node:
    """A shape shows the keys of its boxes or of its file. The import step makes the one into the other."""
    if {"boxes", *FILE_KEYS} <= {part.key for part in node.parts}:
        exclude = (*exclude, *(["boxes"] if initial and initial.get("file") else FILE_KEYS))
    return replace(node, parts=tuple(part for part in node.parts if part.key not in exclude))


class SchemaForm:
    """Put `{{ form }}` inside a `<form>`, and call `submit` or `parsed` when it is posted.

    `initial` is what is stored now and `version` its version. `vessel` gives frame numbers and the names to suggest.
    Keys in `exclude` are not shown, and keep their initial values. `files` are uploaded pictures.
    """

    def __init__(
        self,
        kind: type[BaseModel],
        post: QueryDict | None = None,
        *,
        initial: Any = None,
        vessel: Vessel | None = None,
        version: str = "",
        exclude: Collection[str] = (),
        prefix: str = "",
        files: Mapping[str, Any] | None = None,
    ) -> None:
        self.kind, self.post, self.vessel, self.prefix = kind, post, vessel, prefix
        self.initial = to_jsonable_python(initial)
        self.node = self._node(exclude)
        self.stored_version = version
        self.problems: list[Problem] = []
        self.conflict = self.breaks_other_parts = False
        self._kept = {key: self.initial[key] for key in exclude if key in (self.initial or {})}
        if post is None:
            self.typed = values.from_data(self.node, self.initial)
        else:
            self.typed = values.from_post(self.node, self._with_pictures(post, files or {}), prefix)

    def _with_pictures(self, post: QueryDict, files: Mapping[str, Any]) -> QueryDict:
        post = post.copy() if files else post
        for name, upload in files.items():
            try:
                post[name] = image_url(upload.read())
            except ValueError as error:
                self.problems.append(Problem(name.removeprefix(f"{self.prefix}."), str(error)))
        return post

    def _node(self, exclude: Collection[str]) -> Node:
        return _shown(node_of(self.kind), exclude, self.initial)

    def _control(self, name: str) -> str:
        return str(self.post.get(values.join(self.prefix, name), "")) if self.post else ""

    @property
    def version(self) -> str:
        """The version that the person started from."""
        return self.stored_version if self.post is None else self._control("_version")

    @property
    def accept_faults(self) -> bool:
        return bool(self._control("_accept_faults"))

    def data(self) -> Any:
        """What was typed, as plain data."""
        data = values.to_data(self.node, self.typed)
        return self._kept | data if self._kept else None if data is values.ABSENT else data

    def submit(self, save: Callable[[Any], object]) -> bool:
        """Hand the data to `save`. False if nothing was posted or it was refused, and then the form says why."""
        if self.post is None or self.problems:
            return False
        try:
            save(self.data())
        except EditConflict:
            self.conflict = True
        except InputError as error:
            self.problems += error.problems
            self.breaks_other_parts = isinstance(error, BreaksOtherParts)
        except UnbuiltError as error:
            if not error.given_up:
                error.in_form = True
                raise
            self.problems.append(Problem("", "building the ship was stopped; save again to start it anew"))
        else:
            return True
        return False

    def parsed(self) -> Any:
        """The model that was typed, or None."""
        found = []
        self.submit(lambda data: found.append(self._parse(data)))
        return found[0] if found else None

    def _parse(self, data: Any) -> Any:
        return parse(self.kind, data, self.vessel.frames if self.vessel else None)

    def _replaced(self) -> list[audit.Change]:
        """What saving again would do to the version that someone else has stored."""
        try:
            mine = to_jsonable_python(self._parse(self.data()))
        except InputError:
            return []
        return list(islice(audit.differences(self.initial, mine), 12))

    def __str__(self) -> SafeString:
        # Problems in other parts have the vessel's paths, which could be mistaken for this form's.
        renderer = Renderer([] if self.breaks_other_parts else self.problems, self.vessel)
        fields = renderer.form(Place(self.node, self.typed, self.prefix, ""))
        elsewhere = self.problems if self.breaks_other_parts else renderer.problems
        context = {
            "form": self,
            "fields": fields,
            "chip_template": chip_template(),
            "elsewhere": [sentence(problem.field, problem.message) for problem in elsewhere],
            "replaced": self._replaced() if self.conflict else [],
            "suggestions": {listed: suggestions(listed, self.vessel).items() for listed in sorted(renderer.suggested)},
            "version": self.stored_version if self.conflict else self.version,
            "version_name": values.join(self.prefix, "_version"),
            "accept_name": values.join(self.prefix, "_accept_faults"),
        }
        return render_to_string("vessels/schema_form.html", context)

    __html__ = __str__


class SectionForm(SchemaForm):
    """The form of one section of a vessel, which may be a list or absent as well as a model."""

    def __init__(
        self, key: str, post: QueryDict | None, vessel: Vessel, files: Mapping[str, Any], blank: Any = None
    ) -> None:
        """`blank` is shown while the section is absent."""
        self.key = key
        stored = sections.value_of(vessel, key)
        super().__init__(
            sections.holder_of(key),
            post,
            initial=blank if stored is None else stored,
            vessel=vessel,
            version=version_of(stored),
            prefix=key,
            files=files,
        )
        whole = node_of(self.kind).parts[0]
        self.is_removable = whole.kind == "group" and whole.nullable and stored is not None

    def _node(self, exclude: Collection[str]) -> Node:
        node = node_of(self.kind).parts[0]
        # An absent section is made by saving its form, and removed with a button.
        return replace(_shown(node, exclude, self.initial), nullable=False) if node.kind == "group" else node

    def _parse(self, data: Any) -> Any:
        return getattr(super()._parse({self.key: data}), self.key)
