"""Every option that a message advises is followed, and must give the network that it promises."""

import pytest

from circuit_nb.readers.advice import advised, reworded

from .support import arcs, attempt


def ties(text):
    """`ab bc2` is a → b, and b → c with the weight 2. Digits are integer ids."""
    return {tuple(int(c) if c.isdigit() else c for c in tie[:2]): int(tie[2:] or 1) for tie in text.split()}


# For each table, what each advised option must load. An option that is advised and not listed fails.
CASES = {
    "20 1 2\n40 2 1\n60 2 3\n": {"columns=(1, 2)": "12 21 23"},
    "post_id,who,whom\n901,a,b\n902,b,a\n903,c,a\n": {"columns=('who', 'whom')": "ab ba ca"},
    "a likes b\nb likes a\n": {"columns=(0, 2)": "ab ba"},
    "ego,alter,friend,advice\n1,2,1,0\n1,3,0,0\n2,1,1,1\n2,3,0,1\n3,1,0,0\n3,2,1,0\n": {
        "weight='friend'": "12 21 32",
        "weight='advice'": "21 23",
    },
    "ego,alter,mood\n1,2,1\n1,3,0\n2,1,-1\n2,3,0\n3,1,0\n3,2,1\n": {"weight=False": "12 21 32"},
    "from,to,active\na,b,TRUE\nb,a,TRUE\nc,d,FALSE\n": {
        "weight='active'": "ab ba",
        "weight=False": "ab ba cd",
    },
    "from,to,emails\na,b,3\nb,a,5\n": {"weight='emails'": "ab3 ba5", "weight=False": "ab ba"},
    "from,to,cc\na,b,c\nb,a,c\nc,a,b\n": {
        "columns=('from', 'to')": "ab ba ca",
        "columns=('from', 'cc')": "ac bc cb",
    },
    "from,to\na,b\nb,a\nc,\n": {"layout='ties'": "ab ba"},
    "from,to\na,b\nb,a\nc,d;e\n": {"layout='nominations'": "ab ba cd ce"},
    "who,friend1,friend2\na,b,c\nb,a,\n": {"reverse=True": "ba ca ab", "reverse=False": "ab ac ba"},
    "1 2\n2 1\n3\n4 1\n": {"layout='nominations'": "12 21 41"},
    "1 2\n2 7 5\n7 1\n7 2\n": {"columns=(0, 1) and weight=False": "12 27 71 72"},
    "0,1\n4,5\n5,4\n": {"header=True": "45 54", "header=False": "01 45 54"},
    "0 1 1\n2 0 1\n1 2 0\n": {"layout='matrix'": "01 02 102 12 20 212", "layout='ties'": "01 20"},
    ",a,b,c\na,0,1,0\nb,1,0,1\n": {"layout='matrix'": "ab ba bc"},
    ",a,b,c\na,0,1,2\nb,0,0,0\nc,0,0,0\n": {"directed=False": "ab ba ac2 ca2", "directed=True": "ab ac2"},
    ",p,q\na,1,0\nb,1,1\nc,0,1\n": {
        "project=True": "ab ba bc cb",
        "layout='memberships'": "ap pa bp pb bq qb cq qc",
    },
    "user,club\na,p\nb,p\n": {
        "project=True": "ab ba",
        "layout='memberships'": "ap pa bp pb",
        "layout='ties'": "ap bp",
    },
}


@pytest.mark.parametrize("text", CASES)
def test_following_advice_loads_the_right_network_and_ends_the_message(text):
    _, [message, *_] = attempt(text)
    promised = [(advised(option)[0], ties(expected)) for option, expected in CASES[text].items()]
    assert advised(message) == [way for way, _ in promised], message
    for way, expected in promised:
        net, messages = attempt(text, **way)
        assert net is not None, messages
        assert (arcs(net), message in messages) == (expected, False), way


def test_text_from_the_file_is_no_advice():
    message = "Line 2 ('weight=3,x') isn't right. Pass separator='\\t', or name one with columns=."
    assert advised(message) == [{"separator": "\t"}]
    assert reworded(message, lambda name, _: name.upper()) == (
        "Line 2 ('weight=3,x') isn't right. Pass SEPARATOR, or name one with COLUMNS."
    )
