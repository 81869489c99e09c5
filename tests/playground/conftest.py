"""Chromium, and the page in it: from the local server, and exported to a plain file server."""

import os
import shutil
from functools import cache

import pytest

import exactid as ei
from exactid.playground.export import export
from exactid.playground.server import Server

from .browsing import PATIENCE, hosting, missing, serving, visit

BROWSERS = ("chromium", "chromium-browser", "google-chrome")
QUIET = [
    *("--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update"),
]


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import expect, sync_playwright  # Only test_page.py needs it.

    path = os.environ.get("EXACTID_BROWSER") or next(filter(None, map(shutil.which, BROWSERS)), "")
    if not path:
        missing("the playground's tests need Chromium, on PATH or named by EXACTID_BROWSER")
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture(scope="module")
def local():
    with serving(Server()) as address:
        yield address


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("host") / "course" / "site"
    try:
        export(folder)
    except ei.ExactidError as error:
        missing(str(error))
    return folder


@pytest.fixture(scope="module")
def exported(site):
    with hosting(site.parents[1]) as address:
        yield f"{address}course/site/"


@pytest.fixture(scope="module")
def tab(browser):
    """One for each site, since an exported site starts Python anew whenever it is loaded."""

    @cache
    def opened(address, motion):
        page = browser.new_page(base_url=address, reduced_motion=motion)
        page.set_default_timeout(PATIENCE)
        page.faults, page.asked = [], []
        page.on("pageerror", lambda error: page.faults.append(error))
        page.on("console", lambda line: line.type == "error" and page.faults.append(line.text))
        page.context.on("request", lambda sent: page.asked.append(sent.url))
        page.goto("")
        return page

    return opened


@pytest.fixture
def page(request, tab):
    """It must log no error, and ask for nothing outside its own site."""
    kind = getattr(request, "param", "local")
    address = request.getfixturevalue(kind)
    # Animation is costly without a graphics card, so only the exported site has it.
    page = tab(address, "reduce" if kind == "local" else "no-preference")
    page.set_viewport_size({"width": 1280, "height": 720})
    yield page
    visit(page, "#data")  # An empty form ends a map that is still being filled.
    faults, asked, page.faults, page.asked = page.faults, page.asked, [], []
    assert faults == []
    assert [url for url in asked if not url.startswith((address, "blob:"))] == []


@pytest.fixture
def fresh(browser, local):
    """A tab with no history and no score, which may use the clipboard."""
    allowed = ["clipboard-read", "clipboard-write"]
    with browser.new_context(
        base_url=local, permissions=allowed, reduced_motion="reduce"
    ) as context:
        context.set_default_timeout(PATIENCE)
        yield context.new_page()
