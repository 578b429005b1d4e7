import pandas as pd

from circuit_nb.plots.shares import draw_shares
from circuit_nb.plots.style import looks, new_figure


def test_each_dip_below_the_axis_is_marked_at_its_lowest_point():
    shares = [0.8, 0.7, 1, 0.6] + [1] * 12
    gaps = pd.DataFrame({"k": range(1, 17), "share": shares, "share_low": shares, "share_high": shares})
    figure = new_figure().set_subplots(1, 1)
    draw_shares(
        figure, gaps.assign(method="degree", best="degree"), looks(["degree"]), {"row": 1, "col": 1}, 300
    )
    marks = [mark for mark in figure.layout.annotations if mark.name == "below"]
    assert [mark.x for mark in marks] == [2, 4]
    assert "70.0%" in marks[0].hovertext
