"""Reading a PDF back."""

import io
import re

from pypdf import PdfReader, Transformation
from pypdf.generic import ContentStream


def read_pdf(content):
    return PdfReader(io.BytesIO(content))


def page_lines(content):
    """For each page its lines, with single spaces and ASCII minus signs."""
    return [
        [" ".join(line.replace("\N{MINUS SIGN}", "-").split()) for line in page.extract_text().splitlines()]
        for page in read_pdf(content).pages
    ]


def page_texts(content):
    return [" ".join(lines) for lines in page_lines(content)]


def text_of(content):
    return " ".join(page_texts(content))


def letters_of(font):
    """The text of each code."""
    pairs = re.findall(r"<(\w{4})> <(\w*)>", font["/ToUnicode"].get_data().decode().split("endcodespacerange")[1])
    return {bytes.fromhex(code): bytes.fromhex(text).decode("utf-16-be") for code, text in pairs}


def _set_directly(stream, resources, matrix):
    saved, fonts = [], {name: letters_of(font) for name, font in resources["/Font"].items()}
    for operands, operator in ContentStream(stream, None).operations:
        match operator:
            case b"q":
                saved.append(matrix)
            case b"Q":
                matrix = saved.pop()
            case b"cm":
                matrix = Transformation(operands).transform(matrix)
            case b"Tm":
                line = Transformation(operands)
            case b"Td":
                line = Transformation().translate(*operands).transform(line)
            case b"Tf":
                letters = fonts[operands[0]]
            case b"Tj":
                codes = operands[0].original_bytes
                text = "".join(letters[codes[at : at + 2]] for at in range(0, len(codes), 2))
                yield text.strip(), *line.transform(matrix).apply_on((0, 0))
            case b"Do" if "/Resources" in (form := resources["/XObject"][operands[0]]):
                yield from _set_directly(form, form["/Resources"], matrix)


def placed_texts(content, number=0):
    """Each run of text that WeasyPrint did not set, as (text, x, y) in points from the top left of a page."""
    page = read_pdf(content).pages[number]
    found = _set_directly(page["/Contents"], page["/Resources"], Transformation())
    return [(text, x, float(page.mediabox.height) - y) for text, x, y in found]


def figures_after(lines, label):
    """The numbers on the first line that begins with `label`; one followed by S or `by head` counts as negative."""
    words = next(line for line in lines if line.startswith(f"{label} ")).removeprefix(label).split()
    figures = []
    for word in words:
        if word in ("S", "head") and figures:
            figures[-1] *= -1
        elif word.lstrip("-").replace(".", "", 1).isdecimal():
            figures.append(float(word))
    return figures
