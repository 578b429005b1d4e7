"""Named networks: the small ones that networkx ships, and public files pinned by their hash."""

from typing import NamedTuple

import pandas as pd

SNAP = "https://snap.stanford.edu/data/"
SNAP_CREDIT = "Stanford SNAP (J. Leskovec and A. Krevl)"


class Entry(NamedTuple):
    nodes: int
    arcs: int
    directed: bool
    description: str
    credit: str
    generator: str = ""  # the networkx function, for a network that needs no file
    file: str = ""
    url: str = ""
    sha256: str = ""  # of the unpacked text, since public copies differ in their wrapper


CATALOGUE = {
    "les-miserables": Entry(
        77, 508, False, "Characters who appear together in Les Misérables", "D. Knuth", "les_miserables_graph"
    ),
    "karate-club": Entry(34, 156, False, "Friends in a karate club", "W. Zachary", "karate_club_graph"),
    "florentine-families": Entry(
        15, 40, False, "Marriages in Renaissance Florence", "J. Padgett", "florentine_families_graph"
    ),
    "davis-southern-women": Entry(
        32,
        178,
        False,
        "Women and the events that they attended",
        "A. Davis, B. Gardner and M. Gardner",
        "davis_southern_women_graph",
    ),
    "email-eu-core": Entry(
        1_005,
        24_929,
        True,
        "Email within a European research institute",
        SNAP_CREDIT,
        file="email-Eu-core.txt",
        url=SNAP + "email-Eu-core.txt.gz",
        sha256="23e0ca0bce21a053025e78f7e9691ac9210ae806a0689bd5edff3c3bac572d4c",
    ),
    "ca-grqc": Entry(
        5_242,
        28_968,
        False,
        "Co-authors on arXiv, general relativity",
        SNAP_CREDIT,
        file="ca-GrQc.txt",
        url=SNAP + "ca-GrQc.txt.gz",
        sha256="f8ce6e931e068b878044b783da99ef603f566c87bcbce7991cd53720879f1660",
    ),
    "wiki-vote": Entry(
        7_115,
        103_689,
        True,
        "Votes for Wikipedia administrators",
        SNAP_CREDIT,
        file="wiki-Vote.txt",
        url=SNAP + "wiki-Vote.txt.gz",
        sha256="d2afbedf262126f820c6b3dd9f39a6d68e6f5ea839c0508297032ca77578b28a",
    ),
    "ca-hepph": Entry(
        12_008,
        236_978,
        False,
        "Co-authors on arXiv, high-energy phenomenology",
        SNAP_CREDIT,
        file="ca-HepPh.txt",
        url=SNAP + "ca-HepPh.txt.gz",
        sha256="bfb289b97d5b8025da0f9c39d9f9404c10ea9f190d877bad42128749e74237c4",
    ),
    "nethept": Entry(
        15_233,
        62_752,
        False,
        "Co-authors on arXiv, high-energy theory, weighted by joint papers",
        "Wei Chen",
        file="hep.txt",
        url="https://www.microsoft.com/en-us/research/wp-content/uploads/2016/02/weic-graphdata.zip",
        sha256="3d354accc3ba555e37f29e4f4f773c0bae7cda388cf7756fdf4d1b5f6b73230e",
    ),
    "amazon0302": Entry(
        262_111,
        1_234_877,
        True,
        "Products bought together on Amazon",
        SNAP_CREDIT,
        file="amazon0302.txt",
        url=SNAP + "amazon0302.txt.gz",
    ),
    "com-dblp": Entry(
        317_080,
        2_099_732,
        False,
        "Co-authors in DBLP; another, smaller graph than the paper's DBLP",
        SNAP_CREDIT,
        file="com-dblp.ungraph.txt",
        url=SNAP + "bigdata/communities/com-dblp.ungraph.txt.gz",
        sha256="ad025cd5933e163e3007e214b3554e0a99d735a3133d0a4e34fd001621219231",
    ),
}


def datasets() -> pd.DataFrame:
    """The networks that `load` knows by name, a row for each.

    `available` is true for those that load without a download.
    """
    from .download import local_copy

    rows = [
        (name, *entry[:3], bool(entry.generator or local_copy(entry)), entry.description, entry.credit)
        for name, entry in CATALOGUE.items()
    ]
    columns = ["name", "nodes", "arcs", "directed", "available", "description", "credit"]
    return pd.DataFrame(rows, columns=columns).set_index("name")
