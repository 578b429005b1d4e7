"""What the paper's notebooks share: its networks, and a table of verdicts on its claims."""

import pandas as pd

import circuit_nb as cn

LARGE_NETWORKS = {"com-dblp": "com-dblp (stand-in for DBLP)", "amazon0302": "Amazon"}


def paper_networks(*, large=False):
    """The networks by title. Of the large ones, any that cannot be had is left out, with the reason."""
    networks = {
        "Wiki-Vote": cn.load("wiki-vote"),
        "Wiki-Vote reversed": cn.load("wiki-vote", reverse=True),
        "ca-HepPh": cn.load("ca-hepph"),
    }
    for name, title in LARGE_NETWORKS.items() if large else ():
        try:
            networks[title] = cn.load(name)
        except cn.CircuitError as error:
            print(f"{title} is left out. {error}")
    return networks


class Claims:
    """A table with a row for each claim and method, and a verdict for each network."""

    def __init__(self):
        self._rows = []

    def add(self, claim, measured, holds, form="{:.3f}"):
        """Record what was `measured`, and the test `holds` that it must pass.

        `measured` is a number, a Series by network, or a DataFrame by network and method.
        `holds` turns a Series of numbers into one of truth values. `form` formats a number.
        """
        if isinstance(measured, pd.DataFrame):
            for method, column in measured.items():
                self._rows.append({"Claim": claim, "Method": f"`{method}`"} | _verdicts(column, holds, form))
                claim = ""
        else:
            self._rows.append({"Claim": claim} | _verdicts(measured, holds, form))

    def __repr__(self):
        return f"<Claims: {len(self._rows)} rows>"

    def _repr_markdown_(self):
        table = pd.DataFrame(self._rows).fillna("")
        table = table[sorted(table, key=lambda column: column not in ("Claim", "Method"))]
        lines = [table.columns, [":--"] * table.shape[1], *table.to_numpy()]
        return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _verdicts(measured, holds, form):
    if not isinstance(measured, pd.Series):
        measured = pd.Series({"Verdict": measured})
    passed = holds(measured)
    return {
        column: f"{'holds' if passed[column] else '**fails**'}: {form.format(number)}"
        for column, number in measured.dropna().items()
    }
