"""A random network in any layout reads back equal, or a message names the option that makes it so."""

import random

import pytest

from circuit_nb.readers.advice import advised

from .layout_writers import WRITERS, as_frame, as_sheet, as_text, network, people
from .support import arcs, attempt

CARRIERS = {
    "csv": (as_text, 25),
    "tsv": (lambda table: as_text(table, "\t"), 10),
    "frame": (as_frame, 15),
    "sheet": (as_sheet, 4),
}


def is_equal(net, table):
    return net is not None and set(net.nodes) == table.nodes and arcs(net) == table.arcs


def outcome(table, source):
    net, messages = attempt(source, **table.options)
    if is_equal(net, table):
        return "equal"
    ways = [way for message in messages for way in advised(message)]
    settled = any(is_equal(attempt(source, **table.options | way)[0], table) for way in ways)
    return "settled" if settled else f"misread, saying {messages}"


@pytest.mark.parametrize("carrier", CARRIERS)
@pytest.mark.parametrize("write", WRITERS, ids=lambda write: write.__name__)
def test_a_table_reads_back_equal_or_says_how(write, carrier):
    carry, n_tables = CARRIERS[carrier]
    n_equal = 0
    for seed in range(n_tables):
        table = write(random.Random(f"{write.__name__} {carrier} {seed}"))
        result = outcome(table, carry(table))
        assert result in ("equal", "settled"), as_text(table)
        n_equal += result == "equal"
    assert n_equal >= 0.75 * n_tables


@pytest.mark.parametrize("header", ["", "source,target,weight\n"])
def test_a_plain_edge_list_reads_back_without_a_word(header):
    for seed in range(100):
        rng = random.Random(seed)
        pairs = network(rng, people(rng))
        ties = {pair: rng.randint(1, rng.choice([1, 5, 30])) for pair in rng.choice([pairs, sorted(pairs)])}
        text = header + "".join(f"{u},{v},{weight}\n" for (u, v), weight in ties.items())
        net, messages = attempt(text)
        assert (arcs(net), messages) == (ties, []), text
