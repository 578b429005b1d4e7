"""Finding a node by what a person types."""

import unicodedata

import networkx as nx
import pytest

import circuit_nb as cn
from circuit_nb.panels.parts.names import Names

PEOPLE = [
    "José Núñez",
    "Søren Weiß",
    "Łukasz",
    "İpek",
    "Σοφία",
    "Пётр",
    "Rene",
    "René",
    "Ann Müller",
    "李娜",
    1234,
]


@pytest.fixture(scope="module")
def names():
    return Names(cn.load(nx.path_graph(PEOPLE)))


@pytest.mark.parametrize(
    ("typed", "meant"),
    [("jose  nunez", "José Núñez"), ("SOREN WEISS", "Søren Weiß"), ("lukasz", "Łukasz"), ("ipek", "İpek"),
     ("ΣΟΦΙΑ", "Σοφία"), ("петр", "Пётр"), ("rene", "Rene"), ("RENÉ", "René"), ("Ánn", "Ann Müller"),
     (unicodedata.normalize("NFD", "René"), "René"), ("娜", "李娜"), (" 1234", 1234)],
)  # fmt: skip
def test_case_and_accents_count_only_where_they_tell_names_apart(names, typed, meant):
    assert names.resolve(typed) == meant
    assert meant in names.suggestions(typed)


@pytest.mark.parametrize(
    ("typed", "meant"), [("mueller", "Ann Müller"), ("Lukazs", "Łukasz"), ("Nunes Jose", "José Núñez")]
)
def test_a_near_name_is_offered_but_not_taken(names, typed, meant):
    assert names.suggestions(typed)[0] == meant
    with pytest.raises(cn.CircuitError, match=f"Did you mean '{meant}'"):
        names.resolve(typed)


@pytest.mark.parametrize("typed", ["Xqzzy", "1235"])
def test_nothing_is_offered_for_an_unlike_name_or_another_number(names, typed):
    assert names.suggestions(typed) == []
