"""Headless Chromium on local files, for the tests of pages and drawings."""

import shutil
from contextlib import contextmanager
from typing import NamedTuple

import pytest

_ARGUMENTS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
    "--disable-gpu",
]

# The boxes are those of the fonts that the browser really used.
_LABEL_FAULTS = """() => {
  const faults = [];
  for (const svg of document.querySelectorAll("svg")) {
    const frame = svg.getBoundingClientRect();
    if (!frame.width) continue;
    const labels = [...svg.querySelectorAll("text")].map(text => [text.textContent, text.getBoundingClientRect()]);
    labels.forEach(([text, a], index) => {
      if (a.left < frame.left - 1 || a.right > frame.right + 1 || a.top < frame.top - 1 || a.bottom > frame.bottom + 1)
        faults.push(`cut off: ${text}`);
      for (const [other, b] of labels.slice(index + 1))
        if (Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1
            && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 1)
          faults.push(`overlap: ${text} and ${other}`);
    });
  }
  return faults;
}"""


class Visit(NamedTuple):
    page: object
    problems: list
    """Console messages, script errors, dialogs, and requests for anything but the file itself."""

    def label_faults(self):
        return self.page.evaluate(_LABEL_FAULTS)


@contextmanager
def chromium():
    program = shutil.which("chromium")
    if not program:
        pytest.skip("there is no chromium on the PATH")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=_ARGUMENTS)
        yield browser
        browser.close()


@contextmanager
def visit(browser, path, width=1200):
    """Open a file offline, with every fold open."""
    page = browser.new_page(viewport={"width": width, "height": 900}, offline=True)
    problems = []
    page.on("console", lambda message: problems.append(message.text))
    page.on("pageerror", lambda error: problems.append(str(error)))
    page.on("dialog", lambda dialog: (problems.append(dialog.message), dialog.dismiss()))
    page.on("request", lambda request: request.url == path.as_uri() or problems.append(request.url))
    try:
        page.goto(path.as_uri())
        page.evaluate("document.querySelectorAll('details').forEach(fold => fold.open = true)")
        yield Visit(page, problems)
    finally:
        page.close()
