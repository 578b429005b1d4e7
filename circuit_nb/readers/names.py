"""What the names of columns and attributes mean."""

import re
import unicodedata
from collections.abc import Hashable, Sequence
from functools import lru_cache

from ..errors import InputError, did_you_mean
from .options import Column, Options, listed

# Sources and their targets. An earlier pair wins, since `start` and `end` may also be times.
_END_NAMES = (
    ("source src", "target tgt trg dst dest destination sink"),
    ("from", "to"),
    ("sender", "receiver recipient"),
    ("origin", "destination dest"),
    ("ego", "alter"),
    ("influencer", "influenced influencee"),
    ("source quelle origen origem fuente fonte sorgente bron", "cible ziel destino objetivo alvo doel"),
    ("von van", "nach naar"),
    ("источник", "цель"),
    ("start", "end"),
)
_NODE_WORDS = {"node", "vertex", "id", "nodeid", "name", "label", "user", "person", "actor", "v", "n"}
_SUFFIXES = (("1", "2"), ("a", "b"), ("u", "v"), ("i", "j"), ("x", "y"), ("0", "1"))
_ROLES = re.compile(
    "(source|target|from|to|sender|receiver|recipient|follow(er|ee|ed|ing)|friend|parent|child|head|tail"
    "|(co)?author|citing|cited|item|employee|manager|mentor|mentee|student|teacher|calle[re]|respondent"
    "|nominee|contact|node|vertex|id|name|user|person|actor|type)s?"
)
_BOOKKEEPING = re.compile(
    r"id|index|idx|key|no|nr|row|edge|unnamed|(date)?time|timestamp|date|year|month|day|ts?|\d+"
)
_PROBABILITY = {"probability", "probabilities", "prob", "proba", "wahrscheinlichkeit", "probabilite"}
_WEIGHT = {"weight", "weights", "gewicht", "poids", "peso", "вес"}
_WEIGHT_IF_ALONE = ("value", "w", "wt", "strength", "count", "frequency", "freq", "rating", "sign")


def words(name: object) -> tuple[str, ...]:
    """`FromNodeId` and ` from_node ID ` both give from, node, id."""
    return _words(str(name)[:200])


@lru_cache(maxsize=2**14)
def _words(name: str) -> tuple[str, ...]:
    text = "".join(c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    return tuple(re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).lower()))


def key(name: object) -> str:
    return "".join(words(name))


def position(names: Sequence[Hashable], wanted: Column) -> int | None:
    """Where a column is: by its exact name, by its name in any case, or as a position."""
    for spelling in (lambda name: name, lambda name: str(name).strip().casefold()):
        for at, name in enumerate(names):
            if spelling(name) == spelling(wanted):
                return at
    return int(wanted) if re.fullmatch(r"[0-9]{1,9}", str(wanted)) and int(wanted) < len(names) else None


def require(names: Sequence[Hashable], wanted: Column, option: str) -> int:
    at = position(names, wanted)
    if at is not None:
        return at
    known = [str(name) for name in names if name != ""]
    if known:
        choices = f"There are: {listed(known)}.{did_you_mean(wanted, known)}"
    else:
        choices = f"The columns have no names; their positions are 0 to {len(names) - 1}." if names else ""
    raise InputError(f"{option}: there is no column or attribute {wanted!r}. {choices}".strip())


def named_ends(names: Sequence[Hashable]) -> tuple[int, int] | None:
    """The columns whose names say source and target."""
    split = [words(name) for name in names]
    exact = ["".join(parts) for parts in split]
    bare = [re.sub(r"^(node|vertex|user|id)+|(node|vertex|user|id|name|label)+$", "", name) for name in exact]
    for sources, targets in _END_NAMES:
        source, target = (
            next((at for keys in (exact, bare) for at, name in enumerate(keys) if name in kind.split()), None)
            for kind in (sources, targets)
        )
        if source is not None and target is not None:
            return source, target
    return None


def paired_ends(names: Sequence[Hashable]) -> tuple[int, int] | None:
    """The columns named as a pair: `Vertex 1` and `Vertex 2`, `gene_a` and `gene_b`, `u` and `v`."""
    split = [words(name) for name in names]
    where = {parts: at for at, parts in reversed(list(enumerate(split)))}
    leading = plain_ends(names)
    for at, parts in enumerate(split):
        for first, second in _SUFFIXES:
            other = where.get((*parts[:-1], second)) if parts[-1:] == (first,) else None
            if other is None:
                continue
            says_node = bool(_NODE_WORDS.intersection(parts[:-1])) or parts in (("u",), ("i",))
            if says_node or (parts[0].isalpha() and {at, other} == set(leading)):
                return at, other
    return None


def plain_ends(names: Sequence[Hashable]) -> tuple[int, int]:
    """The first two columns that are no row number or date."""
    usable = [at for at, name in enumerate(names) if not is_bookkeeping(name) and weight_rank(name) is None]
    return (usable[0], usable[1]) if len(usable) > 1 else (0, 1)


def choose_ends(names: Sequence[Hashable], options: Options) -> tuple[int, int]:
    """The source and target columns of a table with a header."""
    if len(names) < 2:
        raise InputError("A list of ties needs two columns, the source and the target.")
    if options.columns is not None:
        source, target = (require(names, wanted, "columns") for wanted in options.columns)
        if source == target:
            raise InputError(f"columns={options.columns!r} names one column twice.")
        return source, target
    ends = named_ends(names) or paired_ends(names)
    if ends is not None:
        if any(sum(key(name) == key(names[end]) for name in names) > 1 for end in ends):
            options.notes.doubt(f"The header repeats a name. It was read with columns={ends!r}.")
        return ends
    source, target = plain_ends(names)
    choice = f"columns={(names[source], names[target])!r}"
    if key(names[0]) in ("id", "node", "nodeid") and key(names[1]) in ("label", "name"):
        raise InputError(
            f"Its columns are {listed(names)}, which looks like a table of nodes. Load the ties, and give "
            f"this table as nodes=. If these are ties, name their two ends, as in {choice}."
        )
    if any(weight_rank(names[end]) == 0 for end in (source, target)):
        raise InputError(f"Its columns are {listed(names)}: the source or the target is missing.")
    half_named = any(key(name) in ("source", "target") for name in names)
    skipped = [name for at, name in enumerate(names[:target]) if at != source]
    others = [name for name in names[target + 1 :] if name != "" and not str(name).isdigit()]
    sure = (
        not half_named and len(others) < 2 and all(name == "" or "unnamed" in words(name) for name in skipped)
    )
    say = options.notes.add if sure else options.notes.doubt
    say(f"No columns are named source and target, so it was read with {choice}.")
    if "follower" in words(names[source]) and not options.reverse and options.directed is not False:
        options.notes.doubt(
            "Each follower was taken to influence whom they follow; reverse=True may be meant."
        )
    return source, target


def is_bookkeeping(name: object) -> bool:
    return all(_BOOKKEEPING.fullmatch(word) for word in words(name)) and not str(name).isdigit()


def is_role(name: str) -> bool:
    """Whether this is a word for a column of nodes, and an unlikely name for one node."""
    parts = words(name)
    return bool(parts) and bool(_ROLES.fullmatch(parts[-1]))


def is_probability(name: object) -> bool:
    return key(name) == "p" or bool(_PROBABILITY.intersection(words(name)))


def weight_rank(name: object) -> int | None:
    """How plainly a name says weight or probability, 0 being plainest; None if it does not."""
    if key(name) in _PROBABILITY | _WEIGHT:
        return 0
    if is_probability(name) or _WEIGHT.intersection(words(name)):
        return 1
    return 2 + _WEIGHT_IF_ALONE.index(key(name)) if key(name) in _WEIGHT_IF_ALONE else None
