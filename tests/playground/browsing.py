"""Servers for the page, and what a user does on it."""

import os
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest

PATIENCE = 120_000  # milliseconds; Python starts slowly in the browser of a busy machine


def missing(reason):
    (pytest.fail if os.environ.get("EXACTID_REQUIRE_BROWSER") else pytest.skip)(reason)


@contextmanager
def serving(server):
    with server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_address[1]}/"
        finally:
            server.shutdown()


class PlainHost(SimpleHTTPRequestHandler):
    """A host that knows no type newer than JavaScript."""

    def guess_type(self, path):
        known = path.endswith((".html", ".css", ".js", ".svg"))
        return super().guess_type(path) if known else "application/octet-stream"

    def log_message(self, *arguments):
        pass


def hosting(folder):
    return serving(ThreadingHTTPServer(("127.0.0.1", 0), partial(PlainHost, directory=folder)))


def visit(page, link):
    """Follows a link within the page. ``goto`` would return before the page has seen it."""
    page.evaluate(
        """(link) => new Promise((resolve) => {
            history.replaceState(null, "", "#");
            addEventListener("hashchange", () => resolve(), { once: true });
            location.hash = link;
        })""",
        link,
    )


def settled(page):
    """Waits for the referee. ``expect`` would too, but it sleeps 100 ms or more between looks."""
    page.evaluate(
        """async (patience) => {
            const [game, end] = [document.getElementById("game"), Date.now() + patience];
            do await new Promise((resolve) => setTimeout(resolve, 5));
            while (game.ariaBusy !== "false" && Date.now() < end);
        }""",
        PATIENCE,
    )
    assert page.get_attribute("#game", "aria-busy") == "false"


def game(page, link):
    visit(page, f"#play?{link}")
    settled(page)
    return page.inner_text("#commentary")


def colour(page, selector):
    return page.locator(selector).first.evaluate("x => getComputedStyle(x).color")


def drop(page, name, text, kind=""):
    files = page.evaluate_handle(
        """([name, text, type]) => {
            const files = new DataTransfer();
            files.items.add(new File([text], name, { type }));
            return files;
        }""",
        [name, text, kind],
    )
    page.dispatch_event("body", "drop", {"dataTransfer": files})


def certify(page, **fields):
    for name, value in fields.items():
        page.fill(f"[name={name}]", value)
    page.click("#certify")
    return page.locator("#verdict:not([inert])")


def saved(page, what):
    with page.expect_download() as download:
        page.click(f"#save-{what}")
    return download.value.path()
