"""Real networks and reference answers, from the folder that CIRCUIT_NB_DATA names."""

import functools
import json
import os
from pathlib import Path

import pytest

import circuit_nb as cn

REFERENCE_NETWORKS = ["wiki-vote", "wiki-vote reversed", "ca-hepph", "nethept", "com-dblp"]


def data_file(relative):
    folder = os.environ.get("CIRCUIT_NB_DATA")
    if not folder or not (Path(folder) / relative).exists():
        pytest.skip(f"needs {relative} in the folder that CIRCUIT_NB_DATA names")
    return Path(folder) / relative


def reference(name):
    return json.loads(data_file("reference.json").read_text())[name]


@functools.cache
def real_network(name):
    data_file("reference.json")
    return cn.load(name.removesuffix(" reversed"), reverse=name.endswith(" reversed"))
