"""Choosing nodes by name."""

from collections.abc import Callable, Hashable
from functools import cached_property
from typing import Any

import pandas as pd
import traitlets

from ...errors import InputError
from ...network import Network
from ...network.lookup import index_of
from .basics import ScriptedWidget, module

MOST_SUGGESTIONS = 12


class NodePicker(ScriptedWidget):
    """A search field, and a removable chip for each chosen node. The names stay in the kernel."""

    _esm = module("picker.js")
    label = traitlets.Unicode().tag(sync=True)
    chips = traitlets.List(traitlets.Unicode()).tag(sync=True)
    suggestions = traitlets.List(traitlets.Unicode()).tag(sync=True)

    def __init__(self, *, edit: Callable[[Callable[[], object]], None], **traits: Any) -> None:
        """`edit` is called with a function that returns the new list of nodes, or raises."""
        super().__init__(**traits)
        self._edit = edit
        self._names: Names | None = None
        self._nodes: list[Hashable] = []
        self.on_msg(lambda _, request, __: self._answer(request))

    def show(self, net: Network, nodes: list[Hashable]) -> None:
        if self._names is None or self._names.net is not net:
            self._names, self.suggestions = Names(net), []
        self._nodes = nodes
        self.chips = [str(node) for node in nodes]

    def _answer(self, request: dict[str, str]) -> None:
        names, text = self._names, str(request.get("text"))
        if names is None:
            return
        match request.get("action"):
            case "search":
                self.suggestions = [str(node) for node in names.matching(text)[:MOST_SUGGESTIONS]]
            case "add":
                self._edit(lambda: list(dict.fromkeys([*self._nodes, names.resolve(text)])))
            case "remove":
                self._edit(lambda: [node for node in self._nodes if str(node) != text])
            case "clear":
                self._edit(list)


class Names:
    """A network's nodes, found by what a person types."""

    def __init__(self, net: Network) -> None:
        self.net = net

    @cached_property
    def _folded(self) -> pd.Series:
        return pd.Series([str(node).casefold() for node in self.net.nodes], dtype=object)

    def matching(self, text: str) -> list[Hashable]:
        """The nodes whose names contain `text` in any case, shortest first, so a whole match leads."""
        found = self._folded[self._folded.str.contains(text.strip().casefold(), regex=False)]
        return [self.net.nodes[index] for index in found.str.len().sort_values(kind="stable").index]

    def resolve(self, text: str) -> Hashable:
        matches = self.matching(text)
        exact = [node for node in matches if str(node) == text]
        whole = [node for node in matches if str(node).strip().casefold() == text.strip().casefold()]
        # Part of a number is another number, never an abbreviation.
        partial = [] if text.strip().isdecimal() else matches
        candidates = exact[:1] or whole or partial
        if len(candidates) > 1:
            examples = ", ".join(str(node) for node in candidates[:4])
            raise InputError(
                f"{len(candidates):,} names contain {text!r}, such as {examples}. Type more of it."
            )
        return candidates[0] if candidates else self.net.nodes[index_of(self.net, text, "the search")]
