"""Plain Python values as the objects of a PDF."""

import zlib
from collections.abc import Mapping
from typing import Any

from pypdf import PdfWriter
from pypdf.generic import (
    ArrayObject,
    DictionaryObject,
    FloatObject,
    IndirectObject,
    NameObject,
    NullObject,
    NumberObject,
    PdfObject,
    StreamObject,
    TextStringObject,
)


def pdf_object(value: Any) -> Any:
    """A string that begins with a slash is a name, so users' text must come as a `TextStringObject`."""
    match value:
        case PdfObject():
            return value
        case dict():
            return DictionaryObject({NameObject(key): pdf_object(inner) for key, inner in value.items()})
        case list() | tuple():
            return ArrayObject(map(pdf_object, value))
        case str():
            return NameObject(value) if value.startswith("/") else TextStringObject(value)
        case int():
            return NumberObject(value)
        case float():
            return FloatObject(round(value, 3))
    return NullObject()


class Writer(PdfWriter):
    def add(self, value: Any) -> IndirectObject:
        return self._add_object(pdf_object(value))

    def stream(self, content: bytes, entries: Mapping[str, Any] | None = None) -> IndirectObject:
        stream = StreamObject()
        stream.set_data(zlib.compress(content))
        stream.update(pdf_object({"/Filter": "/FlateDecode", **(entries or {})}))
        return self.add(stream)
