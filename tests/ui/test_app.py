"""`circuit-nb app`: the workbench under Voilà."""

import psutil
import pytest
from playwright.sync_api import expect

import circuit_nb as cn
from tests.ui import harness
from tests.ui.screen import colours, download, enter, open_tab, press, settled, tick_only, trace, upload

# The kernel answers in order, so once it has answered the second request, the first has had its turn.
ASK_TO_RUN = """code => new Promise(resolve => {
    const { kernelId } = JSON.parse(document.getElementById("jupyter-config-data").textContent);
    const socket = new WebSocket(`ws://${location.host}/api/kernels/${kernelId}/channels?session_id=test`);
    const send = (msg_type, content) => {
        const header = { msg_type, msg_id: msg_type, session: "test", username: "", version: "5.3" };
        socket.send(JSON.stringify({ channel: "shell", header, parent_header: {}, metadata: {}, content }));
    };
    socket.onopen = () => [send("execute_request", { code, silent: false }), send("comm_info_request", {})];
    socket.onmessage = ({ data }) => String(data).includes("comm_info_reply") && resolve();
})"""


def test_a_visitor_uploads_explores_and_compares(page, tmp_path):
    with harness.voila(tmp_path) as server:
        listening = [each for each in server.process.net_connections() if each.status == psutil.CONN_LISTEN]
        assert {each.laddr.ip for each in listening} == {"127.0.0.1"}

        page.goto(server.url)
        bench = page.locator(".cn-workbench")
        settled(bench.locator(".cn-explore"), "of 77 nodes")
        expect(page.get_by_role("heading", level=1)).to_contain_text("Who should hear it first?")
        expect(page.get_by_text("finds the seeds that carry it furthest")).to_be_in_viewport()
        assert bench.evaluate("bench => bench.parentElement.clientHeight >= bench.clientHeight")

        data = open_tab(bench, "Data")
        expect(data.get_by_role("radio")).to_have_count(3)
        expect(bench).not_to_contain_text("Path or URL")
        data.get_by_label("Upload", exact=True).check()
        upload(data, "path.csv", b"source,target\n$a$,b\nb,$a$\nb,c\nc,b\n")
        settled(data, "3 nodes and 4 arcs")

        explore = open_tab(bench, "Explore")
        settled(explore, "of 3 nodes")
        explore.get_by_role("button", name="Remove b").click()
        settled(explore, "1 seed")
        net = cn.load([("$a$", "b"), ("b", "c")], directed=False)
        assert colours(explore, net) == pytest.approx({"$a$": 1, "b": 10 / 17, "c": 8 / 17})
        expect(explore.locator(".cn-table-nodes td").first).to_have_text("$a$")
        assert b"b,0.588" in download(explore.locator(".cn-table-nodes"), "CSV")

        compare = open_tab(bench, "Compare")
        tick_only(compare, "Degree")
        enter(compare, "Seeds K", 1)
        press(compare, "Run")
        settled(compare, "K = 1")
        assert trace(compare, "spread", "Degree")["y"] == [3]

        expect(page.locator("[title=null], [title=undefined], .cn-run-again")).to_have_count(0)

        page.evaluate(ASK_TO_RUN, "open('ran.txt', 'w').close()")
        assert not (server.folder / "ran.txt").exists()
        page.close()
