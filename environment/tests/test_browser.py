"""JupyterLab in a real browser: the first start, outputs, help and errors."""

import re

from playwright.sync_api import Browser, Route, expect
from support import SIX_LINES, Tab
from test_players import ANIMATION, work_the_player

from launcher.jupyterlab_process import Server

DOLLARS = 'Table.create(StringColumn.create("price", "$5", "$6 and $7", "<b>bold</b>"))'
FRAME = re.compile(r"\sat \S*\(")


def test_jupyterlab_is_on_loopback_behind_a_token(browser: Browser, server: Server) -> None:
    assert server.hostname == "127.0.0.1"
    with browser.new_context() as context:
        contents = f"{server.url}api/contents"
        assert context.request.get(contents).status == 403
        assert context.request.get(contents, params={"token": server.token}).ok


def test_the_tour_plays_on_its_first_screen_with_no_pop_up_and_no_cell_run(tab: Tab) -> None:
    tab.page.set_viewport_size({"width": 1440, "height": 900})
    tab.page.goto(tab.server.address("00-tour.ipynb"))
    expect(tab.page.get_by_text("Java (epifront) | Idle")).to_be_visible()
    expect(tab.cell(0).get_by_role("button", name="Play")).to_be_in_viewport(ratio=1)
    work_the_player(tab.page, tab.cell(0))
    expect(tab.page.locator(".Toastify__toast, .jp-Dialog")).to_have_count(0)


def test_a_cell_that_is_run_before_there_is_a_kernel_waits_for_it(tab: Tab) -> None:
    held: list[Route] = []
    tab.page.route(
        re.compile(r"/api/sessions\?"),
        lambda route: held.append(route) if route.request.method == "POST" else route.continue_(),
    )
    tab.page.goto(tab.write("var first = 6;", "first * 7"), wait_until="commit")
    tab.cell(0).locator(".cm-content").click()
    while not held:
        tab.page.wait_for_timeout(50)
    tab.page.keyboard.press("Shift+Enter")
    tab.page.keyboard.press("Shift+Enter")
    held[0].continue_()
    expect(tab.cell(1).locator(".jp-OutputArea-output")).to_have_text("42")


def test_cells_show_equations_tables_figures_and_players(tab: Tab) -> None:
    tab.open(SIX_LINES + "RoadSir.model()", DOLLARS, "outbreak.simulate(20).plot()", ANIMATION)
    equations, table, figure, player = (tab.run(index) for index in range(4))

    # The road's exchange is in the field's equation too.
    expect(equations.locator("mjx-container")).to_contain_text(re.compile("sides.*roads.*sides"))
    expect(equations.locator("mjx-merror")).to_have_count(0)
    expect(table.locator("td")).to_have_text(["$5", "$6 and $7", "<b>bold</b>"])
    expect(table.locator("mjx-container")).to_have_count(0)
    figure.locator("img").hover(position={"x": 350, "y": 200})
    expect(figure.get_by_role("tooltip")).to_contain_text("I = ")
    work_the_player(tab.page, player)


def test_extreme_outputs_stay_readable(tab: Tab) -> None:
    tab.open(
        """Files.writeString(Path.of("tiny.csv"), "t,I\\n1,2.5e-140\\n");
        System.out.print(Data.table("tiny.csv"));
        Scenario.of(Model.of("I"), Habitat.point()).start("I", 2.5e-140).simulate(1).totals()""",
        """var names = IntStream.range(0, 100).mapToObj(k -> (k < 60 ? "S" : "I") + k);
        Scenario.of(Model.of(names.toArray(String[]::new)), Habitat.point()).simulate(1)""",
        """var road = RoadSir.example().on(Habitat.halfPlane(0, 8, 8)).simulate(1);
        display(road.at(0).plot());
        road.last().plot()""",
    )
    tiny, large, roads = (tab.run(index) for index in range(3))
    expect(tiny.locator("pre")).to_contain_text("2.5e-140")
    expect(tiny).not_to_contain_text("0" * 10)
    expect(large.locator("img")).to_have_attribute("alt", "S (sum of 60), I (sum of 40) against t")
    expect(roads.locator("img")).to_have_count(2)
    empty, used = (int(str(image.get_attribute("width"))) for image in roads.locator("img").all())
    # A colour bar takes 77 pixels or more.
    assert used - empty > 60


def test_shift_tab_shows_the_javadoc_with_the_parameters_names(tab: Tab) -> None:
    tab.open(SIX_LINES, "")
    tab.run(0)
    tab.cell(1).locator(".cm-content").click()
    tab.page.keyboard.insert_text('outbreak.with("d", 2).seed("I", ')
    tab.page.keyboard.press("Shift+Tab")
    tooltip = tab.page.locator(".jp-Tooltip")
    expect(tooltip).to_contain_text("seed(String compartment, Object amount, double x)")
    expect(tooltip).to_contain_text("Adds an amount")


def test_a_mistake_shows_its_message_alone_and_a_bug_its_trace(tab: Tab) -> None:
    tab.open(SIX_LINES, 'outbreak.with("betta", 2).simulate(1)', "int[] none = {}; none[0]")
    tab.run(0)
    expect(tab.run(1)).to_have_text(re.compile(r"^No formula uses the parameter 'betta'[^(]*\.$"))
    bug = tab.run(2)
    expect(bug).to_contain_text("ArrayIndexOutOfBoundsException")
    expect(bug).to_contain_text(FRAME)


def test_the_export_menu_typesets_equations_too(tab: Tab) -> None:
    tab.open(SIX_LINES + "sir")
    tab.run(0)
    tab.save()
    page = tab.page.request.get(
        f"{tab.server.url}nbconvert/html/{tab.name}", params={"token": tab.server.token}
    )
    assert "<math" in page.text()
