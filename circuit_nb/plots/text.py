"""Names and numbers as a figure writes them."""

import html

import numpy as np

from ..results import Entry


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


def timing_words(entry: Entry) -> str:
    if len(entry.timings) < 2:
        return f"{duration(entry.seconds)}, timed once"
    ends = f"{duration(entry.seconds_min)} to {duration(entry.seconds_max)}"
    return f"{duration(entry.seconds)}, the median of {len(entry.timings)} timings from {ends}"


def percent(share: float) -> str:
    """A small share, with the digits that it takes not to read as nothing."""
    if 0 < share < 0.001:
        return f"{share:.2%}" if share >= 1e-4 else "under 0.01%"
    return f"{share:.1%}"
