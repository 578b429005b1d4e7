"""The Data panel."""

import os
from collections.abc import Sequence
from typing import Any, ClassVar

import ipywidgets as ipw
import numpy as np
import pandas as pd

from .. import plots
from ..errors import InputError
from ..network import Network
from ..readers import FORMATS, datasets
from ..readers.catalogue import CATALOGUE
from .panel import Panel
from .parts.basics import Fold, box, button, show_if, words
from .parts.display import Outcome
from .parts.form import field, number, plain
from .state.jobs import Job
from .state.settings import Setting, Values, same
from .state.sources import (
    FILE_OPTIONS,
    GENERATOR_DEFAULTS,
    GENERATORS,
    LOAD_OPTIONS,
    Upload,
    is_generator,
    load_recipe,
    loading_script,
)
from .wording import count

_CATALOGUE, _UPLOAD, _PATH, _GENERATOR, _PYTHON = (
    "Catalogue",
    "Upload",
    "Path or URL",
    "Generator",
    "From Python",
)
_UNIFORM = 0.05


class Data(Panel):
    """Choose a network, and see its size, its degrees and what was read.

    `source` is what `cn.load` takes, or a generator such as `{"generator": "small-world", "size": 200,
    "degree": 4, "rng": 0}`. The other settings are the options of `cn.load`. A change loads in the
    background, and `result` is the network. `allow_paths=False` removes the field for a path or URL.
    """

    source = Setting()
    directed = Setting()
    reverse = Setting()
    weight = Setting()
    probabilities = Setting()
    format = Setting()
    member = Setting()
    sheet = Setting()
    columns = Setting()
    header = Setting()
    separator = Setting()
    decimal = Setting()
    encoding = Setting()
    nodes = Setting()

    _name = "data"
    _about = "The network in use, and how it was read. An arc from u to v means that u influences v."
    _figures = ("degrees",)
    _tables: ClassVar = {"nodes": "Nodes, best connected first"}
    _live = True

    def __init__(self, net: Any = None, *, allow_paths: bool = True, **settings: Any) -> None:
        self._allow_paths = allow_paths
        if net is None and "source" in settings:
            net = settings.pop("source")
        super().__init__(net, **settings)

    def _inputs(self) -> Sequence[str]:
        return ["source", *LOAD_OPTIONS]

    def _settings_changed(self, old: Values) -> None:
        if "network" in old and self.result is not self.network:
            self._asked = None
        super()._settings_changed(old)

    def _catch_up(self, *, wanted: bool = False) -> None:
        # The other panels wait for a new source, so it is loaded even while this tab is closed.
        super()._catch_up(wanted=wanted or not same(self._current(), self._store["recipe"]))

    def _compute(self, job: Job) -> Outcome:
        with self._store.lock:
            # A network that was set from Python only needs showing. One already shown is read again.
            unseen = self.result is not self.network and same(job.settings, self._store["recipe"])
            loaded = self.network if unseen else None
        net = load_recipe(job.settings) if loaded is None else loaded
        script = loading_script(job.settings)
        script.lines += ["print(net.report)", "cn.plots.degrees(net)"]
        links = count(net.n_arcs, "arc") if net.directed else count(net.n_arcs // 2, "undirected tie")
        headline = [
            f"{net.name}: {count(net.n_nodes, 'node')} and {links}",
            " ".join(line for line in repr(net.report).splitlines() if line not in job.warnings),
        ]
        return Outcome(
            net, headline, {"degrees": plots.degrees(net)}, {"nodes": _node_table(net)}, str(script)
        )

    def _outcome_shown(self, settings: Values, outcome: Outcome) -> None:
        self._reveal_options_in(" ".join(outcome.notes))
        self._store.adopt(outcome.result, settings)

    def _controls(self) -> Sequence[ipw.Widget]:
        form = self._form
        directions = {"As the source says": None, "Directed": True, "Undirected": False}
        weights = {"Use them, if any": True, "Ignore them": False}
        return [
            self._source_controls(),
            box(
                "cn-group",
                form.choice("directed", "Direction (directed=)", directions),
                form.check("reverse", "Reverse every arc"),
            ),
            form.choice("weight", "Weights", weights),
            self._probability_controls(),
            self._file_controls(),
            self._node_table_controls(),
        ]

    def _source_controls(self) -> ipw.Box:
        pages = {
            _CATALOGUE: self._catalogue_control(),
            _UPLOAD: box("cn-group", self._form.upload("source", "Choose or drop a file")),
            **(
                {_PATH: box("cn-group", self._path_control(), button("Read it again", self.run))}
                if self._allow_paths
                else {}
            ),
            _GENERATOR: self._generator_controls(),
        }
        origin = field(ipw.RadioButtons, "Source", options=list(pages))

        def turn_to(name: str) -> None:
            for title, page in pages.items():
                show_if(page, title == name)

        def show() -> None:
            name = _origin(self._store["source"])
            origin.options = [*pages, *([] if name in pages else [_PYTHON])]
            origin.value = name if name in pages else _PYTHON
            turn_to(origin.value)

        def chosen(change: Any) -> None:
            turn_to(change.new)
            if change.new == _GENERATOR:
                self._form.edit("source", self._generator_on_screen)

        self._form.follow(["source"], show)
        origin.observe(chosen, "value")
        return box("cn-source", origin, *pages.values())

    def _catalogue_control(self) -> ipw.Dropdown:
        options = [
            (f"{row.Index} ({row.nodes:,}{'' if row.available else ', download'})", row.Index)
            for row in datasets().itertuples()
        ]
        return self._form.bind(
            "source",
            field(ipw.Dropdown, "Network (nodes)", options=options),
            shown=lambda source: source if _origin(source) == _CATALOGUE else None,
        )

    def _path_control(self) -> ipw.Text:
        def read(text: str) -> str:
            if not text.strip():
                raise InputError("Type the path or URL of a file, and press Enter.")
            return text.strip().strip('"')  # Windows copies a path with quotes around it

        return self._form.bind(
            "source",
            field(
                ipw.Text, "Path or URL of the file", placeholder="then press Enter", continuous_update=False
            ),
            shown=lambda source: os.fspath(source) if _origin(source) == _PATH else "",
            read=read,
        )

    def _generator_controls(self) -> ipw.Box:
        self._generator = fields = {
            "generator": field(
                ipw.Dropdown, "Kind", options=[(text, name) for name, text in GENERATORS.items()]
            ),
            "size": field(ipw.IntText, "Nodes"),
            "degree": field(ipw.IntText, "Mean degree", step=2),
            "rng": field(ipw.IntText, "Generator's seed"),
        }

        def show() -> None:
            source = self._store["source"]
            for name, value in (source if is_generator(source) else GENERATOR_DEFAULTS).items():
                fields[name].value = value

        self._form.follow(["source"], show)
        for widget in fields.values():
            widget.observe(lambda _: self._form.edit("source", self._generator_on_screen), "value")
        return box(
            "cn-group", fields["generator"], box("cn-pair", fields["size"], fields["degree"]), fields["rng"]
        )

    def _generator_on_screen(self) -> dict[str, Any]:
        return {name: widget.value for name, widget in self._generator.items()}

    def _probability_controls(self) -> ipw.Box:
        def uniform() -> float | None:
            value = self._store["probabilities"]
            return value if isinstance(value, float) else None

        def models() -> dict[str, Any]:
            named = {"Weighted cascade": "weighted-cascade", "As given": "given", "Trivalency": "trivalency"}
            return {
                "Automatic": None,
                **named,
                "The same on every arc": _UNIFORM if uniform() is None else uniform(),
            }

        amount = field(ipw.Text, "Probability of each arc", continuous_update=False)
        self._form.bind("probabilities", amount, shown=lambda _: plain(uniform() or 0), read=number)
        self._form.follow(["probabilities"], lambda: show_if(amount, uniform() is not None))
        return box("cn-group", self._form.choice("probabilities", "Probabilities", models), amount)

    def _file_controls(self) -> Fold:
        form = self._form
        weight = field(ipw.Text, "Weight column (weight=)", placeholder="Automatic", continuous_update=False)
        fold = Fold(
            "File options",
            form.choice("format", "Format (format=)", {"Automatic": None} | {name: name for name in FORMATS}),
            form.text("member", "File in the archive (member=)", "Automatic"),
            form.text("sheet", "Sheet (sheet=)", "Automatic"),
            form.text("columns", "Source, target (columns=)", "Automatic", _two_columns, _joined),
            form.bind(
                "weight",
                weight,
                shown=lambda w: w if isinstance(w, str) else "",
                read=lambda t: t.strip() or True,
            ),
            form.choice(
                "header", "First row (header=)", {"Automatic": None, "A header": True, "A tie": False}
            ),
            form.text("separator", "Separator (separator=)", "Automatic, or: tab"),
            form.choice(
                "decimal", "Decimal mark (decimal=)", {"Automatic": None, "Point": ".", "Comma": ","}
            ),
            form.text("encoding", "Encoding (encoding=)", "Automatic"),
        )
        names = list(FILE_OPTIONS)
        form.follow(["source"], lambda: show_if(fold, _origin(self.source) not in (_CATALOGUE, _GENERATOR)))
        form.follow(names, lambda: fold.count(sum(self._store[name] is not None for name in names)))

        self._file_options = fold
        return fold

    def _show_error(self, message: str) -> None:
        super()._show_error(message)
        self._reveal_options_in(message)

    def _reveal_options_in(self, message: str) -> None:
        """A message that names an option is of use only if the option can be seen."""
        if any(f"{name}=" in message for name in FILE_OPTIONS):
            self._file_options.unfold()

    def _node_table_controls(self) -> Fold:
        remove = button("Remove the table", lambda: self._form.edit("nodes", lambda: None))
        hint = "A row for each node: its name, then columns such as value, cost or λ."
        fold = Fold(
            "Table of nodes", words("cn-hint", hint), self._form.upload("nodes", "Choose a table"), remove
        )

        def show() -> None:
            show_if(remove, self._store["nodes"] is not None)
            fold.count(int(self._store["nodes"] is not None))

        self._form.follow(["nodes"], show)
        return fold


def _origin(source: Any) -> str:
    if isinstance(source, str | os.PathLike):
        return _CATALOGUE if source in CATALOGUE else _PATH
    return _UPLOAD if isinstance(source, Upload) else _GENERATOR if is_generator(source) else _PYTHON


def _two_columns(text: str) -> tuple[str, ...]:
    names = [name.strip() for name in text.split(",")]
    if len(names) != 2:
        raise InputError("Name the source and the target column with a comma between them, like: from, to")
    return tuple(names)


def _joined(columns: Any) -> str:
    return ", ".join(map(str, columns)) if isinstance(columns, list | tuple) else str(columns)


def _node_table(net: Network) -> pd.DataFrame:
    outgoing, incoming = net._outgoing.degree(), net._incoming.degree()
    degrees = {"out-degree": outgoing, "in-degree": incoming} if net.directed else {"degree": outgoing}
    table = pd.concat(
        [pd.DataFrame({"node": net._labels, **degrees}), net.attributes.reset_index(drop=True)], axis=1
    )
    return table.iloc[np.argsort(-outgoing, kind="stable")].reset_index(drop=True)
