"""Live sliders in JupyterLab, in a real browser."""

import json
from collections.abc import Iterator

import pytest
from playwright.sync_api import Browser, Locator, expect
from support import SIX_LINES, Tab

from launcher.jupyterlab_process import Server

# At beta = 2.5 the work never ends by itself.
CELLS = {
    "start": SIX_LINES,
    "table": """Explore.of(outbreak).slider("beta", 0.5, 3).logSlider("d", 0.03, 100)
        .choice("gamma", 1, 0.5, "1 / 0").show(s -> s.theory().table())""",
    "figure": """Explore.of(outbreak).slider("beta", 0.5, 9)
        .show(s -> s.simulate(30).last().plot("S").title("beta is " + s.parameter("beta")))""",
    "slow": """Explore.of(outbreak).slider("beta", 0.5, 3).show(s -> {
          double beta = s.parameter("beta");
          if (beta == 2.5) s.with("gamma", "1 + sin(t)").simulate(RunOptions.until(1e9).every(5e8));
          if (beta == 0.5) return "" + new int[] {}[0];
          return "drawn at " + beta;
        })""",
    "tiny": """Explore.of(outbreak.with("d", 2e-9)).slider("d", 1e-9, 1e-8)
        .show(s -> "d is " + s.parameter("d"))""",
    "sticky": """var begun = new CopyOnWriteArrayList<Double>();
        var gate = new Semaphore(1);
        Explore.of(outbreak).slider("beta", 0.5, 3).show(s -> {
          begun.add(s.parameter("beta"));
          gate.acquireUninterruptibly();
          return "drawn at " + s.parameter("beta");
        })""",
    "release": """gate.release(9);
        while (!begun.contains(1.4)) Thread.sleep(10);
        System.out.print(begun);""",
}


@pytest.fixture(scope="module")
def tab(browser: Browser, server: Server) -> Iterator[Tab]:
    with Tab.opened(browser, server) as opened:
        opened.open(*CELLS.values())
        opened.run(0)
        yield opened


def run(tab: Tab, name: str) -> Locator:
    return tab.run(list(CELLS).index(name))


def enter(panel: Locator, slider: int, value: float) -> None:
    readout = panel.locator(".widget-readout").nth(slider)
    readout.fill(str(value))
    readout.press("Enter")


def row(panel: Locator, quantity: str) -> Locator:
    return panel.locator("tr", has_text=quantity).locator("td").nth(1)


def test_a_table_follows_each_kind_of_control_and_outlives_an_error(tab: Tab) -> None:
    panel = run(tab, "table")
    expect(panel.locator("table")).to_have_count(1)
    expect(row(panel, "R0")).to_have_text("2")
    expect(panel.locator(".widget-readout")).to_have_text(["2", "1"])
    panel.get_by_role("slider").first.press("End")
    expect(row(panel, "R0")).to_have_text("3")
    panel.get_by_role("slider").last.press("End")
    panel.get_by_role("combobox").select_option("1 / 0")
    expect(panel.get_by_role("alert")).to_contain_text("division by zero")
    expect(panel.get_by_role("alert")).not_to_contain_text("org.epifront")
    panel.get_by_role("combobox").select_option("0.5")
    # 2 sqrt(d (beta - gamma)) = 2 sqrt(100 * 2.5)
    expect(row(panel, "linear speed")).to_have_text("31.6228")
    expect(panel.get_by_role("alert")).to_have_count(0)


def test_a_figure_follows_a_drag_and_shows_the_warnings_of_its_run(tab: Tab) -> None:
    panel = run(tab, "figure")
    picture = panel.locator("img")
    expect(picture).to_have_attribute("alt", "beta is 2.0 (S against x)")
    track = panel.locator(".noUi-base").bounding_box()
    assert track is not None
    panel.get_by_role("slider").hover()
    tab.page.mouse.down()
    tab.page.mouse.move(track["x"] + track["width"] + 20, track["y"], steps=30)
    expect(picture).to_have_attribute("alt", "beta is 9.0 (S against x)")
    tab.page.mouse.up()
    expect(panel.locator(".epifront-warning")).to_contain_text("edge")
    picture.hover(position={"x": 300, "y": 200})
    expect(panel.get_by_role("tooltip")).to_contain_text("S = ")


def test_slow_work_gives_way_to_a_newer_value_and_to_the_stop_button(tab: Tab) -> None:
    panel = run(tab, "slow")
    enter(panel, 0, 2.5)
    expect(panel).to_contain_text("Working…")
    enter(panel, 0, 1.5)
    expect(panel).to_contain_text("drawn at 1.5")
    expect(panel).not_to_contain_text("Working…")

    enter(panel, 0, 2.5)
    expect(panel).to_contain_text("Working…")
    tab.page.locator("[data-command='notebook:interrupt-kernel']").click()
    expect(panel.get_by_role("alert")).to_contain_text("Stopped")
    enter(panel, 0, 0.5)
    expect(panel.get_by_role("alert")).to_contain_text("ArrayIndexOutOfBoundsException")
    enter(panel, 0, 3)
    expect(panel).to_contain_text("drawn at 3.0")


def test_a_key_moves_a_tiny_slider_by_one_step(tab: Tab) -> None:
    panel = run(tab, "tiny")
    panel.get_by_role("slider").press("ArrowRight")
    expect(panel).to_contain_text("d is 2.01E-9")


def test_stale_values_are_dropped(tab: Tab) -> None:
    panel = run(tab, "sticky")
    enter(panel, 0, 1.1)
    expect(panel).to_contain_text("Working…")
    for value in (1.2, 1.3, 1.4):
        enter(panel, 0, value)
    expect(run(tab, "release")).to_have_text("[2.0, 1.1, 1.4]", use_inner_text=True)
    expect(panel).to_contain_text("drawn at 1.4")


def test_a_saved_notebook_holds_a_still_and_no_dead_widget(tab: Tab) -> None:
    run(tab, "figure")
    tab.save()
    saved = json.loads((tab.server.folder / tab.name).read_text(encoding="utf-8"))
    (still,) = saved["cells"][list(CELLS).index("figure")]["outputs"]
    assert set(still["data"]) == {"image/png", "text/html", "text/plain"}


def test_after_a_restart_a_new_run_revives_the_sliders(tab: Tab) -> None:
    panel = run(tab, "table")
    tab.page.locator("[data-command='notebook:restart-kernel']").click()
    tab.page.locator(".jp-Dialog").get_by_role("button", name="Confirm").click()
    expect(panel.locator(".jupyter-widgets-disconnected").first).to_be_visible()
    expect(tab.page.get_by_text("Java (epifront) | Idle")).to_be_visible()
    tab.runs = 0
    tab.run(0)
    panel = run(tab, "table")
    panel.get_by_role("slider").first.press("End")
    expect(row(panel, "R0")).to_have_text("3")
