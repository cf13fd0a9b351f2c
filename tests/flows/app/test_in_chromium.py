"""From an empty folder to a printed sheet with no terminal, on the code of a wheel."""

import re
import shutil

import pytest

from tests.support.builders import REDUNDANT, Output, fhwa_line, write_inventory
from tests.support.wheel import unpacked_wheel
from tests.support.workbench import opened, typed

expect = pytest.importorskip("playwright.sync_api").expect
from tests.support.browser import CHROMIUM, chromium, drawn  # noqa: E402

pytestmark = [pytest.mark.slow, pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")]
ROAD = "<img src=x onerror=alert(1)>"
DROP = """([name, text]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([text], name));
  document.getElementById("drop").dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""
FOCUSED = "document.activeElement.name || document.activeElement.textContent"


def tab_to(page, wanted, key="Tab"):
    """A closed group is opened on the way."""
    for _ in range(250):
        if page.evaluate(FOCUSED) == wanted:
            return
        if page.evaluate("document.activeElement.matches('#fields details:not([open]) summary')"):
            page.keyboard.press("Enter")
        page.keyboard.press(key)
    raise AssertionError(f"the keyboard does not reach {wanted}")


def settled(page):
    page.wait_for_selector("#verdict[data-state=whole]")
    return page.inner_text("#verdict .word b")


def test_from_an_empty_folder_to_a_printed_sheet(tmp_path):
    inventory = write_inventory(
        tmp_path / "PA24.txt", [fhwa_line("B1", _007=f"'{ROAD}'", _029="9000"), fhwa_line("B2")]
    )
    (work := tmp_path / "work").mkdir()
    with opened(work, unpacked_wheel(tmp_path / "site")) as (process, address), chromium() as browser:
        page, asked, faults = browser.new_page(viewport={"width": 1280, "height": 720}), [], []
        page.set_default_timeout(90_000)
        page.on("request", lambda request: asked.append(request.url))
        page.on("pageerror", faults.append)
        page.on("dialog", lambda dialog: faults.append(dialog.message) or dialog.dismiss())
        drawn(page.goto(address).frame.page)
        page.evaluate(DROP, [inventory.name, inventory.read_text()])
        page.get_by_role("button", name="Run", exact=True).click()
        page.get_by_role("link", name=ROAD).click()
        page.get_by_role("link", name="Enter its plans").click()
        assert settled(page) == "Unverified"
        expect(page.locator("[name=panels]")).to_have_attribute("placeholder", "≈ 5")

        # From here to the save, by the keyboard alone.
        plans = typed(REDUNDANT) | {"girder_depth_in": "6'-8\"", "lateral_area_in2": "3"}
        for name in page.eval_on_selector_all("#fields [name]", "all => all.map(field => field.name)"):
            if name in plans:
                tab_to(page, name)
                page.keyboard.type(plans[name].split("_")[0] if name == "transverse_bracing" else plans[name])
        assert settled(page) == "Nonredundant"
        tab_to(page, "girder_depth_in", "Shift+Tab")
        expect(page.locator("#drawing .in-hand").first).to_have_text("80 in")
        assert page.evaluate("document.documentElement.scrollWidth") <= 1280
        page.wait_for_function("fetch('files').then(answer => answer.json()).then(files => files.unsaved.length)")
        page.reload()
        assert settled(page) == "Nonredundant"

        tab_to(page, "Try a retrofit")
        page.keyboard.press("Enter")
        page.wait_for_selector(".field.tried")
        assert (settled(page), page.get_by_text("Save and run").count()) == ("Redundant", 0)
        assert re.search(
            r"Inspection rank\s+1\s+1\s+2\b.*Retrofit to do.*\$.*\$.*none", page.inner_text(".standing"), re.S
        )
        page.keyboard.press("Enter")
        assert settled(page) == "Nonredundant"
        page.keyboard.press("Control+s")
        expect(page.locator("#ran")).to_contain_text("Saved in", timeout=90_000)

        page.get_by_role("link", name="Calculation sheet").click()
        expect(page.locator(".paper")).to_contain_text("nonredundant", ignore_case=True, timeout=90_000)
        assert page.pdf().count(b"/Type /Page\n") > 2
        page.get_by_role("link", name="Budget").click()
        expect(page.locator("#page")).to_contain_text("The set that removes the most risk", timeout=90_000)
        page.get_by_role("button", name="Stop").click()
        assert (process.wait(60), faults) == (0, [])
        assert all(url.startswith(address) for url in asked)

    out = Output(work / "results")
    by_command = Output(tmp_path / "other").publish(inventory, "--details", out.folder / "workbench" / "entered.xlsx")
    assert out.by_number("priorities")["B1"]["redundancy_class"] == "nonredundant"
    for table in ("priorities", "redundancy", "fractures", "deck_bracing", "retrofits"):
        assert out.unstamped(table) == by_command.unstamped(table)


def test_a_risk_index_that_rests_on_an_estimate_of_fatigue_is_marked_beside_the_form(demo, tmp_path):
    bridge = next(r for r in demo.rows("priorities") if r["basis"] == "detailed" and r["fatigue_estimated_inputs"])
    shutil.copytree(demo.folder, tmp_path / "results")
    with opened(tmp_path) as (_, address), chromium() as browser:
        page = browser.new_page()
        page.set_default_timeout(90_000)
        page.goto(f"{address}#view=enter&of={bridge['state']}&number={bridge['structure_number']}")
        settled(page)
        assert re.search(r"Risk index(\s+≈ \S+){2}", page.inner_text(".standing"))
