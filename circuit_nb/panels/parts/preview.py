"""A table's first rows with each column's role, which the user can correct, and some ties as sentences."""

from collections.abc import Callable, Iterator
from itertools import chain, islice
from typing import Any

import ipywidgets as ipw
import numpy as np

from ...errors import InputError
from ...network import Network
from ...readers.labels import match_key
from ...readers.preview import Preview
from .advice import CONTROLS
from .basics import box, make, paragraphs, set_class, show_if, static, words
from .form import Form, field

MOST_COLUMNS = 30
MOST_SENTENCES = 4
_LONGEST_CELL = 60
_UNUSED = "Not used"
_ROLES = {
    "ties": {"source": "Source", "target": "Target", "weight": "Weight"},
    "nominations": {"source": "Person", "target": "Named"},
    "memberships": {"source": "Person", "target": "Group", "weight": "Weight"},
    "matrix": {"source": "Row labels", "target": "Ties to it"},
}

Choose = Callable[[Callable[[], dict[str, Any]]], None]


class TablePreview:
    """`choose` is given a function that returns the settings which the user's correction amounts to."""

    def __init__(self, form: Form, choose: Choose) -> None:
        self._form, self._choose = form, choose
        self._seen, self._showing = Preview(), False
        self._roles: dict[int, str] = {}  # as on screen, which a half-made choice puts ahead of the load
        self._shown: list[int] = []
        self._columns = box("cn-columns")
        self._caption, self._sentences = words("cn-hint"), words("cn-sentences")
        label, layouts = CONTROLS["layout"]
        self._layout = make(ipw.Dropdown, "cn-field", "cn-layout", description=label, options=list(layouts))
        self._layout.observe(lambda change: self._layout_chosen(layouts[change.new]), "value")
        form.follow(["table_layout"], self._show_layout)
        self._table = make(
            ipw.Box, "cn-group", "cn-hidden", children=[self._layout, self._columns, self._caption]
        )
        style = make(ipw.HTML, "cn-hidden", value=f"<style>{static('preview.css')}</style>")
        self.widget = box("cn-preview", style, self._table, self._sentences)

    def show(self, seen: Preview, net: Network | None) -> None:
        """`net` is None if the table was refused."""
        self._seen, self._roles = seen, dict(seen.roles)
        show_if(self._table, bool(seen.rows))
        by_use = sorted(
            range(len(seen.names)), key=lambda at: (seen.roles.get(at) != "source", at not in seen.roles)
        )
        self._shown = sorted(by_use[:MOST_COLUMNS])
        self._show_columns()
        hidden = len(seen.names) - len(self._shown)
        read_as = [
            text.lower() for text, layout in CONTROLS["layout"][1].items() if layout and layout == seen.layout
        ]
        self._caption.value = paragraphs(
            "The first rows"
            + f", without {hidden:,} more columns" * (hidden > 0)
            + "".join(f", read as: {text}" for text in read_as)
            + "."
            + " Choose another role above a column to correct it." * self._has_choices()
        )
        self._sentences.value = "" if net is None else paragraphs(*sentences(net, seen))

    def _has_choices(self) -> bool:
        return self._seen.layout != "matrix" and not self._seen.is_block

    def _role_names(self) -> dict[str, str]:
        return _ROLES[self._seen.layout or "ties"]

    def _show_layout(self) -> None:
        self._showing = True
        chosen = self._form.store["table_layout"]
        self._layout.value = next((t for t, each in CONTROLS["layout"][1].items() if each == chosen), None)
        self._showing = False

    def _show_columns(self) -> None:
        # The widgets are kept from load to load, and with them the keyboard's focus.
        while len(self._columns.children) < len(self._shown):
            self._columns.children = [*self._columns.children, self._new_column(len(self._columns.children))]
        self._showing = True
        for place, column in enumerate(self._columns.children):
            show_if(column, place < len(self._shown))
            if place < len(self._shown):
                self._fill(column, self._shown[place])
        self._showing = False

    def _new_column(self, place: int) -> ipw.Box:
        role = field(ipw.Dropdown, "")
        role.observe(lambda change: self._role_chosen(self._shown[place], change.new), "value")
        return box("cn-column", role, make(ipw.HTML))

    def _fill(self, column: ipw.Box, at: int) -> None:
        role, cells = column.children
        names = self._role_names() | (
            {"direction": "Direction"} if self._roles.get(at) == "direction" else {}
        )
        role.description = self._seen.names[at][:_LONGEST_CELL] or f"column {at}"
        if role.options != (options := (*names.values(), _UNUSED)):
            role.options = options
        role.value, role.disabled = names.get(self._roles.get(at, ""), _UNUSED), not self._has_choices()
        cells.value = paragraphs(
            *("".join(row[at : at + 1])[:_LONGEST_CELL] or " " for row in self._seen.rows)
        )
        set_class(column, "cn-used", at in self._roles)

    def _layout_chosen(self, layout: str | None) -> None:
        if not self._showing:  # the columns chosen for one layout mean nothing in another
            weight, project = self._form.store["weight"], self._form.store["project"]
            changes = {"table_layout": layout, "columns": None, "weight": weight is not False}
            self._choose(lambda: changes | {"project": project and layout in (None, "memberships")})

    def _role_chosen(self, at: int, text: str) -> None:
        if not self._showing:
            role = next((role for role, name in self._role_names().items() if name == text), None)
            self._choose(lambda: self._settings_for(at, role))

    def _settings_for(self, at: int, role: str | None) -> dict[str, Any]:
        roles, layout, names = self._roles, self._seen.layout, self._role_names()
        former = roles.pop(at, None)
        if role is not None:
            rivals = [other for other in roles if roles[other] == role]
            for other in (
                []
                if layout in ("nominations", "memberships") and role == "target" and former != "source"
                else rivals[:1]
            ):
                del roles[other]
                if {former, role} == {"source", "target"}:  # the two ends change places
                    roles[other] = str(former)
            roles[at] = role
        self._show_columns()
        ends = [[column for column in sorted(roles) if roles[column] == end] for end in ("source", "target")]
        for end, columns in zip(("source", "target"), ends, strict=True):
            if not columns:
                raise InputError(f"Now choose “{names[end]}” above a column.")
        settings: dict[str, Any] = {"columns": tuple(map(self._key, chain(*ends)))}
        if layout in ("nominations", "memberships"):
            settings["table_layout"] = layout
        weights = [at] if role == "weight" else [column for column in roles if roles[column] == "weight"]
        if (
            weights != [column for column, each in self._seen.roles.items() if each == "weight"]
            or role == "weight"
        ):
            settings["weight"] = self._key(weights[0]) if weights else False
        return settings

    def _key(self, at: int) -> str | int:
        name = self._seen.names[at]
        return name if name and self._seen.names.count(name) == 1 else at


def sentences(net: Network, seen: Preview) -> list[str]:
    """A few arcs in words: those of the rows on screen if they can be told, and else the first."""
    arcs = net._outgoing
    chosen: dict[tuple[int, int], tuple[int, int]] = {}
    owners = np.flatnonzero(arcs.degree())[: 2 * MOST_SENTENCES]
    first = ((int(u), int(v)) for u in owners for v in arcs.neighbour[arcs.start[u] : arcs.start[u + 1]][:2])
    for u, v in chain(_arcs_on_screen(net, seen), first):
        chosen.setdefault((u, v) if net.directed else (min(u, v), max(u, v)), (u, v))
    form = "{} influences {}" if net.directed else "{} and {} influence each other"
    names = ([str(net._labels[end])[:_LONGEST_CELL] for end in arc] for arc in chosen.values())
    return [form.format(*pair) for pair in islice(names, MOST_SENTENCES)]


def _arcs_on_screen(net: Network, seen: Preview) -> Iterator[tuple[int, int]]:
    arcs, columns = net._outgoing, sorted(seen.roles, key=lambda at: seen.roles[at] != "source")
    people = [at for at in columns if seen.roles[at] in ("source", "target")]
    for row in [] if seen.is_block else seen.rows:
        cells = ["".join(row[at : at + 1]) for at in people[:MOST_COLUMNS]]
        found = [next((key for key in (cell, match_key(cell)) if key in net._labels), None) for cell in cells]
        nodes = [None if label is None else net._labels.get_loc(label) for label in found]
        for other in nodes[1:]:
            for u, v in [] if other is None or nodes[0] is None else [(nodes[0], other), (other, nodes[0])]:
                if v in arcs.neighbour[arcs.start[u] : arcs.start[u + 1]]:
                    yield u, v
                    break
