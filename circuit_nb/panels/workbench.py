"""All the panels in tabs."""

from typing import Any, Self

import traitlets

from .. import checks
from .base import Selecting
from .block import Block
from .bound import Bound
from .compare import Compare, Runtime
from .data import Data
from .explain import Explain
from .explore import Explore
from .panel import Panel
from .parts.basics import ScriptedWidget, make, module, show_if
from .plan import Plan
from .state.settings import Setting, Values
from .tune import TuneLambda

# Each group of tabs by its heading, and that heading where room is short.
_GROUPS = {
    ("Use the tool", "Use"): {
        "data": "Data",
        "explore": "Explore",
        "plan": "Plan",
        "block": "Block",
        "explain": "Why these seeds",
    },
    ("Study the paper", "Study"): {
        "compare": "Compare",
        "tune": "Tune λ",
        "bound": "Bound",
        "runtime": "Runtime",
    },
}
TITLES = {name: title for tabs in _GROUPS.values() for name, title in tabs.items()}


class Tabs(ScriptedWidget):
    """A tab bar that answers the arrow keys, wraps when narrow, and names the network."""

    _esm = module("tabs.js")
    groups = traitlets.List([[*headings, tabs] for headings, tabs in _GROUPS.items()]).tag(sync=True)
    value = traitlets.Enum(list(TITLES), "explore").tag(sync=True)
    network = traitlets.Unicode().tag(sync=True)


class Workbench(Selecting):
    """Every panel, in tabs that share one network and one value for each setting.

    `net` is anything that `cn.load` takes, and Les Misérables if left out. The panels are `data`,
    `explore`, `plan`, `block` and `explain` for using the tool, and `compare`, `tune`, `bound` and `runtime`
    for studying the paper. `tab` names the open one.
    The settings that several panels use can also be given here, and are attributes of the workbench.
    `allow_paths=False` removes the field for a path or URL, for visitors who may not read the host's files.
    """

    seeds = Setting()
    methods = Setting()
    tab = traitlets.Unicode("explore")

    def __init__(self, net: Any = None, *, tab: str = "explore", allow_paths: bool = True, **settings: Any):
        checks.one_of("tab", tab, TITLES)
        super().__init__(net, settings, "cn-workbench")
        with self._store.lock:
            self.data = Data(self._store, allow_paths=allow_paths)
            self.explore = Explore(self._store)
            self.plan = Plan(self._store)
            self.block = Block(self._store)
            self.compare = Compare(self._store)
            self.explain = Explain(self._store)
            self.tune = TuneLambda(self._store)
            self.bound = Bound(self._store)
            self.runtime = Runtime(self._store)
            self.compare._share_with(self.runtime)
            self.runtime._share_with(self.compare)
            self.compare._open_tab = lambda tab: setattr(self, "tab", tab)
            self._tabs = make(Tabs, value=tab, network=self._summary())
            self.children = [self._theme(), self._tabs, *self._panels().values()]
            traitlets.link((self._tabs, "value"), (self, "tab"))
            self._open_tab()

    def wait(self, *, timeout: float | None = None) -> Self:
        """Wait for the open panel and any that are working, at most `timeout` seconds for each.

        An error in their work is raised here.
        """
        for name, panel in self._panels().items():
            if panel.busy or name == self.tab or (name == "data" and panel.error):
                panel.wait(timeout=timeout)
        return self

    def _panels(self) -> dict[str, Panel]:
        return {name: getattr(self, name) for name in TITLES}

    @traitlets.validate("tab")
    def _check_tab(self, proposal: Any) -> str:
        return checks.one_of("tab", proposal.value, TITLES)

    @traitlets.observe("tab")
    def _open_tab(self, _: object = None) -> None:
        with self._store.lock:
            for name, panel in self._panels().items():
                show_if(panel, name == self.tab)
                panel._visible = False
            self._panels()[self.tab]._open()

    def _settings_changed(self, old: Values) -> None:
        self._tabs.network = self._summary()

    def _summary(self) -> str:
        return f"{self.network.name} · {self.network.n_nodes:,} nodes"
