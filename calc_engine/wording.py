"""Phrases that messages share."""

from collections.abc import Sequence


def first_few(names: Sequence[str], most: int, separator: str = ", ") -> str:
    """`A, B and 3 more`; or, with "; " for names that may hold commas, `A; B; and 3 more`. Sentences take " "."""
    shown = separator.join(names[:most])
    if len(names) <= most:
        return shown
    if separator == " ":
        return f"{shown} And {len(names) - most} more."
    return f"{shown}{' ' if separator == ', ' else separator}and {len(names) - most} more"


def capitalised(text: str) -> str:
    """Unlike `str.capitalize`, this leaves the other letters as they are."""
    return text[:1].upper() + text[1:]
