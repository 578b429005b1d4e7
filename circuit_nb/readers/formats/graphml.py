"""GraphML. networkx's reader refuses mixed directions, ignores defaults and gives no line numbers."""

import re
from typing import NamedTuple

from ...errors import InputError
from ..options import Found, Options
from ..records import Records
from .xml import Element, typed, walk


class Key(NamedTuple):
    name: str
    kind: str | None


class _Reader:
    def __init__(self) -> None:
        self.records = Records()
        self.keys: dict[tuple[str, str], Key] = {}  # by what they are for, and id
        self.node_defaults: dict[str, object] = {}
        self.edge_defaults: list[str | None] = []  # of each graph at the top

    def key(self, element: Element) -> None:
        given = element.attributes
        key = Key(given.get("attr.name", given.get("id", "")), given.get("attr.type"))
        for domain, defaults in (("node", self.node_defaults), ("edge", self.records.defaults)):
            if given.get("for", "all") in (domain, "all"):
                self.keys[domain, given.get("id", "")] = key
                for default in element.find("default"):
                    if default.text:
                        defaults[key.name] = typed(default.text, key.kind)

    def _data(self, element: Element) -> dict[str, object]:
        values: dict[str, object] = {}
        for data in element.children:
            if data.tag == "data" and data.children:  # yEd's drawing, which holds the visible label
                if label := next((label.text for label in data.find("nodelabel") if label.text), None):
                    values.setdefault("label", label)
            elif data.tag == "data":
                name = data.attributes.get("key", "")
                key = self.keys.get((element.tag, name), Key(name, None))
                values[key.name] = typed(data.text, key.kind)
        return values

    def node(self, element: Element) -> None:
        attributes = self.node_defaults | self._data(element)
        self.records.add_node(element.attributes.get("id"), attributes, f"Line {element.line}")

    def edge(self, element: Element) -> None:
        given = element.attributes
        mutual = element.inherited("edgedefault") == "undirected"
        if "directed" in given:
            mutual = given["directed"].strip().lower() in ("false", "0")
        values = {name: given[name] for name in ("weight",) if name in given} | self._data(element)
        self.records.add_tie(given.get("source"), given.get("target"), values, element.line, mutual)

    def graph(self, element: Element) -> None:
        if element.parent is not None and element.parent.tag == "graphml":
            self.edge_defaults.append(element.inherited("edgedefault"))
            if len(self.edge_defaults) > 1:
                raise InputError(
                    f"Line {element.line} starts a second graph. Save each in a file of its own."
                )

    def hyperedge(self, element: Element) -> None:
        raise InputError(f"Line {element.line} has a hyperedge, and a tie joins just two nodes. Split it up.")


def read_graphml(text: bytes, options: Options) -> Found:
    reader = _Reader()
    walk(
        text, "graphml", {tag: getattr(reader, tag) for tag in ("key", "node", "edge", "graph", "hyperedge")}
    )
    records = reader.records
    default = next(iter(reader.edge_defaults), None)
    says_direction = default is not None or any(records.mutual)
    directed = (bool(records.mutual) or default != "undirected") if says_direction else None
    # igraph and yEd make up the ids n0, n1 …, and Gephi numbers its nodes; other ids are the names.
    name_keys: tuple[str, ...] = ()
    if all(re.fullmatch(r"n\d+(::n\d+)*", str(node)) for node in records.nodes):
        name_keys = ("name", "label")
    elif all(re.fullmatch(r"\d+(\.0)?", str(node)) for node in records.nodes):
        name_keys = ("label",)
    return records.found(options, directed, name_keys=name_keys)
