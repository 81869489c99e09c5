"""A stock Firefox, which Playwright cannot drive, through its own remote control.

That is Marionette: WebDriver's commands over a socket, each as JSON with its length in front.
"""

import json
import os
import shutil
import socket
import subprocess
import time
from contextlib import contextmanager

from .browsing import PATIENCE, missing

PREFERENCES = {
    "marionette.port": 0,  # any free one
    # It looks up no name and takes no proxy, so it can reach only addresses that we give it.
    "network.dns.disabled": True,
    "network.trr.mode": 5,
    "network.proxy.type": 0,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "datareporting.policy.dataSubmissionEnabled": False,
    "datareporting.healthreport.uploadEnabled": False,
    "app.shield.optoutstudies.enabled": False,
    "dom.push.connection.enabled": False,
    "media.gmp-manager.updateEnabled": False,
}


def until(condition, describe):
    """The first true value of ``condition``."""
    end = time.monotonic() + PATIENCE / 1000
    while not (value := condition()):
        assert time.monotonic() < end, describe()
        time.sleep(0.1)
    return value


class Window:
    def __init__(self, stream):
        self.stream = stream
        self.receive()  # its greeting
        self.send("NewSession")

    def receive(self):
        length = b"".join(iter(lambda: self.stream.read(1).strip(b":"), b""))
        return json.loads(self.stream.read(int(length)))

    def send(self, command, **parameters):
        message = json.dumps([0, 0, f"WebDriver:{command}", parameters]).encode()
        self.stream.write(b"%d:%b" % (len(message), message))
        self.stream.flush()
        *_, error, result = self.receive()
        assert not error, error
        return result.get("value")

    def open(self, address):
        self.send("Navigate", url=address)

    def click(self, selector):
        (element,) = self.send("FindElement", using="css selector", value=selector).values()
        self.send("ElementClick", id=element)

    def each(self, selector, expression):
        script = f"return [...document.querySelectorAll(arguments[0])].map((x) => {expression})"
        return self.send("ExecuteScript", script=script, args=[selector])

    def boxes(self, selector):
        return self.each(selector, "x.getBoundingClientRect().toJSON()")

    def text(self, selector):
        return "".join(self.each(selector, "x.textContent"))

    def wait_for(self, selector, words):
        until(lambda: words in self.text(selector), lambda: self.text("#problem, " + selector))


@contextmanager
def firefox(profile):
    """A window of a Firefox that keeps all its files in the empty folder ``profile``."""
    path = shutil.which("firefox-esr") or shutil.which("firefox")
    if not path:
        missing("one test of the playground needs firefox-esr or firefox on PATH")
    lines = (f'user_pref("{name}", {json.dumps(value)});' for name, value in PREFERENCES.items())
    (profile / "user.js").write_text("\n".join(lines))
    command = [path, "--headless", "--marionette", "--no-remote", "--profile", profile]
    environment = os.environ | {"HOME": str(profile), "MOZ_CRASHREPORTER_DISABLE": "1"}
    environment |= {f"DBUS_{bus}_BUS_ADDRESS": "disabled:" for bus in ("SYSTEM", "SESSION")}
    with subprocess.Popen(command, env=environment) as process:
        try:
            told = profile / "MarionetteActivePort"
            port = until(lambda: told.exists() and told.read_text(), lambda: "it did not start")
            link = socket.create_connection(("127.0.0.1", int(port)), PATIENCE / 1000)
            with link, link.makefile("rwb") as stream:
                yield Window(stream)
        finally:
            process.terminate()
