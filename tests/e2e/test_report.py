"""--report, as Chromium shows it. Skipped without Chromium, its driver or Selenium."""

import os
import re
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pytest

import harness
from stand_ins import FRIENDS

webdriver = pytest.importorskip("selenium.webdriver")
pytestmark = pytest.mark.no_sanitize

FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update",
         "--disable-dev-shm-usage", "--window-size=1100,900"]

# The pictures' texts that reach outside their box, or outside their picture.
SPILLED = """
    const outside = (inner, outer) => inner.left < outer.left - 1 || inner.right > outer.right + 1
        || inner.top < outer.top - 1 || inner.bottom > outer.bottom + 1;
    return [...document.querySelectorAll('svg text')].filter(text => {
        const frame = text.closest('.state')?.querySelector('.box') ?? text.closest('svg');
        return outside(text.getBoundingClientRect(), frame.getBoundingClientRect());
    }).map(text => text.textContent);
"""


class Page:
    def __init__(self, browser: Any, path: Path) -> None:
        self.browser = browser
        browser.get(path.as_uri())

    def all(self, selector: str, what: str = "textContent") -> list[Any]:
        script = f"return [...document.querySelectorAll(arguments[0])].map(item => item.{what})"
        return list(self.browser.execute_script(script, selector))

    def assert_sound(self) -> None:
        assert self.browser.execute_script(SPILLED) == []
        assert self.all("script, link, img, iframe, [src], [href]") == []
        assert self.browser.get_log("browser") == []


def open_browser(profile: Path) -> Any:
    chromium, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if chromium is None or driver is None:
        pytest.skip("Chromium or its driver is absent")
    options = webdriver.ChromeOptions()
    options.binary_location = chromium
    for flag in [*FLAGS, f"--user-data-dir={profile}", *["--no-sandbox"] * (os.geteuid() == 0)]:
        options.add_argument(flag)
    return webdriver.Chrome(options=options, service=webdriver.chrome.service.Service(driver))


@pytest.fixture
def browser(tmp_path: Path) -> Iterator[Any]:
    with open_browser(tmp_path / "profile") as opened:
        yield opened


def check_charts(page: Page, steps: list[dict[str, Any]]) -> None:
    for chart, key in ("active", "active"), ("messages", "messages"), ("time", "seconds"):
        values = [step[key] for step in steps]
        heights = page.all(f"#{chart} .linear .paint", "getBBox().height")
        scale = max(heights) / max(values)
        assert heights == pytest.approx([value * scale for value in values], abs=1.1)
    assert page.all("#active .linear title")[0] == "Superstep 1: 13 (state 0, bulk plan)"
    assert page.all("#time svg", "checkVisibility()") == [True, False]
    page.browser.find_element("css selector", "label[for=log]").click()
    assert page.all("#time svg", "checkVisibility()") == [False, True]


def check_sv(browser: Any, folder: Path) -> None:
    stats = harness.run("sv", FRIENDS, "--report", folder / "sv.html", ranks=2).stats
    page = Page(browser, folder / "sv.html")
    page.assert_sound()
    tiles = dict(zip(page.all("dt"), page.all("dd")))
    assert (tiles["Vertices"], tiles["Supersteps"]) == ("13", str(stats["supersteps"]))
    check_charts(page, stats["steps"])

    dot = harness.palgolc("--emit=dot", "sv").stdout
    states = re.findall(r"^ *s(\d+) \[", dot, re.MULTILINE)
    assert page.all("#machine .state", "id") == [f"state-{state}" for state in states]
    assert len(page.all("#machine .arrow")) == len(re.findall(r"^ *s\d+ -> ", dot, re.MULTILINE))
    assert page.all("#chains .party") == ["u", "D[u]"]
    assert page.all("#chains .round .value") == ["u", "D[D[u]]"]


def check_long_run_with_markup(browser: Any, folder: Path) -> None:
    """Also a chain whose labels are too long for their places."""
    markup = "<img src=x> & '\"<!--"
    chain = "Parent[" * 8 + "u" + "]" * 8
    program = harness.source(f"""# </pre><script>document.title = 1</script>
output top
for v in V
  local Parent[v] := v
end
do
  for u in V
    local Parent[u] := {chain}
  end
until iteration >= 1000
let top = minimum [v | v <- V]
""", markup)
    graph = harness.write_graph(folder / f"{markup}.txt", [("<b>bold", "<i>")])
    harness.run(program, graph, "--report", folder / "long.html")
    page = Page(browser, folder / "long.html")
    page.assert_sound()
    assert browser.title == f"{markup} · Palgol run" and page.all("h1") == [markup]
    assert page.all("#run code") == [str(graph)] and "<b>bold" in page.all("td code")
    assert page.all("pre")[0].strip() == "</pre><script>document.title = 1</script>"
    assert 200 < len(page.all("#time .linear .bar")) <= 220
    assert len(page.all("#chains .round")) == 4 and chain in page.all("#chains title")


def check_long_chain_fits(browser: Any, folder: Path) -> None:
    chain = "D[" * 11 + "u" + "]" * 11
    steps = (f"for u in V\n  local D[u] := {value}\nend\n" for value in ("u", chain))
    harness.run(harness.source("".join(steps)), FRIENDS, "--report", folder / "chain.html")
    page = Page(browser, folder / "chain.html")
    page.assert_sound()
    assert page.all("#chains .value")[-1] == chain
    assert page.all("#chains .picture", "scrollWidth <= item.clientWidth") == [True]


def test_reports_in_a_browser(browser: Any, tmp_path: Path) -> None:
    """One test, since starting the browser costs more than all the rest."""
    check_sv(browser, tmp_path)
    check_long_run_with_markup(browser, tmp_path)
    check_long_chain_fits(browser, tmp_path)
    harness.interpret("sv", "-", "--report", tmp_path / "empty.html")
    Page(browser, tmp_path / "empty.html").assert_sound()
