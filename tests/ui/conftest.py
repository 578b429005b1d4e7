import pytest

from tests.ui import harness


@pytest.fixture(scope="package")
def browser():
    if harness.find_chromium() is None:
        pytest.skip("needs chromium on PATH")
    with harness.chromium() as running:
        yield running


@pytest.fixture(scope="package")
def lab(browser, tmp_path_factory):
    with harness.jupyterlab(tmp_path_factory.mktemp("lab")) as server:
        yield server


@pytest.fixture
def visit(browser):
    """A page, and its console's errors, of which there must be none."""
    page, errors = harness.new_page(browser)
    yield page, errors
    seen = list(errors)
    page.context.close()
    assert seen == []


@pytest.fixture
def page(visit):
    return visit[0]


@pytest.fixture
def notebook(lab, page):
    """Opens a notebook of the given cells, and runs them."""

    def run(*cells):
        opened = harness.Notebook(lab, page, *cells)
        opened.run_all()
        return opened

    yield run
    page.close()
    lab.stop_kernels()
