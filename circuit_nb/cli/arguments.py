"""The command's flags. Nothing heavy is imported here, so that --help answers at once."""

import argparse
import re
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from ..question import BLOCKING, COMPARING, DIALS, FAIRNESS, MODELS, SELECTING, VALUES, Kind, Option
from ..version import __version__
from .fit_arguments import FIT_OPTIONS, FIT_SWITCHES, add_fitting

LOAD_OPTIONS = (
    *("directed", "reverse", "weight", "probabilities", "nodes", "format", "member", "sheet"),
    *("columns", "header", "separator", "decimal", "encoding", "layout", "project"),
)
_METHODS = (
    "circuit, circuit-refined, circuit-paper, celf, pmia, opim, pagerank, degree-discount, degree, random"
)
_STRESS_TEST = "print how the seeds fare under other assumptions"
_SOURCE = "a catalogue name such as les-miserables or wiki-vote, a file, or a URL"
_SWITCHES = {
    "directed=False": "--undirected",
    "directed=True": "--directed",
    "reverse=True": "--reverse",
    "reverse=False": "--no-reverse",
    "project=True": "--project",
    "weight=False": "--no-weight",
    "header=False": "--no-header",
    "header=True": "--header",
    **FIT_SWITCHES,
}
_KEYWORD = re.compile(
    rf"\b({'|'.join((*LOAD_OPTIONS, *FIT_OPTIONS, 'method'))})=(?:\(([^(),]+), ([^(),]+)\))?"
)


def as_flags(message: str) -> str:
    """A message of the library, with its keywords spelt as this command's flags."""
    for keyword, flag in _SWITCHES.items():
        message = message.replace(keyword, flag)

    def as_flag(found: re.Match[str]) -> str:
        name, first, second = found.groups()
        has_value = re.match(r"[^\s.,;]", message[found.end() :])
        return f"--{name} {first} {second}" if first else f"--{name} " if has_value else f"--{name}"

    return _KEYWORD.sub(as_flag, message)


def number_or_text(text: str) -> int | float | str:
    """Fractions such as 1/320 are numbers too."""
    with suppress(ValueError):
        return int(text)
    with suppress(ValueError, ZeroDivisionError):
        above, slash, below = text.partition("/")
        return float(above) / float(below) if slash else float(text)
    return text


def _option(text: str) -> tuple[str, int | float | str]:
    name, equals, value = text.partition("=")
    if not equals or not name:
        raise argparse.ArgumentTypeError(f"{text!r} is not of the form NAME=VALUE")
    return name, number_or_text(value)


def _add_loading(parser: argparse.ArgumentParser, *, for_fit: bool = False) -> None:
    add_fitting(parser, required=for_fit)
    group = parser.add_argument_group("reading the network (what is left out is found from the file)")
    add, direction = group.add_argument, group.add_mutually_exclusive_group()
    direction.add_argument(
        "--directed", action="store_const", const=True, help="u v means that u influences v"
    )
    direction.add_argument(
        "--undirected", dest="directed", action="store_const", const=False, help="ties go both ways"
    )
    add(
        "--reverse",
        action=argparse.BooleanOptionalAction,
        help="turn every arc around, as for a list of followers",
    )
    weight = group.add_mutually_exclusive_group()
    weight.add_argument("--weight", metavar="COLUMN", help="the column or attribute that holds the weights")
    weight.add_argument(
        "--no-weight", dest="weight", action="store_const", const=False, help="ignore weights"
    )
    add("--probabilities", type=number_or_text, help="weighted-cascade, given, trivalency, or one number")
    add("--nodes", metavar="FILE", help="a table of node attributes")
    add("--format", help="edgelist, csv, adjacency, xlsx, mtx, pajek, gml, graphml, gexf or json")
    add("--layout", help="how a table is laid out: ties, matrix, nominations or memberships")
    add("--project", action="store_const", const=True, help="tie the people who share a group")
    add("--member", help="the file within an archive, or the variable within a .mat or .npz file")
    add("--sheet", help="the sheet within a workbook")
    add("--columns", nargs=2, metavar=("SOURCE", "TARGET"), help="by name, or by position from 0")
    add("--header", action=argparse.BooleanOptionalAction, help="whether the first row is a header")
    add("--separator", help="the character between values")
    add("--decimal", help="the decimal mark: . or ,")
    add("--encoding", help="the text encoding, such as cp1251")


_READ_AS: dict[Kind, dict[str, Any]] = {
    "whole": {"type": int},
    "number": {"type": float},
    "whole or numbers": {"type": number_or_text, "metavar": "NUMBER|ATTRIBUTE"},
    "number or numbers": {"type": number_or_text, "metavar": "NUMBER|ATTRIBUTE"},
    "numbers": {"metavar": "ATTRIBUTE"},
    "groups": {"metavar": "ATTRIBUTE"},
    "nodes": {"nargs": "+", "action": "extend", "metavar": "NODE"},
}


def _add_options(parser: argparse.ArgumentParser, title: str, options: Iterable[Option]) -> None:
    group = parser.add_argument_group(title)
    for option in options:
        more = " Or a true/false attribute." * (option.kind == "nodes")
        group.add_argument(
            f"--{option.name}", help=option.meaning + more, default=option.default, **_READ_AS[option.kind]
        )


def _add_question(parser: argparse.ArgumentParser, options: Iterable[Option]) -> None:
    add = parser.add_argument
    models = " or ".join(f"{name} ({meaning})" for name, meaning in MODELS.items())
    add("--model", default="ic", help=f"{models} (default: ic)")
    add("--rng", type=int, default=0, help="the random seed (default: 0)")
    add("--save", metavar="FILE", help="also save the whole result as JSON")
    _add_options(parser, "planning", options)
    _add_options(parser, "how it spreads", DIALS)
    _add_loading(parser)


def _add_choosing(parser: argparse.ArgumentParser, option_form: str, option_help: str) -> None:
    add = parser.add_argument
    add("-k", type=int, help="the number of seeds (default: 50); with a budget or a target, only a cap")
    add("--lam", type=number_or_text, default=0.25, help="the damping, or a node attribute (default: 0.25)")
    _add_own_options(parser, option_form, option_help)


def _add_own_options(parser: argparse.ArgumentParser, form: str, meaning: str) -> None:
    parser.add_argument(
        "-o", "--option", type=_option, action="append", default=[], metavar=form, help=meaning
    )


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="circuit-nb",
        description="Whom should we reach first, so that a message spreads furthest?",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"circuit-nb {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    def command(name: str, purpose: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)

    command("lab", "open the workbench and the notebooks in JupyterLab; further arguments go to Jupyter")
    app = command("app", "serve the workbench alone, on loopback; further arguments go to Voila")
    app.add_argument(
        "--allow-paths", action="store_true", help="let visitors load this machine's files, and URLs"
    )

    select = command("select", "choose seeds, and print them as CSV")
    select.add_argument("source", help=_SOURCE)
    select.add_argument(
        "--method", help=f"one of {_METHODS} (default: circuit, or circuit-refined where an option needs it)"
    )
    instead = select.add_mutually_exclusive_group()
    instead.add_argument("--stress-test", action="store_true", help=_STRESS_TEST)
    instead.add_argument(
        "--explain", action="store_true", help="print each seed's simulated reach, gain and loss"
    )
    select.add_argument("--page", metavar="FILE", help="save the plan as one HTML page, with its stress test")
    select.add_argument("--table", metavar="FILE", help="save the plan's table, as .xlsx or .csv")
    _add_choosing(select, "NAME=VALUE", "one of the method's own options, such as tol=0.001")
    _add_question(select, SELECTING)

    simulate = command("simulate", "print the simulated spread of given seeds as CSV")
    simulate.add_argument("source", help=_SOURCE)
    nodes = _READ_AS["nodes"]
    simulate.add_argument("--seeds", required=True, help="or a true/false attribute", **nodes)
    simulate.add_argument(
        "--blocked", help="nodes that cannot be reached, or a true/false attribute", **nodes
    )
    simulate.add_argument("--runs", type=int, default=20_000, help="the cascades (default: 20000)")
    instead = simulate.add_mutually_exclusive_group()
    instead.add_argument(
        "--by-step", action="store_true", help="print a row for each step, not for each seed"
    )
    instead.add_argument("--stress-test", action="store_true", help=_STRESS_TEST)
    _add_question(simulate, (VALUES, FAIRNESS[0]))

    block = command("block", "choose whom to vaccinate or warn, and print them as CSV")
    block.add_argument("source", help=_SOURCE)
    block.add_argument(
        "--sources", help="where it starts, or a true/false attribute (default: anywhere)", **nodes
    )
    block.add_argument("-k", type=int, help="how many to block (default: 50); with a budget, only a cap")
    block.add_argument(
        "--method",
        default="circuit-refined",
        help="circuit-refined, circuit, dominator, pagerank, degree or random",
    )
    block.add_argument(
        "--runs", type=int, default=20_000, help="the cascades that score them (default: 20000)"
    )
    _add_own_options(block, "NAME=VALUE", "one of the method's own options, such as worlds=2000")
    _add_question(block, BLOCKING)

    compare = command("compare", "run several methods, and print their simulated spread and time as CSV")
    compare.add_argument("sources", nargs="+", metavar="source", help=_SOURCE)
    compare.add_argument("--methods", nargs="+", action="extend", metavar="METHOD", help=f"any of {_METHODS}")
    compare.add_argument(
        "--seeds", nargs="+", metavar="NODE", help="your own, to score beside --methods or circuit"
    )
    compare.add_argument(
        "--runs", type=int, default=20_000, help="the cascades that score the seeds (default: 20000)"
    )
    compare.add_argument("--time-limit", type=float, metavar="SECONDS", help="for each method")
    compare.add_argument("--curves", action="store_true", help="print a row for each k, not for each method")
    _add_choosing(
        compare, "METHOD.NAME=VALUE", "a method's own option, such as celf.runs=1000 or pmia.theta=best"
    )
    _add_question(compare, COMPARING)

    fit = command("fit", "fit the probabilities to records of who adopted when, and print them as CSV")
    fit.add_argument("source", help=_SOURCE)
    fit.add_argument("--by-period", action="store_true", help="print a row for each period")
    fit.add_argument("--save", metavar="FILE", help="also save the whole result as JSON")
    fit.set_defaults(rng=0)
    _add_loading(fit, for_fit=True)
    return parser
