"""`circuit-nb select` and `circuit-nb compare`."""

import sys
from argparse import Namespace
from collections.abc import Hashable
from contextlib import suppress
from typing import Any

import pandas as pd

from .. import checks, experiments, methods
from ..errors import InputError
from ..network import Network
from ..network.lookup import find
from ..readers import load
from ..results import Comparison, Result
from ..results.csv import to_csv
from ..results.entry import DONE, LEFT_OUT
from ..results.files import as_path
from ..runtime.progress import TextBar, watching
from .arguments import LOAD_OPTIONS


def note(message: str) -> None:
    print(message, file=sys.stderr)


def _load(source: str, arguments: Namespace) -> Network:
    options = {name: value for name in LOAD_OPTIONS if (value := getattr(arguments, name)) is not None}
    net = load(source, rng=arguments.rng, **options)
    note(f"{repr(net).strip('<>')}\n{net.report!r}")
    return net


def _nodes(net: Network, words: list[str] | None) -> list[Hashable] | None:
    """Each word as the label that it spells. A word that is no label may be several, between commas."""
    if words is None:
        return None
    labels: list[Hashable] = []
    for word in words:
        for part in [word] if find(net, word) is not None else word.split(","):
            label: Hashable = part
            if find(net, part) is None:
                with suppress(ValueError):
                    label = int(part)
            labels.append(label)
    return labels


def _nodes_or_attribute(net: Network, words: list[str] | None) -> Any:
    nodes = _nodes(net, words)
    if nodes and len(nodes) == 1 and find(net, nodes[0]) is None and nodes[0] in net.attributes.columns:
        return nodes[0]
    return nodes


def _choosing(net: Network, arguments: Namespace) -> dict[str, Any]:
    plain = {name: getattr(arguments, name) for name in ("lam", "model", "rng", "values", "costs", "budget")}
    return plain | {
        name: _nodes_or_attribute(net, getattr(arguments, name)) for name in ("include", "exclude")
    }


def _check_save(arguments: Namespace) -> None:
    """Fail before the work rather than after it."""
    if arguments.save and not (folder := as_path(arguments.save).parent).is_dir():
        raise InputError(f"Cannot save to {arguments.save}: there is no folder {folder}.")


def _put_out(table: pd.DataFrame, result: Result, arguments: Namespace) -> None:
    try:
        if arguments.save:
            result.save(arguments.save)
    finally:
        sys.stdout.write(to_csv(table))
        sys.stdout.flush()


def select(arguments: Namespace) -> int:
    _check_save(arguments)
    method = methods.METHODS[checks.one_of("--method", arguments.method, methods.METHODS)]
    options = method.checked_options(dict(arguments.option))
    net = _load(arguments.source, arguments)
    pick = methods.select(net, arguments.k, method=method.name, **_choosing(net, arguments), **options)
    note(f"{method.label} chose {len(pick.seeds):,} seeds in {pick.seconds:.2g} s.")
    if arguments.explain:
        table = experiments.explain(net, pick, rng=arguments.rng).to_frame()
    else:
        table = pick.to_frame()
        note(f"Its gains measure: {pick.gain_kind}. For the simulated spread, add --explain.")
    _put_out(table, pick, arguments)
    return 0


class _Keeper(TextBar):
    """Keeps the result so far, so that Ctrl-C does not lose the methods that had finished."""

    so_far: Comparison | None = None

    def publish(self, partial: Comparison) -> None:
        self.so_far = partial


def compare(arguments: Namespace) -> int:
    _check_save(arguments)
    options: dict[str, dict[str, Any]] = {}
    for name, value in arguments.option:
        method, dot, own = name.rpartition(".")
        if not dot:
            raise InputError(f"Say whose option {name} is, as in --option celf.runs=1000.")
        options.setdefault(method, {})[own] = value
    nets = [_load(source, arguments) for source in arguments.sources]
    chosen: Any = arguments.methods and [name for word in arguments.methods for name in word.split(",")]
    if arguments.seeds:
        chosen = [*(chosen or ["circuit"]), _nodes(nets[0], arguments.seeds)]

    def report(result: Comparison) -> None:
        for entry in result.entries:
            if entry.status == LEFT_OUT:
                note(f"{entry.method} on {entry.network}: {entry.status}. {entry.note}")
        _put_out(result.to_frame() if arguments.curves else result.summary(), result, arguments)

    keeper, settings = _Keeper(), {"runs": arguments.runs, "time_limit": arguments.time_limit}
    try:
        with watching(keeper):
            result = experiments.compare(
                nets,
                arguments.k,
                methods=chosen,
                options=options,
                **settings,
                **_choosing(nets[0], arguments),
            )
    except KeyboardInterrupt:
        if keeper.so_far is not None:
            report(keeper.so_far)
        raise
    report(result)
    return 0 if any(entry.status == DONE for entry in result.entries) else 1
