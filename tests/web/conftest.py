"""One real Chromium for all these tests, and a fresh window for each."""

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support.processes import require_program
from tests.web.visitor import SECONDS_TO_WAIT, Visitor

OFFLINE = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


# Not for the session: Playwright keeps an event loop running, which other tests would trip over.
@pytest.fixture(scope="package")
def browser():
    program = require_program("chromium", "chromium-browser", "google-chrome")
    expect.set_options(timeout=1000 * SECONDS_TO_WAIT)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=OFFLINE)


@pytest.fixture
def visit(browser):
    """Opens windows. The test fails on any error in their consoles, as from the security policy."""
    visitors = []

    def new_visitor(url, **options):
        context = browser.new_context(base_url=url, timezone_id="UTC", **options)
        visitors.append(Visitor(context.new_page(), url))
        return visitors[-1]

    yield new_visitor
    for visitor in visitors:
        visitor.page.context.close()
    assert [fault for visitor in visitors for fault in visitor.faults] == []


@pytest.fixture
def user(visit, service):
    return visit(service.url)
