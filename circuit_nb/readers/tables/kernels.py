"""The loops that touch every byte of a table. The text always ends with its row separator.

An index is cast to unsigned where that spares a hot loop numba's check for negative ones.
"""

import numpy as np

from ...runtime.jit import leaf, prefetch

TAB, SPACE, QUOTE, HASH, PERCENT, MINUS, ZERO = b'\t "#%-0'
NO_COMMENTS, SPACED_COMMENTS, ALL_COMMENTS = range(3)  # whether `# text` and `#text` open a comment
UNCLOSED_QUOTE = -1
PLACE, CODE, HASH_OF_TEXT = range(3)  # the columns of a slot
PROBES_AT_ONCE = 128
TEXTS_AHEAD = 16


@leaf
def split_rows(
    text: np.ndarray,
    at: int,
    separator: int,
    newline: int,
    comments: int,
    begin: np.ndarray,
    end: np.ndarray,
    rows: np.ndarray,
) -> tuple[int, int]:
    """Split whole rows from `at` while they fit; return their number and where the next starts.

    A cell is text[begin:end], without quotes and outer blanks. Each row that is not blank gets its
    offset in the text, its first cell, its number of cells, and its width: that number without
    trailing empty cells. A space as separator stands for any run of blanks.
    """
    spaced = separator == SPACE
    tab = TAB if separator != TAB else SPACE  # the other blank, unless it separates
    other_separator = TAB if spaced else separator
    n_rows = n_cells = 0
    while at < len(text) and n_rows < len(rows):
        offset, first, width, unclosed = at, n_cells, 0, False
        while True:
            while text[at] == SPACE or text[at] == tab:
                at += 1
            byte = text[at]
            if comments != NO_COMMENTS and (byte == HASH) | (byte == PERCENT):
                after = text[at + 1]
                apart = (after == SPACE) | (after == TAB) | (after == newline) | (after == byte)
                opens_row = n_cells == first and (apart or comments == ALL_COMMENTS)
                if opens_row or (spaced and apart and n_cells > first + 1):
                    while text[at] != newline:
                        at += 1
                    break
            if spaced and byte == newline:
                break
            if n_cells == len(begin):
                return n_rows, offset
            low = high = at
            quoted = False
            if byte == QUOTE:
                high += 1
                while high < len(text) and (text[high] != QUOTE or text[high + 1] == QUOTE):
                    high += 2 if text[high] == QUOTE else 1
                if high < len(text):
                    at = high + 1
                    while not spaced and (text[at] == SPACE or text[at] == tab):
                        at += 1
                    quoted = (text[at] == separator) | (text[at] == other_separator) | (text[at] == newline)
            if quoted:
                low += 1
                while low < high and text[low] == SPACE:
                    low += 1
            else:
                at = low
                while (text[at] != separator) & (text[at] != other_separator) & (text[at] != newline):
                    at += 1
                # In `"Big" Joe` the quotes are part of the name; one that is left open is a fault.
                unclosed |= byte == QUOTE and high >= at
                high = at
            while high > low and (text[high - 1] == SPACE or text[high - 1] == TAB):
                high -= 1
            begin[n_cells], end[n_cells] = low, high
            n_cells += 1
            if high > low:
                width = n_cells - first
            if text[at] == newline:
                break
            at += 1
        at += 1
        if width == 0:
            n_cells = first
        else:
            rows[n_rows, 0], rows[n_rows, 1], rows[n_rows, 2] = offset, first, n_cells - first
            rows[n_rows, 3] = UNCLOSED_QUOTE if unclosed else width
            n_rows += 1
    return n_rows, at


@leaf
def read_integers(text: np.ndarray, begin: np.ndarray, end: np.ndarray, numbers: np.ndarray) -> bool:
    """Whether every cell is a plain integer of up to 18 digits: no `007`, `+7` or `-0`."""
    for cell in range(len(begin)):
        negative = text[begin[cell]] == MINUS
        low, high = begin[cell] + negative, end[cell]
        if high <= low or high - low > 18 or (text[low] == ZERO and high - begin[cell] > 1):
            return False
        number = 0
        for at in range(np.uint64(low), np.uint64(high)):
            digit = text[at] - ZERO
            if digit < 0 or digit > 9:
                return False
            number = 10 * number + digit
        numbers[cell] = -number if negative else number
    return True


@leaf
def number_texts(
    text: np.ndarray,
    begin: np.ndarray,
    end: np.ndarray,
    salt: int,
    slots: np.ndarray,
    pool: np.ndarray,
    n_known: int,
    pool_used: int,
    codes: np.ndarray,
) -> tuple[int, int]:
    """Give equal cells equal codes, from 0 in order of first appearance; return n_known and pool_used.

    `pool` holds each distinct text once, closed by a NUL, from index 1. `slots` is an open hash table
    of (place in the pool, code, hash), with room to spare. A batch of cells prefetches its slots, and
    then its texts in the pool, before any is compared, so that the cache misses overlap.
    """
    mask = len(slots) - 1
    for batch in range(0, len(begin), PROBES_AT_ONCE):
        stop = min(batch + PROBES_AT_ONCE, len(begin))
        for cell in range(batch, stop):  # until a cell has its code, `codes` holds its hash
            digest = salt
            for at in range(np.uint64(begin[cell]), np.uint64(end[cell])):
                digest = (digest ^ text[at]) * 0x100000001B3
            codes[cell] = ((digest ^ (digest >> 29)) * 0x2545F4914F6CDD1D >> 32) & 0x7FFFFFFF
            prefetch(slots, np.uint64(codes[cell] & mask))
            prefetch(slots, np.uint64((codes[cell] + 3) & mask))
        for cell in range(batch, stop):
            slot = codes[cell] & mask
            slot = (slot + (slots[slot, HASH_OF_TEXT] != codes[cell])) & mask
            prefetch(pool, np.uint64(slots[slot, PLACE]))
            prefetch(pool, np.uint64(slots[slot, PLACE] + end[cell] - begin[cell]))
        for cell in range(batch, stop):
            slot, low, size = codes[cell] & mask, begin[cell], end[cell] - begin[cell]
            while slots[slot, PLACE] != 0:
                if slots[slot, HASH_OF_TEXT] == codes[cell]:
                    known, same = np.int64(slots[slot, PLACE]), 0
                    while same < size and pool[np.uint64(known + same)] == text[np.uint64(low + same)]:
                        same += 1
                    if same == size and pool[known + size] == 0:
                        break
                slot = (slot + 1) & mask
            if slots[slot, PLACE] == 0:
                slots[slot, PLACE], slots[slot, CODE], slots[slot, HASH_OF_TEXT] = (
                    pool_used,
                    n_known,
                    codes[cell],
                )
                for at in range(size):
                    pool[np.uint64(pool_used + at)] = text[np.uint64(low + at)]
                pool_used += size + 1
                n_known += 1
            codes[cell] = slots[slot, CODE]
    return n_known, pool_used


@leaf
def join_texts(pool: np.ndarray, begin: np.ndarray, joined: np.ndarray) -> None:
    """Copy the texts that start at `begin` one after another, each with its closing NUL."""
    used = 0
    for text in range(len(begin)):
        prefetch(pool, np.uint64(begin[min(text + TEXTS_AHEAD, len(begin) - 1)]))
        at = begin[text]
        while pool[np.uint64(at)] != 0:
            joined[np.uint64(used)] = pool[np.uint64(at)]
            at += 1
            used += 1
        joined[np.uint64(used)] = 0
        used += 1


@leaf
def move_slots(old: np.ndarray, new: np.ndarray) -> None:
    """Fill a larger hash table. Both are passed through almost in order, and no text is read."""
    mask = len(new) - 1
    for entry in range(len(old)):
        if old[entry, PLACE] != 0:
            slot = old[entry, HASH_OF_TEXT] & mask
            while new[slot, PLACE] != 0:
                slot = (slot + 1) & mask
            for column in range(3):
                new[slot, column] = old[entry, column]
