"""The node attributes that a control can offer, from the words on screen to the setting's value."""

from collections.abc import Iterator

import pandas as pd

from ...errors import InputError
from ...network import Network
from ...network.lookup import flagged

_MOST_GROUPS = 100
_MOST_KINDS = 12
_ROWS_TRIED = 200


def _columns(net: Network) -> Iterator[tuple[str, pd.Series]]:
    table = pd.DataFrame() if net._attributes is None else net._attributes
    return ((name, column) for name, column in table.items() if isinstance(name, str))


def _offered(names: list[str]) -> dict[str, str]:
    return {f"Column “{name}”": name for name in names}


def number_columns(net: Network) -> dict[str, str]:
    return _offered([name for name, column in _columns(net) if column.dtype.kind in "iuf"])


def flag_columns(net: Network) -> dict[str, str]:
    def holds_flags(name: str, column: pd.Series) -> bool:
        try:
            flagged(net, column.head(_ROWS_TRIED), name)
        except InputError:
            return False
        return True

    return _offered([name for name, column in _columns(net) if holds_flags(name, column)])


def _kinds(column: pd.Series, most: int) -> list[object]:
    """The column's distinct values, if there are a few that its nodes share; otherwise none."""
    try:
        kinds = column.dropna().unique().tolist()
    except TypeError:  # lists, say
        return []
    return sorted(kinds, key=str) if 1 < len(kinds) <= most and len(kinds) < column.count() else []


def group_columns(net: Network) -> dict[str, str]:
    return _offered([name for name, column in _columns(net) if _kinds(column, _MOST_GROUPS)])


def kinds_of_nodes(net: Network) -> dict[str, pd.Series]:
    """Values by which only the nodes with one word in a column count."""
    return {
        f"Only {name} = {kind}": column.isin([kind]).astype(float)
        for name, column in _columns(net)
        if column.dtype.kind not in "iufM"
        for kind in _kinds(column, _MOST_KINDS)
    }
