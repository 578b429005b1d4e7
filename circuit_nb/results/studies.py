"""Results of the experiments."""

import html
import math
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from .base import Z_95, NetworkInfo, Result, label_column, runs_of, some_of
from .seeds import curve_frame

DONE, FAILED, TIMED_OUT, REFUSED, LEFT_OUT = "done", "failed", "timed out", "refused", "left out"


@dataclass(frozen=True, eq=False, kw_only=True)
class Entry:
    """One method on one network. Unless its `status` is "done" it has no seeds, and `note` says why."""

    network: str
    method: str
    status: str = DONE
    note: str = ""
    options: dict[str, Any] = field(default_factory=dict)
    seeds: list[Hashable] = field(default_factory=list, repr=False)
    gains: np.ndarray = field(default_factory=lambda: np.empty(0), repr=False)
    curve: np.ndarray = field(default_factory=lambda: np.empty(0), repr=False)
    curve_stderr: np.ndarray = field(default_factory=lambda: np.empty(0), repr=False)
    seconds: float = math.nan
    evaluated: int | None = None

    @property
    def spread(self) -> float:
        return float(self.curve[-1]) if self.seeds else 0.0 if self.status == DONE else math.nan

    @property
    def stderr(self) -> float:
        return float(self.curve_stderr[-1]) if self.seeds else math.nan


def _share(part: float | None, whole: float | None) -> float:
    return part / whole if part is not None and whole else math.nan


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class _Tabular(Result):
    """A result that shows itself as a headline, a table and notes."""

    def _display(self) -> tuple[str, pd.DataFrame, list[str]]:
        raise NotImplementedError

    def __repr__(self) -> str:
        headline, table, notes = self._display()
        rows = [table.to_string(index=False, float_format=_short, na_rep="")] if len(table) else []
        return "\n".join([headline, *rows, *notes])

    def _repr_html_(self) -> str:
        headline, table, notes = self._display()
        before, *after = (f"<p>{html.escape(line)}</p>" for line in (headline, *notes))
        content = (
            before + table.to_html(index=False, float_format=_short, na_rep="", border=0) + "".join(after)
        )
        return f'<div class="tex2jax_ignore mathjax_ignore">{content}</div>'


def _short(number: float) -> str:
    return (
        f"{number:,.0f}"
        if abs(number) >= 1e4
        else f"{number:,.1f}"
        if abs(number) >= 100
        else f"{number:.4g}"
    )


def _notes(entries: list[Entry], several_networks: bool = False) -> list[str]:
    return [
        f"{entry.method}{f' on {entry.network}' * several_networks}: "
        f"{f'{entry.status}. ' * (entry.status != DONE)}{entry.note}"
        for entry in entries
        if entry.note
    ]


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Comparison(_Tabular):
    """An entry for each network and method, all scored in the same simulated worlds."""

    networks: list[NetworkInfo]
    entries: list[Entry]

    def to_frame(self) -> pd.DataFrame:
        """A row for each network, method and k, with the k-th seed and the spread of the first k."""
        frames = [
            curve_frame(entry.seeds, entry.curve, entry.curve_stderr).assign(
                network=entry.network, method=entry.method
            )
            for entry in self.entries
            if entry.seeds
        ]
        columns = ["network", "method", "k", "seed", "spread", "stderr", "low", "high"]
        return pd.concat(frames, ignore_index=True)[columns] if frames else pd.DataFrame(columns=columns)

    def summary(self) -> pd.DataFrame:
        """A row for each network and method. When CELF ran, it has the paper's three ratios too.

        `effectiveness` is spread over CELF's, `speedup` is CELF's time over the method's, and
        `search_ratio` is the nodes evaluated over CELF's.
        """
        celf = {
            entry.network: entry for entry in self.entries if entry.method == "celf" and entry.status == DONE
        }
        columns = ["network", "method", "status", "spread", "stderr", "seconds", "evaluated"]
        rows = [[getattr(entry, column) for column in columns] for entry in self.entries]
        frame = pd.DataFrame(rows, columns=columns).astype({"evaluated": "Int64"})
        if celf:
            pairs = [
                (entry, celf.get(entry.network) or Entry(network="", method="", status=LEFT_OUT))
                for entry in self.entries
            ]
            frame["effectiveness"] = [_share(entry.spread, base.spread) for entry, base in pairs]
            frame["speedup"] = [_share(base.seconds, entry.seconds) for entry, base in pairs]
            frame["search_ratio"] = [_share(entry.evaluated, base.evaluated) for entry, base in pairs]
        return frame.assign(note=[entry.note for entry in self.entries])

    def _display(self) -> tuple[str, pd.DataFrame, list[str]]:
        several = len(self.networks) > 1
        table = (
            self.summary()
            .query("status == @DONE")
            .drop(columns=["status", "note", *["network"] * (not several)])
        )
        table["evaluated"] = table["evaluated"].astype("string").fillna("")
        names = some_of([network.name for network in self.networks])
        k = max((len(entry.seeds) for entry in self.entries), default=0)
        return (
            f"Comparison on {names}, k = {k}, {runs_of(self.parameters)}",
            table,
            _notes(self.entries, several),
        )


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class LambdaSweep(_Tabular):
    """Circuit at each λ (`entries`, with λ in their options), beside the `baselines`."""

    network: NetworkInfo
    entries: list[Entry]
    baselines: list[Entry]

    @property
    def best(self) -> float:
        """The λ with the largest spread; of several, the largest, which is the quickest."""
        top = self._top()
        return top.options["lam"] if top else math.nan

    @property
    def indistinguishable(self) -> list[float]:
        """The values of λ, `best` among them, whose spread is within the 95% noise of the best."""
        top = self._top()
        return [
            entry.options["lam"]
            for entry in self._done()
            if top and not top.spread - entry.spread > Z_95 * math.hypot(top.stderr, entry.stderr)
        ]

    @property
    def best_baseline(self) -> Entry | None:
        """The baseline other than CELF with the largest spread."""
        rivals = [entry for entry in self.baselines if entry.status == DONE and entry.method != "celf"]
        return max(rivals, key=lambda entry: entry.spread, default=None)

    @property
    def reference(self) -> Entry | None:
        """What effectiveness is relative to: CELF if it ran, else the best baseline, else the best λ."""
        celf = (entry for entry in self.baselines if entry.status == DONE and entry.method == "celf")
        return next(celf, None) or self.best_baseline or self._top()

    def to_frame(self) -> pd.DataFrame:
        """A row for each λ that finished."""
        whole, near_best = self.reference.spread if self.reference else None, self.indistinguishable
        rows = [
            (
                lam := e.options["lam"],
                e.spread,
                e.stderr,
                _share(e.spread, whole),
                e.seconds,
                e.evaluated,
                lam in near_best,
            )
            for e in self._done()
        ]
        return pd.DataFrame(
            rows, columns=["lam", "spread", "stderr", "effectiveness", "seconds", "evaluated", "near_best"]
        )

    def _done(self) -> list[Entry]:
        return [entry for entry in self.entries if entry.status == DONE]

    def _top(self) -> Entry | None:
        return max(self._done(), key=lambda entry: (entry.spread, entry.options["lam"]), default=None)

    def _display(self) -> tuple[str, pd.DataFrame, list[str]]:
        headline = f"λ sweep on {self.network.name!r}, k = {self.parameters['k']}, {runs_of(self.parameters)}"
        notes = _notes(self.entries + self.baselines)
        if self._done() and self.reference:
            whose = self.reference.method if self.reference in self.baselines else "the best λ"
            near = ", ".join(f"{lam:g}" for lam in self.indistinguishable)
            notes[:0] = [
                f"Best λ: {self.best:g}. Within the noise of it: {near}.",
                f"Effectiveness is relative to {whose}: {_short(self.reference.spread)}.",
            ]
        return headline, self.to_frame(), notes


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class BoundCheck(_Tabular):
    """The nodes of highest out-degree. `spared` is the share of nodes that Algorithm 1 skips."""

    network: NetworkInfo
    nodes: list[Hashable]
    degree: np.ndarray
    importance: np.ndarray
    bound: np.ndarray
    spared: float

    @property
    def tightness(self) -> float:
        """The mean of importance over bound: 1 would be a perfect bound."""
        return float(np.mean(self.importance / self.bound))

    def to_frame(self) -> pd.DataFrame:
        """A row for each node, by falling degree."""
        numbers = {"degree": self.degree.astype(int), "importance": self.importance, "bound": self.bound}
        return pd.DataFrame(
            {"rank": np.arange(1, len(self.nodes) + 1), "node": label_column(self.nodes), **numbers}
        )

    def _display(self) -> tuple[str, pd.DataFrame, list[str]]:
        notes = [
            f"Importance is {self.tightness:.1%} of the bound on average.",
            f"For k = {self.parameters['k']}, the bound spares {self.spared:.1%} of all nodes.",
        ]
        headline = f"Bound for the {len(self.nodes)} nodes of highest degree in {self.network.name!r}"
        return headline + "; the first 10:" * (len(self.nodes) > 10), self.to_frame().head(10), notes


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Explanation(_Tabular):
    """For each seed: its spread `alone`, its `gain` after the earlier seeds, and what is `lost_without` it.

    `reaches_most` lists, for each seed, the (node, probability) pairs that it reaches most by itself.
    """

    network: NetworkInfo
    seeds: list[Hashable]
    alone: np.ndarray
    gain: np.ndarray
    lost_without: np.ndarray
    reaches_most: list[list[tuple[Hashable, float]]]

    def to_frame(self) -> pd.DataFrame:
        """A row for each seed."""
        whom = [", ".join(f"{node} ({chance:.0%})" for node, chance in pairs) for pairs in self.reaches_most]
        numbers = {"alone": self.alone, "gain": self.gain, "lost_without": self.lost_without}
        return pd.DataFrame({"seed": label_column(self.seeds), **numbers, "reaches_most": whom})

    def _display(self) -> tuple[str, pd.DataFrame, list[str]]:
        spread = f"spread {_short(self.gain.sum())}, {runs_of(self.parameters)}"
        headline = f"Why these seeds in {self.network.name!r}: {spread}"
        return headline, self.to_frame(), []
