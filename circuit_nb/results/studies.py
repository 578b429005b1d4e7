"""Results of the experiments."""

import html
import math
from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from .base import NetworkInfo, Result, label_column, runs_of, some_of
from .entry import DONE, LEFT_OUT, Entry
from .gaps import Gap, best_at_each_k, best_of, best_of_sweep, gap_at, whole_gap
from .seeds import curve_frame

_GAP = ["gap", "gap_low", "gap_high"]
_TIMING = ["seconds", "seconds_min", "seconds_max", "repeats"]
_UNPAIRED = (
    "This was saved without paired differences, so gaps have no intervals, and the test of noise is too "
    "lenient. Run it again to have them."
)


def _table(entries: list[Entry], columns: list[str]) -> pd.DataFrame:
    return pd.DataFrame(
        [[getattr(entry, column) for column in columns] for entry in entries], columns=columns
    )


def _is_celf(entry: Entry) -> bool:
    """Seeds of the user's own count as CELF's if the user labels them so."""
    return (entry.algorithm or entry.method) == "celf"


def _celf(entries: list[Entry]) -> Entry | None:
    """CELF under any label; of several, the one with the most runs."""
    found = [entry for entry in entries if _is_celf(entry) and entry.status == DONE]
    return max(found, key=lambda entry: entry.options.get("runs", 0), default=None)


def _share(part: float | None, whole: float | None) -> float:
    return part / whole if part is not None and whole else math.nan


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Tabular(Result):
    """A result that shows itself as a headline, a table and notes."""

    def _display(self) -> tuple[str, pd.DataFrame, list[str]]:
        raise NotImplementedError

    def __repr__(self) -> str:
        headline, table, notes = self._display()
        rows = [table.to_string(index=False, float_format=short, na_rep="")] if len(table) else []
        return "\n".join([headline, *rows, *notes])

    def _repr_html_(self) -> str:
        headline, table, notes = self._display()
        before, *after = (f"<p>{html.escape(line)}</p>" for line in (headline, *notes))
        content = (
            before + table.to_html(index=False, float_format=short, na_rep="", border=0) + "".join(after)
        )
        return f'<div class="tex2jax_ignore mathjax_ignore">{content}</div>'


def short(number: float) -> str:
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
class Comparison(Tabular):
    """An entry for each network and method, all scored in the same simulated worlds.

    `paired` is false for a file of format version 1, whose gaps have no intervals.
    """

    networks: list[NetworkInfo]
    entries: list[Entry]
    paired: bool = False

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

    def gaps(self) -> pd.DataFrame:
        """A row for each network, method and k, against the `best` method that has k seeds.

        `gap` is the best spread less the method's, and `share` the method's over the best. Each has a
        paired 95% interval, from `_low` to `_high`. `near_best` says that the gap's interval holds 0.
        """
        leaders = {network: best_at_each_k(rivals) for network, rivals in self._rivals().items()}
        rows = [
            (entry.network, entry.method, at + 1, best.method, *gap_at(at, entry, best, self.paired))
            for entry in self.entries
            if entry.seeds
            for at, best in enumerate(leaders[entry.network][: len(entry.seeds)])
        ]
        return pd.DataFrame(rows, columns=["network", "method", "k", "best", *Gap._fields])

    def timings(self) -> pd.DataFrame:
        """A row for each method that finished: the median `seconds` of its `repeats`, and their range."""
        return _table(
            [entry for entry in self.entries if entry.status == DONE], ["network", "method", *_TIMING]
        )

    def _rivals(self) -> dict[str, list[Entry]]:
        rivals: dict[str, list[Entry]] = {}
        for entry in self.entries:
            if entry.seeds:
                rivals.setdefault(entry.network, []).append(entry)
        return rivals

    def summary(self) -> pd.DataFrame:
        """A row for each network and method, with the paired gap of its whole list to the best, as in `gaps`.

        When CELF ran, it has the paper's three ratios too: `effectiveness` is spread over CELF's,
        `speedup` is CELF's time over the method's, and `search_ratio` is the nodes evaluated over CELF's.
        """
        rivals = self._rivals()
        columns = ["network", "method", "status", "spread", "stderr", "seconds", "evaluated"]
        frame = _table(self.entries, columns).astype({"evaluated": "Int64"})
        celf = {network: found for network, entries in rivals.items() if (found := _celf(entries))}
        if celf:
            pairs = [
                (entry, celf.get(entry.network) or Entry(network="", method="", status=LEFT_OUT))
                for entry in self.entries
            ]
            frame["effectiveness"] = [_share(entry.spread, base.spread) for entry, base in pairs]
            frame["speedup"] = [_share(base.seconds, entry.seconds) for entry, base in pairs]
            frame["search_ratio"] = [_share(entry.evaluated, base.evaluated) for entry, base in pairs]
        gaps = [
            whole_gap(entry, best_of(rivals[entry.network]), self.paired) if entry.seeds else Gap()
            for entry in self.entries
        ]
        frame = frame.join(pd.DataFrame(gaps, columns=list(Gap._fields))[[*_GAP, "near_best"]])
        return frame.assign(note=[entry.note for entry in self.entries])

    def _display(self) -> tuple[str, pd.DataFrame, list[str]]:
        several = len(self.networks) > 1
        table = (
            self.summary()
            .query("status == @DONE")
            .drop(columns=["status", "note", "near_best", *["network"] * (not several)])
        )
        table["evaluated"] = table["evaluated"].astype("string").fillna("")
        names = some_of([network.name for network in self.networks])
        k = max((len(entry.seeds) for entry in self.entries), default=0)
        notes = [
            "gap is the best spread less the method's; gap_low to gap_high is its paired 95% interval."
            if self.paired
            else _UNPAIRED
        ] * (len(table) > 1)
        for network, rivals in self._rivals().items():
            if (celf := _celf(rivals)) and celf.method != "celf":
                notes.append(f"The ratios{f' on {network}' * several} are relative to {celf.method}.")
        return (
            f"Comparison on {names}, k = {k}, {runs_of(self.parameters)}",
            table,
            notes + _notes(self.entries, several),
        )


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class LambdaSweep(Tabular):
    """Circuit at each λ (`entries`, with λ in their options), beside the `baselines`.

    `paired` is false for a file of format version 1, whose gaps have no intervals.
    """

    network: NetworkInfo
    entries: list[Entry]
    baselines: list[Entry]
    paired: bool = False

    @property
    def best(self) -> float:
        """The λ with the largest spread; of several, the largest, which is the quickest."""
        top = self._top()
        return top.options["lam"] if top else math.nan

    @property
    def indistinguishable(self) -> list[float]:
        """The values of λ, `best` among them, whose paired gap to the best has 0 in its 95% interval."""
        return [lam for lam, gap in self._gaps().items() if gap.near_best]

    @property
    def best_baseline(self) -> Entry | None:
        """The baseline other than CELF with the largest spread."""
        rivals = [entry for entry in self.baselines if entry.status == DONE and not _is_celf(entry)]
        return max(rivals, key=lambda entry: entry.spread, default=None)

    @property
    def reference(self) -> Entry | None:
        """What effectiveness is relative to: CELF if it ran, else the best baseline, else the best λ."""
        return _celf(self.baselines) or self.best_baseline or self._top()

    def to_frame(self) -> pd.DataFrame:
        """A row for each λ that finished, with its paired gap to the best if the result has those."""
        whole, gaps = self.reference.spread if self.reference else None, self.gaps()
        frame = _table(self._done(), ["spread", "stderr", "seconds", "evaluated"])
        frame.insert(2, "effectiveness", [_share(entry.spread, whole) for entry in self._done()])
        return gaps[["lam"]].join(frame).join(gaps[["near_best", *_GAP * self.paired]])

    def gaps(self) -> pd.DataFrame:
        """A row for each λ that finished, against the best λ. The columns are those of a comparison's."""
        return pd.DataFrame([(lam, *gap) for lam, gap in self._gaps().items()], columns=["lam", *Gap._fields])

    def timings(self) -> pd.DataFrame:
        """A row for each λ that finished: the median `seconds` of its `repeats`, and their range."""
        return self.gaps()[["lam"]].join(_table(self._done(), _TIMING))

    def _gaps(self) -> dict[float, Gap]:
        top = self._top()
        return {entry.options["lam"]: whole_gap(entry, top, self.paired) for entry in self._done() if top}

    def _done(self) -> list[Entry]:
        return [entry for entry in self.entries if entry.status == DONE]

    def _top(self) -> Entry | None:
        return best_of_sweep(self._done()) if self._done() else None

    def _display(self) -> tuple[str, pd.DataFrame, list[str]]:
        headline = f"λ sweep on {self.network.name!r}, k = {self.parameters['k']}, {runs_of(self.parameters)}"
        notes = [_UNPAIRED] * (not self.paired) + _notes(self.entries + self.baselines)
        if self._done() and self.reference:
            whose = self.reference.method if self.reference in self.baselines else "the best λ"
            near = ", ".join(f"{lam:g}" for lam in self.indistinguishable)
            notes[:0] = [
                f"Best λ: {self.best:g}. Not distinguishable from it in these runs: {near}.",
                f"Effectiveness is relative to {whose}: {short(self.reference.spread)}.",
            ]
        return headline, self.to_frame(), notes


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class BoundCheck(Tabular):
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
class Explanation(Tabular):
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
        spread = f"spread {short(self.gain.sum())}, {runs_of(self.parameters)}"
        headline = f"Why these seeds in {self.network.name!r}: {spread}"
        return headline, self.to_frame(), []
