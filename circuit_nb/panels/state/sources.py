"""Where a panel's network comes from, and the code that loads it again."""

import io
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any
from weakref import WeakKeyDictionary

from ... import checks
from ...errors import InputError
from ...network import Network
from ...readers import load
from ...readers.preview import Preview, watching
from .fitting import FIT_OPTIONS, add_fitting, fitted_if_asked
from .script import Name, Script, unusual

GENERATORS = {
    "scale-free": "Scale-free (Barabási–Albert)",
    "small-world": "Small world (Watts–Strogatz)",
    "random": "Random (Erdős–Rényi)",
    "communities": "Four communities",
}
GENERATOR_DEFAULTS: dict[str, Any] = {"generator": "scale-free", "size": 200, "degree": 4, "rng": 0}
MOST_GENERATED_TIES = 1_000_000

# The options of `load`, with its defaults. Those of a file mean nothing for the next source.
FOLDED_OPTIONS = ("format", "member", "sheet", "columns", "header", "separator", "decimal", "encoding")
FILE_OPTIONS = {**dict.fromkeys(FOLDED_OPTIONS), "table_layout": None, "project": False, **FIT_OPTIONS}
LOAD_OPTIONS = {
    "directed": None,
    "reverse": False,
    "weight": True,
    "probabilities": None,
    "nodes": None,
    **FILE_OPTIONS,
}
PREVIEWS: WeakKeyDictionary[Network, Preview] = WeakKeyDictionary()  # how each network was read


@dataclass(frozen=True, eq=False)
class Upload:
    """A file held in memory. Its name is a label, and is never used as a path."""

    name: str
    data: bytes = field(repr=False)

    def open(self) -> io.BytesIO:
        file = io.BytesIO(self.data)
        file.name = self.name
        return file


def kept(source: Any) -> Any:
    """`source` in a form that can be loaded many times."""
    if hasattr(source, "read"):
        data = source.read()
        name = os.path.basename(str(getattr(source, "name", "upload")))
        return Upload(name, data.encode() if isinstance(data, str) else data)
    return _checked_generator(source) if is_generator(source) else source


def is_generator(source: Any) -> bool:
    return isinstance(source, Mapping) and "generator" in source


def _checked_generator(given: Mapping[str, Any]) -> dict[str, Any]:
    for key in given:
        checks.one_of("A generator's setting", key, GENERATOR_DEFAULTS)
    spec = GENERATOR_DEFAULTS | dict(given)
    checks.one_of("generator", spec["generator"], GENERATORS)
    spec["size"] = checks.whole_number("The number of nodes", spec["size"], least=8, most=200_000)
    spec["degree"] = checks.whole_number("The mean degree", spec["degree"], least=2, most=spec["size"] // 4)
    spec["rng"] = checks.whole_number("rng", spec["rng"], least=0)
    if spec["size"] * spec["degree"] > 2 * MOST_GENERATED_TIES:
        raise InputError(f"That is above {MOST_GENERATED_TIES:,} ties. Lower the nodes or the degree.")
    return spec


def _generator_call(generator: str, size: int, degree: int, rng: int) -> tuple[str, tuple[Any, ...]]:
    """The networkx function and its arguments, for about this mean degree."""
    if generator == "scale-free":
        return "barabasi_albert_graph", (size, degree // 2, rng)
    if generator == "small-world":
        return "watts_strogatz_graph", (size, degree, 0.1, rng)
    if generator == "random":
        return "gnm_random_graph", (size, size * degree // 2, rng)
    groups = [len(range(first, size, 4)) for first in range(4)]
    within, between = (float(f"{degree * share / size:.3g}") for share in (0.9 * 4, 0.1 * 4 / 3))
    return "random_partition_graph", (groups, within, between, rng)


def _given(recipe: Mapping[str, Any]) -> dict[str, Any]:
    options = {"layout" if name == "table_layout" else name: value for name, value in recipe.items()}
    if options["reverse"] is False:  # a box that was never ticked does not say that the direction is right
        options["reverse"] = None
    return unusual(load, **{name: value for name, value in options.items() if name not in FIT_OPTIONS})


def as_settings(options: Mapping[str, Any]) -> dict[str, Any]:
    """The options of `load` by the panel's names. Every widget has a `layout` of its own."""
    return {"table_layout" if name == "layout" else name: value for name, value in options.items()}


def load_recipe(recipe: Mapping[str, Any], seen: Preview | None = None) -> Network:
    """The network of `recipe`, which holds a source and the options of `load`. `seen` is filled in."""
    options, seen = _given(recipe), seen or Preview()
    source = options.pop("source")
    if is_generator(source):
        import networkx as nx

        function, arguments = _generator_call(**source)
        name, source = source["generator"], getattr(nx, function)(*arguments)
        source.name = name
    if isinstance(options.get("nodes"), Upload):
        options["nodes"] = options["nodes"].open()
    with watching(seen):
        net = load(source.open() if isinstance(source, Upload) else source, **options)
    net = fitted_if_asked(net, recipe)
    PREVIEWS.setdefault(net, seen)
    return net


def loading_script(recipe: Mapping[str, Any]) -> Script:
    """A script that ends with the network of `recipe` in `net`."""
    script, options = Script(), _given(recipe)
    if any(isinstance(value, Upload) for value in options.values()):
        script.lines.append("# Uploads are not saved: put your file in the notebook's folder.")
    options = {name: value.name if isinstance(value, Upload) else value for name, value in options.items()}
    source = options.pop("source")
    if isinstance(source, Network):
        script.lines.append(f"# Set net to the network that the panel was given: {source!r}")
        if not options:
            return add_fitting(script, recipe)
        source = Name("net")
    elif is_generator(source):
        function, arguments = _generator_call(**source)
        script.lines.append("import networkx as nx")
        script.call(f"graph = nx.{function}", *arguments[:-1], seed=arguments[-1])
        script.assign("graph.name", source["generator"])
        source = Name("graph")
    script.call("net = cn.load", source, **options)
    return add_fitting(script, recipe)
