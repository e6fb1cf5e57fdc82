import json
import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from pathlib import Path
from urllib.parse import urlsplit

import pytest

from weibull_lab.cli import main

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
KERNEL = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel"
ANSWERS_ARE_STORED = """typeof memory === "undefined" ||
    Object.entries(memory.texts).every(([name, text]) => localStorage.getItem(PREFIX + name) === text)"""


@pytest.fixture(scope="session")
def browser():
    from playwright.sync_api import sync_playwright

    names = [os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome"]
    path = next(filter(None, map(shutil.which, names)), None)
    if not path:
        pytest.fail("The browser tests need Chromium on the PATH, or its path in the variable CHROMIUM.")
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path, args=QUIET)
        yield chromium
        chromium.close()


@pytest.fixture
def page(browser):
    """A page that can reach only files and this machine. It lists what it tried, and its script errors."""
    context = browser.new_context(viewport={"width": 1280, "height": 1000}, reduced_motion="reduce")
    page = context.new_page()
    page.outside, page.errors = [], []

    def guard(route):
        url = urlsplit(route.request.url)
        if url.scheme == "file" or url.hostname == "127.0.0.1":
            route.continue_()
        else:
            page.outside.append(route.request.url)
            route.abort()

    context.route("**/*", guard)
    page.on("pageerror", lambda error: page.errors.append(str(error)))
    yield page
    context.close()


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """The real HTML edition. Set WEIBULL_LAB_SITE to the folder of a finished build to test that one instead."""
    if built := os.environ.get("WEIBULL_LAB_SITE"):
        return Path(built).resolve()
    folder = tmp_path_factory.mktemp("html") / "my site"
    assert main(["html", str(folder)]) == 0
    return folder


@pytest.fixture
def visit(page, site):
    """Opens a page and waits for its formulas. Whatever the test then does must raise no error and fetch nothing."""
    faults = []
    page.on("requestfailed", lambda request: "ABORTED" in request.failure or faults.append(request.url))
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))

    def visit(name, query=""):
        # An answer is stored just after the click, and a test can leave sooner than any reader.
        page.wait_for_function(ANSWERS_ARE_STORED)
        page.goto((site / f"{name}.html").as_uri() + query)
        page.evaluate("async () => { await window.MathJax?.startup.promise; await document.fonts.ready; }")
        return page

    yield visit
    assert (page.outside, page.errors, faults) == ([], [], [])


class Lab:
    """Real JupyterLab on a copy of the lessons, with settings of its own under `home`."""

    def __init__(self, page, home):
        self.page, self.home, self.folder = page, home, home / "lessons"
        self.token, self.server = secrets.token_hex(16), None
        self.direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        self.set("notebook-extension/tracker", windowingMode="none")  # keep every cell in the page

    def set(self, plugin, **settings):
        path = self.home / f"config/lab/user-settings/@jupyterlab/{plugin}.jupyterlab-settings"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(settings))

    def start(self, plain=False):
        """Launch by `weibull-lab start`, or by a plain `jupyter lab`."""
        if plain:
            self.set("apputils-extension/notification", fetchNews="false")  # its prompt covers the page
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
        self.address = f"http://127.0.0.1:{port}"
        options = [
            *["--no-browser", "--allow-root", "--ip=127.0.0.1", f"--port={port}", "--ServerApp.port_retries=0"],
            f"--IdentityProvider.token={self.token}",
            "--LabApp.expose_app_in_browser=True",
            "--LabApp.news_url=None",
            "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
            "--LabApp.extension_manager=readonly",
        ]
        homes = {f"JUPYTER_{name.upper()}_DIR": str(self.home / name) for name in ("config", "data", "runtime")}
        program = ["jupyterlab", str(self.folder)] if plain else ["weibull_lab", "start", str(self.folder), "--"]
        command = [sys.executable, "-m", *program, *options]
        with (self.home / "lab.log").open("w") as log:
            self.server = subprocess.Popen(
                command, env=os.environ | homes, stdout=log, stderr=log, stdin=subprocess.DEVNULL
            )
        for _ in range(240):
            try:
                self.direct.open(f"{self.address}/api", timeout=5).close()
                break
            except OSError:
                assert self.server.poll() is None, (self.home / "lab.log").read_text()
                time.sleep(0.5)

    def stop(self):
        if self.server.poll() is None:
            request = urllib.request.Request(f"{self.address}/api/shutdown?token={self.token}", method="POST")
            self.direct.open(request, timeout=30).close()
            self.server.wait(60)

    def open(self, name):
        self.page.goto(f"{self.address}/lab/tree/{name}?token={self.token}&reset")
        self.page.wait_for_function(f"{KERNEL}?.status === 'idle'", timeout=120_000)

    def command(self, name):
        self.page.evaluate("name => window.jupyterapp.commands.execute(name).then(() => true)", name)

    def run_all(self):
        self.command("notebook:run-all-cells")

    def save(self):
        self.page.evaluate("() => window.jupyterapp.shell.currentWidget.context.save()")


@pytest.fixture
def lab(page, tmp_path):
    """JupyterLab, launched by `weibull-lab start` on a fresh copy of the lessons."""
    lab = Lab(page, tmp_path)
    lab.start()
    yield lab
    lab.stop()
