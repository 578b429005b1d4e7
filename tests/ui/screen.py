"""Reading and using a panel in the browser."""

from playwright.sync_api import expect

from circuit_nb.methods import METHODS
from tests.ui.harness import PATIENCE_MS

expect.set_options(timeout=PATIENCE_MS)

WORKBENCH = "import circuit_nb as cn\nbench = cn.Workbench()\nbench"

_TRACES = """canvas => (canvas._fullData ?? []).map(trace => ({
    name: trace.name,
    type: trace.type,
    x: Array.from(trace.x ?? []),
    y: Array.from(trace.y ?? []),
    ids: trace.ids,
    colours: typeof trace.marker?.color === "object" ? Array.from(trace.marker.color) : null,
}))"""


def open_tab(bench, title):
    bench.get_by_role("tab", name=title, exact=True).click()
    names = {"Why these seeds": "explain", "Tune λ": "tune"}
    panel = bench.locator(f".cn-panel.cn-{names.get(title, title.lower())}")
    expect(panel.locator(".cn-controls .cn-field").first).to_be_visible()
    return panel


def press(panel, words):
    panel.get_by_role("button", name=words, exact=True).click()


def type_in(panel, label, value):
    """Click a field and type over what it holds, key by key."""
    field = panel.get_by_label(label, exact=True)
    field.click()
    panel.page.keyboard.press("ControlOrMeta+a")
    panel.page.keyboard.type(str(value))
    return field


def enter(panel, label, value):
    type_in(panel, label, value).press("Enter")


def tick_only(panel, *labels):
    boxes = panel.locator(".cn-ticks").first.locator(".widget-checkbox")
    expect(boxes).to_have_count(len(METHODS))
    for box in boxes.all():
        box.get_by_role("checkbox").set_checked(box.inner_text().strip() in labels)


def settled(panel, words):
    """Wait until the headline holds `words`, the work has ended, and every figure is drawn."""
    expect(panel.locator(".cn-headline")).to_contain_text(words)
    expect(panel).not_to_contain_class("cn-busy")
    expect(panel.locator(".cn-plot:not([data-empty]):not([data-drawn])")).to_have_count(0)


def traces(panel, figure):
    """The numbers that plotly has drawn."""
    return panel.locator(f".cn-plot-{figure}[data-drawn] .cn-canvas").evaluate(_TRACES)


def trace(panel, figure, name):
    return next(each for each in traces(panel, figure) if each["name"] == name)


def colours(panel, net):
    dots = trace(panel, "network", "nodes")
    return {net.nodes[int(id)]: heat for id, heat in zip(dots["ids"], dots["colours"], strict=True)}


def point_at(panel, figure, name, position):
    """Move the mouse onto one point of a trace."""
    canvas = panel.locator(f".cn-plot-{figure}[data-drawn] .cn-canvas")
    canvas.scroll_into_view_if_needed()
    x, y = canvas.evaluate(
        """(canvas, [name, at]) => {
            const trace = canvas._fullData.find(each => each.name === name);
            const axis = id => canvas._fullLayout[id.replace(/^./, "$&axis")];
            const [x, y] = [axis(trace.xaxis), axis(trace.yaxis)];
            const box = canvas.getBoundingClientRect();
            return [box.x + x._offset + x.d2p(trace.x[at]), box.y + y._offset + y.d2p(trace.y[at])];
        }""",
        [name, position],
    )
    panel.page.mouse.move(x, y, steps=2)
    expect(canvas.locator(".hovertext").first).to_be_visible()
    return x, y


def point_at_node(panel, net, node):
    position = trace(panel, "network", "nodes")["ids"].index(str(net.nodes.index(node)))
    return point_at(panel, "network", "nodes", position)


def download(scope, words):
    with scope.page.expect_download() as pending:
        press(scope, words)
    return pending.value.path().read_bytes()


def upload(panel, name, data, *, into="source"):
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": data}
    panel.locator(f".cn-upload-{into} input[type=file]").set_input_files(file)
