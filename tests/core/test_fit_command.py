import io

import pandas as pd
import pytest

import circuit_nb as cn
from circuit_nb.cli import main

FILES = ["ties.csv", "--directed", "--nodes", "people.csv"]
ADOPTED = ["--adopted", "joined", "--day-first"]


@pytest.fixture
def net(tmp_path, monkeypatch):
    """Twelve chains, each of which passes something on in a month or two."""
    monkeypatch.chdir(tmp_path)
    ties = [(node, node + 1) for node in range(120) if node % 10 < 9]
    pd.DataFrame(ties, columns=["from", "to"]).to_csv("ties.csv", index=False)
    months = {node: 1 + node % 10 * 3 // 2 for node in range(120) if node % 10 < 6}
    dates = pd.Series({node: f"01/{month:02}/2024" for node, month in months.items()}, name="joined")
    dates.reindex(range(120)).rename_axis("id").to_csv("people.csv")
    return cn.load("ties.csv", directed=True, nodes="people.csv")


def test_fit_prints_and_saves_what_python_gives(net, capsys):
    expected = cn.fit(net, "joined", day_first=True, until="2024-10", dilution=0.5, period="month")
    flags = [*FILES, *ADOPTED, "--until", "2024-10", "--dilution", "0.5", "--period", "month"]
    assert main(["fit", *flags, "--save", "fit.json"]) == 0
    out, err = capsys.readouterr()
    pd.testing.assert_frame_equal(pd.read_csv(io.StringIO(out), index_col=0), expected.to_frame())
    assert cn.read_result("fit.json") == expected and expected.verdict in err
    main(["fit", *flags, "--by-period"])
    assert pd.read_csv(io.StringIO(capsys.readouterr().out))["period"].iloc[-1] == "2024-10-01"


def test_other_commands_use_the_fitted_probabilities(net, capsys):
    assert main(["select", *FILES, *ADOPTED, "-k", "1", "--method", "degree", "--save", "pick.json"]) == 0
    fitted = cn.fit(net, "joined", day_first=True).apply(net)
    assert cn.read_result("pick.json").network.fingerprint == fitted._fingerprint
    assert "for one period" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("command", "flags", "message"),
    [
        ("fit", ADOPTED[:2], "Pass --day-first for the former, or --no-day-first"),
        ("fit", [*ADOPTED, "--until", "2024-03"], "after --until '2024-03'"),
        ("select", ["--until", "3"], "Add --adopted"),
    ],
)
def test_errors_speak_of_flags(net, capsys, command, flags, message):
    assert main([command, *FILES, *flags]) == 1
    assert message in capsys.readouterr().err
