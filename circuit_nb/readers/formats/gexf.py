"""GEXF of any version. networkx's reader refuses old namespaces and mixed directions."""

from ...errors import InputError
from ..options import Found, Options, shown
from ..records import Records
from .graphml import Key
from .xml import Element, typed, walk


class _Reader:
    def __init__(self) -> None:
        self.records = Records()
        self.keys: dict[tuple[str, str], Key] = {}  # by class and id
        self.node_defaults: dict[str, object] = {}
        self.default_type: str | None = None
        self.has_untyped_edges = False
        self.changes_over_time = False

    def attribute(self, element: Element) -> None:
        given, domain = element.attributes, element.inherited("class") or "node"
        key = self.keys[domain, given.get("id", "")] = Key(
            given.get("title", given.get("id", "")), given.get("type")
        )
        for default in element.find("default"):
            defaults = self.node_defaults if domain == "node" else self.records.defaults
            defaults[key.name] = typed(default.text, key.kind)

    def _values(self, element: Element) -> dict[str, object]:
        values: dict[str, object] = {}
        for value in element.find("attvalue"):
            name = value.attributes.get("for", value.attributes.get("id", ""))
            key = self.keys.get((element.tag, name), Key(name, None))
            self.changes_over_time |= key.name in values
            values[key.name] = typed(value.attributes.get("value", ""), key.kind)
        return values

    def node(self, element: Element) -> None:
        attributes = self.node_defaults | self._values(element)
        if "label" in element.attributes:
            attributes["label"] = element.attributes["label"]
        for position in element.find("position"):
            for axis in position.attributes.keys() & {"x", "y"}:
                attributes.setdefault(axis, typed(position.attributes[axis], "float"))
        self.records.add_node(element.attributes.get("id"), attributes, f"Line {element.line}")

    def edge(self, element: Element) -> None:
        given, values = element.attributes, self._values(element)
        kind = given.get("type", "").strip().lower() or element.inherited("defaultedgetype")
        if kind not in ("directed", "undirected", "mutual", None):
            raise InputError(
                f"Line {element.line} has the edge type {shown(kind)}. Make it directed or undirected."
            )
        self.has_untyped_edges |= kind is None
        for name in [name for name in values if name.lower() == "weight"]:
            values["weight"] = values.pop(name)
        if "weight" in given:
            values.setdefault("weight", typed(given["weight"], "float") if given["weight"] else "")
        self.records.add_tie(
            given.get("source"), given.get("target"), values, element.line, kind != "directed"
        )

    def graph(self, element: Element) -> None:
        self.default_type = element.inherited("defaultedgetype")


def read_gexf(text: bytes, options: Options) -> Found:
    reader = _Reader()
    walk(text, "gexf", {tag: getattr(reader, tag) for tag in ("attribute", "node", "edge", "graph")})
    records = reader.records
    if "weight" in records.values:
        records.defaults.setdefault("weight", 1.0)  # Gephi leaves out the weights that are 1
    if reader.has_untyped_edges and options.directed is None:
        options.notes.doubt(
            "The file does not say whether its ties are directed, and GEXF then means undirected. "
            "Pass directed=True if they are, or directed=False to confirm."
        )
    if reader.changes_over_time:
        options.notes.doubt("Some attributes change over time, and the last value of each was used.")
    return records.found(
        options, bool(records.mutual) or reader.default_type == "directed", name_keys=("label",)
    )
