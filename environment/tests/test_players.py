"""Exported notebooks in a real browser, with no kernel and no network."""

import re
from collections.abc import Iterator

import nbformat
import pytest
from playwright.sync_api import Browser, Locator, Page, expect
from support import SIX_LINES, lab, write_notebook

from launcher import notebooks
from launcher.kernel import Kernel

ANIMATION = "outbreak.simulate(RunOptions.until(20).every(1)).animate()"
SLOWEST_FRAME_MS = 400
# x and y run from 0 to 10 and from 0 to 100, so a share of the plot's box tells a value.
CELLS = {
    "model": SIX_LINES + "sir",
    "player": ANIMATION,
    "other player": ANIMATION,
    "curves": """Charts.function("x^2", 0, 10).plus(Charts.function("x", 0, 10))
        .named("<img src=x>", "slow").labels("day", "cases")""",
    "field": """Scenario.of(Model.of("U"), Habitat.rectangle(0, 10, 0, 10))
        .start("U", "x + 2 * y").simulate(1).last().plot()""",
    "network": """var roads = Table.create(StringColumn.create("a", "Forlì"),
            StringColumn.create("b", "Bari"), DoubleColumn.create("w", 1.0));
        var towns = Table.create(StringColumn.create("town", "Forlì", "Bari"),
            DoubleColumn.create("x", 0, 4), DoubleColumn.create("y", 0, 3));
        var pair = Habitat.network(roads, "a", "b", "w");
        var two = Scenario.of(Model.of("U"), pair.located(towns, "town", "x", "y"))
            .seed("U", 12, "Forlì").seed("U", 345, "Bari");
        two.simulate(1).last().plot()""",
    "areas": '''Files.writeString(Path.of("two.geojson"), """
        {"type": "FeatureCollection", "features": [
          {"type": "Feature", "properties": {"name": "Forlì"}, "geometry": {"type": "Polygon",
            "coordinates": [[[10, 40], [11, 40], [11, 41], [10, 41], [10, 40]]]}},
          {"type": "Feature", "properties": {"name": "Bari"}, "geometry": {"type": "Polygon",
            "coordinates": [[[11, 40], [12, 40], [12, 41], [11, 41], [11, 40]]]}}
        ]}""");
        two.on(pair.located(Data.shapes("two.geojson"), "name")).simulate(1).last().plot()''',
    "region": """Scenario.of(Model.of("U"), Habitat.region(Data.shapes("two.geojson")))
        .start("U", 7).simulate(1).last().plot().mark(11, 40.5, "Middle")""",
    "bars": 'Charts.bars(towns, "town", "y")',
    "sliders": 'Explore.of(outbreak).slider("beta", 1, 3).show(s -> s.simulate(5).last().plot())',
}


def work_the_player(page: Page, output: Locator) -> None:
    slider = output.get_by_role("slider")
    picture = output.locator("canvas")
    expect(slider).to_be_visible()
    slider.fill("0")
    first_frame = picture.screenshot()

    output.get_by_role("button", name="Play").click()
    expect(slider).not_to_have_value("0")
    output.get_by_role("button", name="Pause").click()
    paused_at = slider.input_value()
    # Timers fire in order, so a player that still ran would step before this one, at any load.
    page.evaluate("delay => new Promise(done => setTimeout(done, delay))", 2 * SLOWEST_FRAME_MS)
    assert slider.input_value() == paused_at

    slider.fill("3")
    output.get_by_role("button", name="Step forward").click()
    expect(slider).to_have_value("4")
    output.get_by_role("button", name="Step back").click()
    expect(slider).to_have_value("3")
    for focus in (picture, slider):
        focus.click()
        slider.evaluate("slider => slider.value = 3")
        for key, position in (("ArrowRight", "4"), ("ArrowRight", "5"), ("ArrowLeft", "4")):
            page.keyboard.press(key)
            expect(slider).to_have_value(position)

    slider.press("End")
    expect(slider).to_have_value(str(slider.get_attribute("max")))
    assert picture.screenshot() != first_frame


@pytest.fixture(scope="module")
def exported(kernel: Kernel, tmp_path_factory: pytest.TempPathFactory) -> str:
    path = write_notebook(tmp_path_factory.mktemp("export") / "all.ipynb", *CELLS.values())
    notebook = notebooks.read(path)
    prose = r"Speed $c = 2\sqrt{d r}$ if $\text{a<b}$, and $$R_0 = \frac{\beta}{\gamma}$$"
    notebook.cells.append(nbformat.v4.new_markdown_cell(prose))
    path.write_text(nbformat.writes(notebook), encoding="utf-8")
    result = lab(["run", path])
    assert result.returncode == 0, result.stderr
    return path.with_suffix(".html").as_uri()


@pytest.fixture
def page(browser: Browser, exported: str) -> Iterator[Page]:
    with browser.new_context(offline=True) as context:
        opened = context.new_page()
        faults: list[str] = []
        opened.on("pageerror", lambda error: faults.append(error.message))
        opened.on("requestfailed", lambda request: faults.append(request.url))
        opened.goto(exported)
        yield opened
        assert not faults


def output(page: Page, name: str) -> Locator:
    return page.locator(".jp-OutputArea").nth(list(CELLS).index(name))


def point(figure: Locator, across: float, down: float) -> None:
    """Moves the pointer to shares of the picture's width and height."""
    expect(figure.locator("canvas")).to_be_attached()
    picture = figure.locator("img")
    picture.scroll_into_view_if_needed()
    box = picture.bounding_box()
    assert box is not None
    figure.page.mouse.move(box["x"] + across * box["width"], box["y"] + down * box["height"])


def reading(figure: Locator, across: float, down: float) -> dict[str, str]:
    """The tooltip's lines by what they name; a line that is only a name has an empty value."""
    point(figure, across, down)
    lines = figure.get_by_role("tooltip").inner_text().splitlines()
    return {name: value for name, _, value in (line.partition(" = ") for line in lines)}


def test_a_player_leaves_the_others_alone(page: Page) -> None:
    other = output(page, "other player").get_by_role("slider")
    untouched = other.input_value()
    work_the_player(page, output(page, "player"))
    assert other.input_value() == untouched


def test_the_speed_sets_the_pace_of_the_frames(page: Page) -> None:
    page.clock.install()
    page.clock.pause_at("2100-01-01")
    player = output(page, "player")
    shown = []
    for speed in ("½×", "2×"):
        player.get_by_role("slider").fill("0")
        player.get_by_label("Speed").select_option(label=speed)
        player.get_by_role("button", name="Play").click()
        page.clock.run_for(2000)
        shown.append(int(player.get_by_role("slider").input_value()))
    # The 21 frames take five seconds at the usual speed.
    assert shown == [4, 16]


def test_hover_reads_the_nearest_curve_and_keeps_its_name_as_text(page: Page) -> None:
    curves = output(page, "curves")
    fast, slow = reading(curves, 0.8, 0.35), reading(curves, 0.8, 0.8)
    assert "<img src=x>" in fast
    assert float(fast["cases"]) == pytest.approx(float(fast["day"]) ** 2, rel=1e-3)
    assert "slow" in slow
    assert float(slow["cases"]) == float(slow["day"]) == pytest.approx(8, abs=0.1)
    expect(curves.locator("img")).to_have_count(1)


def test_a_drag_zooms_and_a_double_click_undoes_it(page: Page) -> None:
    curves = output(page, "curves")
    start, end = (float(reading(curves, at, 0.82)["day"]) for at in (0.4, 0.6))
    point(curves, 0.4, 0.5)
    page.mouse.down()
    point(curves, 0.6, 0.5)
    page.mouse.up()
    expect(curves.locator("canvas")).to_be_visible()
    assert float(reading(curves, 0.095, 0.82)["day"]) == pytest.approx(start, abs=0.05)
    assert float(reading(curves, 0.965, 0.8)["day"]) == pytest.approx(end, abs=0.05)
    curves.locator("img").dblclick()
    expect(curves.locator("canvas")).to_be_hidden()
    assert float(reading(curves, 0.4, 0.82)["day"]) == start


def test_a_click_on_the_legend_hides_a_curve_and_gives_the_other_its_room(page: Page) -> None:
    curves = output(page, "curves")
    before = curves.locator("img").screenshot()
    point(curves, 0.12, 0.045)
    page.mouse.down()
    page.mouse.up()
    assert curves.locator("img").screenshot() != before
    left = reading(curves, 0.8, 0.25)
    assert "slow" in left
    assert float(left["day"]) == pytest.approx(8, abs=0.1)
    curves.get_by_role("button", name="Reset").click()
    assert "<img src=x>" in reading(curves, 0.8, 0.35)


def test_hover_reads_a_field(page: Page) -> None:
    read = reading(output(page, "field"), 0.25, 0.25)
    x, y = float(read["x"]), float(read["y"])
    assert x < 3 < 7 < y
    assert float(read["U"]) == pytest.approx(x + 2 * y, rel=5e-3)


def test_hover_names_places_areas_and_bars(page: Page) -> None:
    assert reading(output(page, "network"), 0.84, 0.105) == {"Bari": "", "U": "345"}
    assert reading(output(page, "areas"), 0.3, 0.5) == {"Forlì": "", "U": "12"}
    assert reading(output(page, "areas"), 0.65, 0.5) == {"Bari": "", "U": "345"}
    assert reading(output(page, "bars"), 0.75, 0.5) == {"Bari": "", "y": "3"}


def test_a_region_reads_in_degrees_and_names_its_marks(page: Page) -> None:
    read = reading(output(page, "region"), 0.485, 0.48)
    assert read["U"] == "7"
    assert "Middle" in read
    place = float(read["longitude"]), float(read["latitude"])
    assert place == pytest.approx((11, 40.5), abs=0.02)


def test_equations_are_typeset_in_outputs_and_in_prose(page: Page) -> None:
    expect(output(page, "model").locator("math mtr")).to_have_count(3)
    prose = page.locator(".jp-MarkdownCell")
    expect(prose.locator("math msqrt")).to_be_visible()
    expect(prose.locator("math mfrac")).to_have_text("βγ")
    expect(prose.locator("mtext")).to_have_text("a<b")
    expect(page.locator("main")).not_to_contain_text(re.compile(r"[$\\]"))


def test_where_no_script_runs_stills_show(browser: Browser, exported: str) -> None:
    with browser.new_context(offline=True, java_script_enabled=False) as context:
        page = context.new_page()
        page.goto(exported)
        for name in ("player", "curves", "sliders"):
            box = output(page, name).locator("img").bounding_box()
            assert box is not None
            assert box["width"] > 300
        assert page.get_by_role("slider").count() == 0
