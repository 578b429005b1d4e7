"""The catalogue's field studies, each in a layout of its own, translated into node-link JSON."""

import io
import json
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import pandas as pd


def _node_link(nodes: Mapping[Any, Mapping[str, Any]], links: Iterable[Mapping[str, Any]]) -> bytes:
    listed = [{"id": node, **attributes} for node, attributes in nodes.items()]
    return json.dumps({"directed": True, "nodes": listed, "links": list(links)}).encode()


def _from_named_to_namer(nominations: Iterable[tuple[Hashable, Hashable]]) -> list[dict[str, Hashable]]:
    """People name those who influence them. A pair counts once, however many questions it answers."""
    return [{"source": named, "target": namer} for namer, named in dict.fromkeys(nominations)]


def high_school(friendships: bytes, metadata: bytes) -> bytes:
    nominations = [(int(namer), int(named)) for namer, named in map(bytes.split, friendships.splitlines())]
    pupils = {pupil for pair in nominations for pupil in pair}
    nodes = {
        int(pupil): {"class": school_class, "gender": gender}
        for pupil, school_class, gender in map(str.split, metadata.decode().splitlines())
        if int(pupil) in pupils
    }
    return _node_link(nodes, _from_named_to_namer(nominations))


def congress(document: bytes) -> bytes:
    (study,) = json.loads(document)
    names = study["usernameList"]
    links = (
        {"source": name, "target": names[target], "probability": probability}
        for name, targets, probabilities in zip(names, study["outList"], study["outWeight"], strict=True)
        for target, probability in zip(targets, probabilities, strict=True)
    )
    return _node_link({name: {} for name in names}, links)


def adoption(workspace: bytes) -> bytes:
    """A table of netdiffuseR. Ids are unique only within a community, so a node is "community-id"."""
    import rdata

    (table,) = rdata.read_rda(io.BytesIO(workspace), default_encoding="latin1").values()
    communities = table["village" if "village" in table else "city"].astype(int).tolist()
    people = [
        f"{community}-{int(person)}" for community, person in zip(communities, table["id"], strict=True)
    ]
    never = table["toa"].max()
    nodes = {
        person: {"community": community} | ({} if period == never else {"adopted": int(period)})
        for person, community, period in zip(people, communities, table["toa"], strict=True)
    }
    nominations = (
        (person, f"{community}-{int(named)}")
        for _, answers in table.filter(regex="^net").items()
        for person, community, named in zip(people, communities, answers, strict=True)
        if not pd.isna(named)
    )
    return _node_link(nodes, _from_named_to_namer(pair for pair in nominations if pair[1] in nodes))
