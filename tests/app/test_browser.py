"""The page in Chromium, used as a person would use it."""

import json
import re

import pytest

import wsam_opt as ws
from tests.app.serving import COUNCIL, PARTIES, hard_election

expect = pytest.importorskip("playwright.sync_api").expect
slow = pytest.mark.slow


def choose(page, files):
    entries = [
        {"name": name, "mimeType": "", "buffer": text.encode() if isinstance(text, str) else text}
        for name, text in files.items()
    ]
    page.set_input_files("#files", entries)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def says(page, headline, figure=None):
    expect(page.locator("#status h2")).to_have_text(headline)
    if figure:
        expect(page.locator("#figure strong")).to_have_text(figure)


def council(page):
    choose(page, COUNCIL)
    says(page, "Proved the best", "0.53")


def fetch(page, group, kind, folder):
    with page.expect_download(timeout=90_000) as coming:
        page.get_by_role("group", name=group).get_by_role("button", name=kind).click()
    coming.value.save_as(path := folder / coming.value.suggested_filename)
    return path


def fill(page, label, text):
    page.get_by_label(label, exact=True).fill(text)
    page.keyboard.press("Enter")


def test_from_the_upload_to_the_download(page, tmp_path):
    council(page)
    expect(page.locator("#figures")).to_contain_text('"Total" is left out')
    expect(page.locator("#methods")).to_contain_text("D'Hondt")
    page.get_by_role("checkbox", name="WEFX").check()
    expect(page.locator("#status")).to_contain_text("that meets your ticks")
    path = fetch(page, "Full report", "JSON", tmp_path)
    saved = json.loads(path.read_text(encoding="utf-8"))
    assert (saved["status"], saved["require"]) == ("optimal", ["WEFX"])
    assert saved["assignment"] == ["Oak", "Elm", "Oak", "Ash"]


@slow
def test_move_pin_solve_the_rest_and_undo(page, tmp_path):
    council(page)
    page.get_by_label("Mayor goes to").select_option("Elm")
    says(page, "Your proposal", "6.27")
    expect(page.locator("#axiom-WEF1 .mark")).to_have_text("not met")
    assert "optimal" not in fetch(page, "Full report", "JSON", tmp_path).read_text("utf-8")
    press(page, "Pin Mayor")
    page.get_by_role("checkbox", name="WUQo").check()
    press(page, "Solve the rest")
    clash = json.loads(fetch(page, "The clash", "JSON", tmp_path).read_text("utf-8"))
    assert clash["conflict"] == ["WUQo", "fix Mayor=Elm"]
    press(page, "Undo")
    press(page, "Solve the rest")
    says(page, "Proved the best", "2.27")
    expect(page.get_by_label("Finance goes to")).to_have_value("Oak")
    press(page, "Undo")
    says(page, "Your proposal", "6.27")
    page.keyboard.press("Control+z")
    expect(page.locator("#rules")).to_contain_text("None yet")
    press(page, "Undo")
    says(page, "Proved the best", "0.53")
    press(page, "Redo")
    says(page, "Your proposal", "6.27")


@slow
def test_a_seat_is_dragged_and_a_method_is_tried(page):
    council(page)
    page.locator(".block", has_text="Mayor").drag_to(page.locator("#party-1"))
    says(page, "Your proposal", "6.27")
    press(page, "Adams")
    says(page, "Your proposal", "1.20")


@slow
@pytest.mark.parametrize("drop", ["Drop WUQo", "Drop this rule: Mayor goes to Ash."])
def test_a_conflict_offers_to_drop_each_member(page, drop):
    council(page)
    page.get_by_text("Add a rule").click()
    page.locator("#rule-party").select_option("Ash")
    press(page, "Add this rule")
    page.get_by_role("checkbox", name="WUQo").check()
    says(page, "No answer is possible")
    expect(page.locator(".clash")).to_have_count(2)
    press(page, drop)
    says(page, "Proved the best")
    expect(page.get_by_label("Mayor goes to", exact=True)).to_have_value(
        "Ash" if "WUQo" in drop else "Oak"
    )


@slow
def test_the_tables_are_edited_and_the_rules_follow(page, tmp_path):
    council(page)
    page.get_by_text("Add a rule").click()
    page.locator("#rule-kind").select_option("apart")
    press(page, "Add this rule")
    expect(page.locator("#rules .problem")).to_contain_text("two or more")
    for seat in ("Mayor", "Audit"):
        page.get_by_role("checkbox", name=seat).check()
    press(page, "Add this rule")
    page.get_by_text("See and edit the tables").click()
    fill(page, "Weight, Audit", "lots")
    says(page, "The figures need mending")
    expect(page.get_by_label("Weight, Audit")).to_have_accessible_description(
        re.compile("not a number")
    )
    fill(page, "Weight, Audit", "1.125")
    fill(page, "Name, seat 1", "Audit")  # a repeated name on the way must not merge their rules
    fill(page, "Name, seat 1", "Leader")
    fill(page, "Name, party 1", "Yew")
    press(page, "Remove Elm")
    press(page, "+ Add seat")
    for text in ("Roads", "3"):
        page.keyboard.type(text)
        page.keyboard.press("Tab")
    says(page, "Proved the best")
    assert ws.load(fetch(page, "The election", "Workbook", tmp_path)) == ws.Election(
        {"Yew": 60, "Ash": 10},
        {"Leader": 10, "Finance": 6, "Audit": "9/8", "Parks": 2, "Roads": 3},
        holders=["Yew", "Yew", "Yew", None, None],
        rules=[ws.Apart("Leader", "Audit")],
    )


@slow
def test_pasted_cells_with_two_readings_are_asked_about(page):
    page.get_by_label("Parties and their votes").fill(PARTIES.replace(",", "\t"))
    page.get_by_label("Seats and their weights").fill("Seat\tWeight\nA\t2.500\nB\t1.250\nC\t980")
    press(page, "Read these cells")
    expect(page.locator("#paste .problem")).to_contain_text("“Decimal mark” comma")
    page.get_by_label("Decimal mark").select_option("comma")
    press(page, "Read again")
    expect(page.locator("#figures")).to_contain_text("total weight 4,730")
    press(page, "Open…")  # the answer does not carry over to other cells
    page.get_by_label("Seats and their weights").fill("Seat\tWeight\nA\t1.500\nB\t1.750\nC\t9")
    press(page, "Read these cells")
    expect(page.locator("#paste .problem")).to_contain_text("could be 1.5 or 1500")


@slow
def test_a_bad_file_gets_its_message_beside_the_field_and_the_rest_is_kept(page):
    page.get_by_label("Parties and their votes").fill("half typed")
    council(page)
    page.get_by_label("Mayor goes to").select_option("Elm")
    press(page, "Open…")
    for data, message in [(b"%PDF-1.4", "is a PDF file"), (b"a" * (10**7 + 1), "10 MB")]:
        choose(page, {"minutes.xlsx": data})
        expect(page.locator("#files")).to_have_accessible_description(re.compile(message))
    expect(page.get_by_label("Parties and their votes")).to_have_value("half typed")
    press(page, "← Back to your work")
    says(page, "Your proposal", "6.27")


@slow
def test_a_file_is_dropped_on_the_page(page):
    page.wait_for_selector("#start")
    carried = page.evaluate_handle(
        """(files) => {
          const carried = new DataTransfer();
          for (const name in files) carried.items.add(new File([files[name]], name));
          return carried;
        }""",
        COUNCIL,
    )
    page.dispatch_event(".drop", "drop", {"dataTransfer": carried})
    says(page, "Proved the best", "0.53")


@slow
def test_a_reload_and_a_new_tab_lose_nothing(page, server):
    council(page)
    page.get_by_label("Mayor goes to").select_option("Elm")
    page.get_by_role("checkbox", name="WEF1").check()
    page.get_by_text("See and edit the tables").click()
    page.get_by_label("Title", exact=True).fill("Half a tit")
    page.reload()
    says(page, "Your proposal", "6.27")
    expect(page.get_by_role("checkbox", name="WEF1")).to_be_checked()
    expect(page.get_by_label("Title", exact=True)).to_have_value("Half a tit")
    with page.expect_response("**/api/keep"):
        page.keyboard.press("Tab")
    other = page.context.new_page()
    other.goto(server.address)
    says(other, "Your proposal", "6.27")
    for _ in range(3):
        press(page, "Undo")
    says(page, "Proved the best", "0.53")


@slow
def test_a_long_search_shows_its_best_outlasts_a_reload_and_stops(page):
    choose(page, {"hard.json": hard_election()})
    standing = re.compile(r"Best so far: δ = [\d,.]+ No answer can go below [\d,.]+")
    expect(page.locator("#status")).to_contain_text(standing)
    page.reload()
    says(page, "Searching…")
    press(page, "Stop")
    says(page, "Not proved to be the best")
    expect(page.locator("#status")).to_contain_text("The search was stopped.")
    expect(page.locator(".block")).to_have_count(70)


@slow
def test_names_stay_text(page):
    name = "<img src=x onerror=alert(1)><b>&amp;"
    election = {"title": name, "votes": {name: 2, "B": 1}, "weights": {name: 2, "__proto__": 1}}
    choose(page, {f"{name}.json": json.dumps(election)})
    says(page, "Proved the best")
    page.get_by_text("See and edit the tables").click()
    press(page, f"Pin {name}")
    expect(page.locator("#rules")).to_contain_text(f"{name} goes to {name}.")
    expect(page.locator("h1")).to_have_text(name)
    fill(page, "Votes, B", name)
    expect(page.locator(".problem")).to_contain_text(name)
    expect(page.locator("main img")).to_have_count(0)


@slow
def test_it_works_by_keyboard_in_a_narrow_window(page):
    def tab_to(control):
        expect(control).to_be_visible()
        for _ in range(120):
            page.keyboard.press("Tab")
            if control.evaluate("control => control === document.activeElement"):
                assert page.evaluate("document.documentElement.scrollWidth") == 320
                return
        pytest.fail("Tab does not reach it")

    page.set_viewport_size({"width": 320, "height": 640})
    tab_to(page.get_by_role("button", name="Northern Ireland"))
    page.keyboard.press("Enter")
    says(page, "Proved the best")
    tab_to(page.get_by_text("See and edit the tables"))
    page.keyboard.press("Enter")
    tab_to(health := page.get_by_label("Health goes to"))
    page.keyboard.press("End")
    says(page, "Your proposal")
    expect(health).to_be_focused()
    page.keyboard.press("Tab")
    page.keyboard.press("Space")
    expect(page.locator("#rules")).to_contain_text("Health goes to SDLP.")
    tab_to(page.get_by_role("button", name="Solve the rest"))
    page.keyboard.press("Enter")
    says(page, "Proved the best")
    tab_to(page.get_by_role("group", name="The election").get_by_role("button", name="JSON"))
    with page.expect_download():
        page.keyboard.press("Enter")
    unnamed = page.locator("input, select, textarea").evaluate_all(
        "all => all.filter(one => !one.labels.length && !one.ariaLabel).map(one => one.id)"
    )
    assert unnamed == []


@slow
@pytest.mark.parametrize("is_estate", [False, True])
def test_every_report_is_downloaded(page, tmp_path, is_estate):
    if is_estate:
        page.get_by_role("button", name="An estate with").click()
    else:
        council(page)
        page.get_by_text("More reports").click()
    starts = {".pdf": b"%PDF", ".png": b"\x89PNG", ".xlsx": b"PK", ".json": b"{", ".html": b"<!"}
    expect(page.locator(".offer")).to_have_count(3 if is_estate else 6)
    for offer in page.locator(".offer").all():
        for kind in offer.get_by_role("button").all_inner_texts():
            path = fetch(page, offer.get_attribute("aria-label"), kind, tmp_path)
            assert path.stat().st_size > 30
            assert path.read_bytes().startswith(starts.get(path.suffix, b"")), path


@slow
def test_an_estate_is_divided_negotiated_and_downloaded(page, tmp_path):
    page.get_by_role("button", name="An estate with").click()
    says(page, "Proved the best", "£90,000")
    expect(page.locator("#payments")).to_contain_text("Photos: goes to Heir A.")
    expect(page.locator("#payments")).to_contain_text("With House sold, nothing need be paid in.")
    expect(page.locator("#axiom-WUQ-1")).to_contain_text("without its dearest asset")
    page.get_by_label("House goes to").select_option("Heir B")
    says(page, "Your proposal", "£126,000")
    statement = fetch(page, "Full report", "Web page", tmp_path).read_text(encoding="utf-8")
    assert "Heir B pays in £126,000.00. It is not proved" in statement
    assert "put together by hand" in statement
    press(page, "Pin House")
    press(page, "Solve the rest")
    says(page, "Proved the best", "£114,000")
    page.get_by_text("See and edit the tables").click()
    fill(page, "Value, Savings", "much")
    expect(page.locator("#edit-cash .problem")).to_contain_text("not a number")
    fill(page, "Value, Savings", "90,000")
    says(page, "Proved the best", "£104,000")
    path = fetch(page, "The estate", "Workbook", tmp_path)
    assert ws.divide(ws.load_estate(path)).paid_in == 104_000
    press(page, "Open…")
    page.get_by_role("radio", name="Posts among parties").check()  # the file says what it is
    choose(page, {path.name: path.read_bytes()})
    says(page, "Proved the best", "£104,000")


@slow
def test_an_estate_of_cash_and_keepsakes_alone(page):
    estate = {"heirs": {"A": "1/4", "B": "3/4"}, "assets": {"Photos": 0}, "cash": 100}
    choose(page, {"estate.json": json.dumps(estate)})
    says(page, "Proved the best")
    expect(page.locator("#payments")).to_contain_text("The estate's account pays 75 to B.")


@slow
def test_it_speaks_the_words_of_the_file(page, tmp_path):
    groups, posts = "Group,Members\nOak,3\nElm,1\n", "Post,Allowance\nA,£900\nB,£250\nC,£50\n"
    choose(page, {"groups.csv": groups, "posts.csv": posts})
    says(page, "Proved the best", "£0.00")
    expect(page.locator("#chart")).to_contain_text("Drag a post to another group")
    expect(page.locator("#figures")).to_contain_text(re.compile("2 groups from.*weight £1,200"))
    page.get_by_text("See and edit the tables").click()
    fill(page, "Your word for a seat", "office")
    expect(page.locator("#chart")).to_contain_text("Drag an office to another group")
    says(page, "Proved the best")
    handout = fetch(page, "Handout", "Web page", tmp_path).read_text(encoding="utf-8")
    assert ["£900" in handout, "offices" in handout, "δ" in handout] == [True, True, False]
