"""The page in headless Chromium, against the real command. Set PATTARAI_SCREENSHOTS to a folder to keep pictures."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
DRIVER = shutil.which("chromedriver")
FLAGS = "headless disable-gpu disable-quic no-first-run disable-background-networking disable-component-update"
pytestmark = pytest.mark.skipif(not (CHROMIUM and DRIVER), reason="needs chromium and chromedriver")


@pytest.fixture
def address(workspace):
    command = [sys.executable, "-m", "pattarai.workbench.cli", "serve", "--port", "0", "--timeout", "60"]
    with subprocess.Popen([*command, "-w", workspace.root], stderr=subprocess.PIPE, encoding="utf-8") as server:
        try:
            yield next(found[0] for line in server.stderr if (found := re.search(r"http://\S+", line)))
        finally:
            server.terminate()


@pytest.fixture
def browser():
    webdriver = pytest.importorskip("selenium.webdriver")
    options = webdriver.ChromeOptions()
    options.binary_location = CHROMIUM
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    for flag in [*FLAGS.split(), "disable-sync", "window-size=1100,1100", *["no-sandbox"] * is_root]:
        options.add_argument(f"--{flag}")
    with webdriver.Chrome(options, webdriver.ChromeService(DRIVER)) as driver:
        yield driver


def test_a_visit(address, browser, workspace):
    from selenium.webdriver.support.wait import WebDriverWait

    def find(selector):
        return browser.find_element("css selector", selector)

    def text_of(selector):
        return browser.execute_script("return document.querySelector(arguments[0])?.textContent ?? ''", selector)

    def wait_for(selector, words):
        WebDriverWait(browser, 90, 0.1).until(lambda _: words in text_of(selector), f"no {words} in {selector}")

    def write(text):
        find("#text").clear()
        find("#text").send_keys(text + "\n")

    def photograph(name):
        if folder := os.environ.get("PATTARAI_SCREENSHOTS"):
            browser.save_screenshot(Path(folder, f"{name}.png"))

    assert address.startswith("http://127.0.0.1:")
    browser.get(address)
    wait_for("#workspace", "workspace")
    write("அந்த பையன் இரண்டு புத்தகங்களைப் படித்தான்.")
    wait_for("figure svg", "படித்தான்")
    assert "புத்தகம்|+noun" in text_of(".readings")
    photograph("sentence")

    find(".findings button").click()
    wait_for(".sentence h2", "அந்தப் பையன்")
    assert not text_of(".findings")

    write("நேற்று வந்த மாணவன் படிக்கும் புத்தகம் <img src=x> நல்லது")
    wait_for(".sentence h2", "<img src=x>")
    assert not browser.find_elements("css selector", "img")

    write("நேற்று வந்த மாணவன் புத்தகம் படித்தான்")
    wait_for(".sentence h2", "புத்தகம் படித்தான்")
    find(".sentence button:nth-child(2)").click()
    wait_for(".sentence .row", "parse 2 of")

    find("#text").clear()
    find("#text").send_keys("avan palam")
    wait_for("#offers", "பழம்")
    wait_for("#results", "Read as romanised")
    photograph("typing")
    next(offer for offer in browser.find_elements("css selector", "#offers button") if offer.text == "பழம்").click()
    assert find("#text").get_attribute("value") == "அவன் பழம்"

    for summary in browser.find_elements("css selector", "summary"):
        summary.click()
    find("#analysis").send_keys("வா+past+3sgf\n")
    wait_for("#forms", "வந்தாள்")
    wait_for("#operations", "/api/spell")
    photograph("tools")

    write("அவன் வந்தாள்")
    wait_for("figure svg", "does not agree")
    path = workspace.folder("grammar") / "errors" / "agreement.grammar"
    path.write_text(edited := path.read_text().replace("does not agree", "disagrees"))
    wait_for("figure svg", "disagrees")
    path.write_text(edited + "rule broken: ->\n")
    wait_for("#problems", "agreement.grammar")
    photograph("mistake")

    loaded = browser.execute_script("return performance.getEntriesByType('resource').map(entry => entry.name)")
    assert loaded and all(name.startswith(address) for name in loaded)
    assert browser.get_log("browser") == []
