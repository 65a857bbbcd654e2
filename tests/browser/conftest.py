import pytest
from playwright.sync_api import expect

from browser.driving import LAPTOP
from browser.harness import ACTION_TIMEOUT_MS, App, build_settings, chromium, serving
from limitframe_site.site import build

expect.set_options(timeout=ACTION_TIMEOUT_MS)


@pytest.fixture(scope="session")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="session")
def site_folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    build(folder, build_settings())
    return folder


@pytest.fixture(scope="session")
def site_url(site_folder):
    with serving(site_folder) as url:
        yield url


@pytest.fixture
def app(browser, site_url):
    """Opens tabs that last for one test."""
    with App(browser, site_url) as app:
        yield app


@pytest.fixture(scope="module")
def module_app(browser, site_url):
    """Opens tabs for module-scoped fixtures, which spares each test a start."""
    with App(browser, site_url) as app:
        yield app


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    """Fail the test during which the browser reported a problem, even in a shared tab."""
    apps = [value for value in item.funcargs.values() if isinstance(value, App)]
    try:
        result = yield
    except Exception as error:
        for app in apps:
            error.add_note("\n".join(app.take_problems()))
        raise
    for app in apps:
        app.check()
    return result


@pytest.fixture(scope="module")
def running_tab(module_app):
    return module_app.open(viewport=LAPTOP)


@pytest.fixture
def tab(running_tab, module_app):
    """A tab that the module's tests share. Each opens its own frame in it."""
    return running_tab
