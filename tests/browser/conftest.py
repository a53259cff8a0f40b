import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support.browser import chromium_path, launch, sign_in, watch_console

PATIENCE = 60_000  # ms; a busy machine must not fail a test
expect.set_options(timeout=PATIENCE)


# Not for the whole session: Playwright's event loop would make Django refuse the database to later tests.
@pytest.fixture(scope="module")
def browser():
    if chromium_path() is None:
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        chromium = launch(playwright)
        yield chromium
        chromium.close()


@pytest.fixture
def page_for(browser):
    """`page_for(server)` or `page_for(server, username, password)`: a signed-in page in a window of its own.

    Addresses are relative to the server. Any error on the console fails the test.
    """
    opened = []

    def open_page(server, username=None, password=None):
        context = browser.new_context(
            base_url=server.url, viewport={"width": 1280, "height": 800}, reduced_motion="reduce"
        )
        context.set_default_timeout(PATIENCE)
        opened.append((context, watch_console(context)))
        page = context.new_page()
        sign_in(page, username or server.username, password or server.password)
        return page

    yield open_page
    for context, _ in opened:
        context.close()
    assert [error for _, errors in opened for error in errors] == []


@pytest.fixture
def page(page_for, server):
    """The administrator, signed in to the shared server."""
    return page_for(server)
