"""The HTML of the control for one value or one short list."""

from typing import Any

from django.forms.utils import flatatt
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString, mark_safe

from stability_site.schema_forms.nodes import Node
from stability_site.schema_forms.values import text_of


def together(*pieces: Any) -> SafeString:
    return format_html_join("", "{}", ((piece,) for piece in pieces))


def tag(name: str, /, *content: Any, **attributes: Any) -> SafeString:
    """An element with its content escaped. `class_` gives `class`, and `aria_label` gives `aria-label`."""
    named = {key.rstrip("_").replace("_", "-"): value for key, value in attributes.items()}
    opening = format_html("<{}{}>", name, flatatt(named))
    return opening if name in ("input", "img") else together(opening, *content, mark_safe(f"</{name}>"))


def unit(symbol: str) -> SafeString | str:
    return tag("span", symbol, class_="unit") if symbol else ""


def explanation(text: str) -> SafeString | str:
    return tag("div", text.replace("`", ""), class_="help") if text else ""


def messages(texts: list[str]) -> SafeString | str:
    return tag("ul", *(tag("li", text) for text in texts), class_="errorlist") if texts else ""


def control(node: Node, content: Any, name: str, label: str, invalid: bool) -> SafeString:
    common = {"name": name, "id": f"id_{name}", "aria_label": label, "aria_invalid": "true" if invalid else None}
    suggestions = f"suggest-{node.suggests}" if node.suggests else None
    match node.kind:
        case "switch":
            return tag("input", type="checkbox", checked=content, **common)
        case "choice":
            return tag("select", *_options(node, content), **common)
        case "choices":
            boxes = (_tick_box(name, text_of(node, value), title, content) for value, title in node.choices)
            return tag("div", *boxes, class_="tick-boxes", role="group", aria_label=label)
        case "names":
            entry = tag("input", list=suggestions, placeholder="Add…", autocomplete="off", **common)
            return tag("div", *(chip(name, text) for text in content), entry, class_="chips")
        case "picture":
            upload = tag("input", type="file", accept="image/png,image/jpeg", **common)
            return tag("div", _picture(name, content), upload, class_="chips")
        case "multiline" | "points":
            lines = min(max(content.count("\n") + 2, 3), 14)
            hint = ", ".join(part.title for part in node.parts if part.title)
            hint = hint and f"{hint}: one point a line, typed or pasted"
            return tag("textarea", "\n", content, rows=lines, placeholder=hint, class_=node.kind, **common)
    # A frame number or a side needs letters, which a tablet's number pad lacks; so does a minus sign.
    hint = node.title if node.title in ("from", "to", "x", "y", "z") else ""
    return tag(
        "input",
        value=content,
        class_=node.kind,
        list=suggestions,
        placeholder=hint or None,
        autocomplete="off",
        **common,
    )


def chip(name: str, value: str, shown: SafeString | None = None) -> SafeString:
    remove = tag("button", "×", type="button", data_remove="", aria_label="Remove" if shown else f"Remove {value}")
    kept = tag("input", type="hidden", name=name, value=value)
    return tag("span", kept, shown or value, remove, class_="chip", data_row="")


def _picture(name: str, url: str) -> SafeString | str:
    return chip(name, url, tag("img", src=url, alt="The picture", height=40)) if url.startswith("data:image/") else ""


def _tick_box(name: str, value: str, title: str, chosen: list[str]) -> SafeString:
    return tag("label", tag("input", type="checkbox", name=name, value=value, checked=value in chosen), " ", title)


def _options(node: Node, chosen: str) -> list[SafeString]:
    options = [(text_of(node, value), title) for value, title in node.choices]
    if node.default is None:
        options.insert(0, ("", "Choose…" if node.required else "Not given"))
    return [tag("option", title, value=value, selected=value == chosen) for value, title in options]
