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
def page(browser):
    """A page whose console must stay free of errors, but for the one that only says the machine was busy."""
    page, errors = harness.new_page(browser)
    yield page
    seen = [error for error in errors if error != harness.LATE_START]
    page.context.close()
    assert seen == []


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
