import pytest
from playwright.sync_api import sync_playwright

import to4
from reports.page import render
from tests.reports.page.browsing import Reader
from tests.support import EXAMPLE


@pytest.fixture(scope="module")
def browser(chromium):
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture(scope="session")
def filing_document():
    return to4.calculate(EXAMPLE).document


@pytest.fixture
def open_page(browser, tmp_path):
    """Open a page's bytes. The test fails on any console message, error or request."""
    contexts, complaints = [], []

    def opened(content, address="", **options):
        path = tmp_path / f"page-{len(contexts)}.html"
        path.write_bytes(content)
        contexts.append(browser.new_context(**options))
        page = contexts[-1].new_page()
        page.set_default_timeout(20_000)
        page.on("console", lambda message: complaints.append(message.text))
        page.on("pageerror", lambda error: complaints.append(error.stack))
        own = (path.as_uri(), "blob:")
        page.on("request", lambda each: each.url.startswith(own) or complaints.append(each.url))
        page.goto(path.as_uri() + address)
        return page

    yield opened
    for context in contexts:
        context.close()
    assert complaints == []


@pytest.fixture
def read(open_page):
    return lambda document, *given, **options: Reader(
        open_page(render(document), *given, **options)
    )


@pytest.fixture
def reader(read, filing_document):
    return read(filing_document)
