"""JupyterLab and Voilà on loopback, and a Chromium that talks to nothing else."""

import json
import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager, suppress
from pathlib import Path

import nbformat
import psutil
from playwright.sync_api import sync_playwright

PATIENCE_MS = 120_000  # a first run compiles kernels
CHROMIUM_FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]
QUIET_LAB = [
    "--LabApp.news_url=None",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    "--LabApp.extension_manager=readonly",
    "--LabApp.expose_app_in_browser=True",
]
LAB_SETTINGS = {
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "extensionmanager-extension/plugin": {"enabled": False},
    "docmanager-extension/plugin": {"autosave": False},
}
_DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def find_chromium():
    return next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=CHROMIUM_FLAGS)
        try:
            yield browser
        finally:
            browser.close()


class Server:
    def __init__(self, folder, port, token=""):
        self.folder, self.token, self.url = folder, token, f"http://127.0.0.1:{port}"

    def ask(self, path, method="GET"):
        headers = {"Authorization": f"token {self.token}"}
        with _DIRECT.open(
            urllib.request.Request(self.url + path, headers=headers, method=method), timeout=60
        ) as r:
            return r.read()

    def stop_kernels(self):
        for session in json.loads(self.ask("/api/sessions")):
            self.ask(f"/api/sessions/{session['id']}", "DELETE")


def _free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def _serving(server, command, ready_path, overrides=None):
    """Run `command` in `server.folder`, with Jupyter's own folders beside it."""
    private = server.folder.parent / "jupyter"
    for name, settings in LAB_SETTINGS.items():
        path = private / "settings" / "@jupyterlab" / f"{name}.jupyterlab-settings"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(settings))
    folders = {
        "JUPYTER_CONFIG_DIR": "config",
        "JUPYTER_DATA_DIR": "data",
        "JUPYTER_RUNTIME_DIR": "runtime",
        "JUPYTERLAB_SETTINGS_DIR": "settings",
        "JUPYTERLAB_WORKSPACES_DIR": "workspaces",
        "IPYTHONDIR": "ipython",
    }
    environment = os.environ | {name: str(private / folder) for name, folder in folders.items()}
    environment |= (overrides or {}) | {"CIRCUIT_NB_OFFLINE": "1"}
    if "CIRCUIT_NB_DATA" in environment:
        environment["CIRCUIT_NB_DATA"] = os.path.abspath(environment["CIRCUIT_NB_DATA"])
    server.folder.mkdir(exist_ok=True)
    log = private / "server.log"
    with log.open("w") as output:
        process = psutil.Popen(
            command,
            cwd=server.folder,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
        )
    server.process = process
    try:
        deadline = time.monotonic() + PATIENCE_MS / 1000
        while True:
            with suppress(OSError):
                server.ask(ready_path)
                break
            if process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"The server did not start:\n{log.read_text()}")
            time.sleep(0.1)
        yield server
    finally:
        with suppress(psutil.NoSuchProcess):
            family = [process, *process.children(recursive=True)]
            process.terminate()
            for survivor in psutil.wait_procs(family, timeout=10)[1]:
                survivor.kill()


def _launcher(call):
    """The command without its background compiling, which would only compete with a test."""
    return [sys.executable, "-c", f"import sys; from circuit_nb.hosting import launch; launch.{call}"]


def jupyterlab(folder: Path, command=None, environment=None):
    command = command or _launcher("lab(sys.argv[1:])")
    port, token = _free_port(), secrets.token_hex(16)
    arguments = ["--no-browser", "--ip=127.0.0.1", f"--port={port}", f"--IdentityProvider.token=t{token}"]
    server = Server(folder / "work", port, f"t{token}")
    return _serving(server, [*command, *arguments, *QUIET_LAB], "/api/status", environment)


def voila(folder: Path):
    port = _free_port()
    command = [*_launcher("app(sys.argv[1:], allow_paths=False)"), "--no-browser", f"--port={port}"]
    return _serving(Server(folder / "work", port), command, "/voila/static/voila.js")


def new_page(browser, *, width=1280, height=1100, **options):
    """A page, and the list that collects its console's errors."""
    page = browser.new_context(viewport={"width": width, "height": height}, **options).new_page()
    page.set_default_timeout(PATIENCE_MS)
    errors = []
    page.on("pageerror", lambda error: errors.append(str(error)))
    page.on("console", lambda m: m.type == "error" and errors.append(f"{m.text} ({m.location['url']})"))
    return page, errors


def await_kernel(page):
    page.wait_for_function(
        """() => {
            const kernel = window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel;
            return kernel?.status === "idle" && kernel.connectionStatus === "connected";
        }"""
    )
    page.locator("#jupyterlab-splash").wait_for(state="detached")


class Notebook:
    """A new notebook, open in a page of JupyterLab with its kernel ready."""

    def __init__(self, server, page, *cells):
        self.page = page
        name = f"n{secrets.token_hex(4)}"
        kernel = {"name": "python3", "display_name": "Python 3"}
        notebook = nbformat.v4.new_notebook(
            cells=[nbformat.v4.new_code_cell(cell) for cell in cells], metadata={"kernelspec": kernel}
        )
        nbformat.write(notebook, server.folder / f"{name}.ipynb")
        page.goto(f"{server.url}/lab/workspaces/{name}/tree/{name}.ipynb?token={server.token}")
        await_kernel(page)
        page.evaluate("jupyterapp.shell.collapseLeft()")

    def command(self, name, **arguments):
        self.page.evaluate(
            "async ([name, args]) => void await jupyterapp.commands.execute(name, args)", [name, arguments]
        )

    def run_all(self):
        self.command("notebook:run-all-cells")

    def use_theme(self, name):
        self.command("apputils:change-theme", theme=name)
        self.page.locator(f"body[data-jp-theme-name='{name}']").wait_for(state="attached")
        self.page.locator("#jupyterlab-splash").wait_for(state="detached")

    def python(self, code, expression="None"):
        """Run `code` in the kernel, and return the value of `expression`, which must fit in JSON."""
        reply = self.page.evaluate(
            """async ([code, value]) => {
                const kernel = jupyterapp.shell.currentWidget.sessionContext.session.kernel;
                const request = { code, user_expressions: { value }, store_history: false };
                return (await kernel.requestExecute(request).done).content;
            }""",
            [code, f"__import__('json').dumps({expression}).encode().hex()"],
        )
        answer = reply["user_expressions"]["value"] if reply["status"] == "ok" else reply
        if answer["status"] != "ok":
            raise RuntimeError("\n".join(answer["traceback"]))
        return json.loads(bytes.fromhex(answer["data"]["text/plain"].strip("'")))
