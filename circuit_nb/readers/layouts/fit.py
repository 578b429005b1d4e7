"""How well a layout explains a table."""

from enum import IntEnum


class Fit(IntEnum):
    NONE = 0
    POSSIBLE = 1  # nothing speaks against it
    LIKELY = 2  # the cells have its pattern
    NAMED = 3  # the header says so
    CERTAIN = 4  # the labels of the rows recur above the columns
