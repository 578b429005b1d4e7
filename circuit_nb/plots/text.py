"""Names and numbers as a figure writes them."""

import html

import numpy as np


def as_text(name: object) -> str:
    """A name that plotly shows as it is: not as HTML, as LaTeX or as a field of a hover template."""
    return html.escape(str(name), quote=False).replace("$", "&#36;").replace("%{", "&#37;{")


def shortened(name: object, most: int) -> str:
    text = str(name)
    return text if len(text) <= most else text[: most - 1] + "…"


def duration(seconds: float) -> str:
    """A time to two digits, which is as many as a second timing would repeat."""
    rounded = float(f"{seconds:.2g}")
    number, unit = (rounded, "s") if rounded >= 1 else (rounded * 1000, "ms")
    return f"{np.format_float_positional(number, 2, fractional=False, trim='-')} {unit}"
