"""Chromium, worked with a mouse and keys, and finding things by what they say."""
import os
import shutil

from selenium import webdriver
from selenium.common.exceptions import NoSuchElementException, StaleElementReferenceException
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.action_chains import ActionChains
from selenium.webdriver.common.by import By

from harness import wait_for

FLAGS = """headless disable-gpu disable-quic no-first-run disable-background-networking disable-sync
disable-component-update disable-dev-shm-usage"""
# It can reach nothing but this computer.
ONLY_LOOPBACK = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE 192.0.2.1"
PHONE, LAPTOP = (390, 844), (1280, 800)

FIND = """
return Array.from(document.querySelectorAll('a, button, input, select, textarea, summary, canvas'))
  .find((each) => each.checkVisibility() && !each.disabled && [
    each.getAttribute('aria-label') || each.firstChild && each.firstChild.textContent,
    each.labels && each.labels[0] && each.labels[0].firstChild.textContent,
    each.matches('.song') && each.children[1].textContent,
  ].includes(arguments[0]))
"""


class Browser:
    def __init__(self, folder, env, size=LAPTOP, flags=("mute-audio",)):
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium")
        for flag in FLAGS.split() + list(flags) + ["no-sandbox"] * (os.geteuid() == 0):
            options.add_argument(f"--{flag}")
        options.add_argument(ONLY_LOOPBACK)
        options.add_argument(f"--user-data-dir={folder}")
        options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
        self.driver = webdriver.Chrome(
            service=Service(shutil.which("chromedriver"), env=env), options=options
        )
        self.resize(size)

    def resize(self, size):
        metrics = {"width": size[0], "height": size[1], "deviceScaleFactor": 1, "mobile": False}
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)

    def open(self, url):
        self.driver.get(url)

    def run(self, script, *arguments):
        return self.driver.execute_script(script, *arguments)

    def errors(self):
        """Of the page's own code. A request that is refused is none."""
        logged = self.driver.get_log("browser")
        return [entry["message"] for entry in logged if entry["source"] != "network"]

    def text(self, selector="body"):
        return self.driver.find_element(By.CSS_SELECTOR, selector).text

    def wait_for(self, words, selector="body"):
        try:
            wait_for(lambda: words in self.text(selector), f"'{words}' in {selector}")
        except AssertionError as failure:
            raise AssertionError(
                f"{failure}, on a page with: {self.text()} {self.errors()}"
            ) from None

    def find(self, name):
        return wait_for(lambda: self.run(FIND, name), f"'{name}' on the page", 30)

    def click(self, name):
        try:
            self.find(name).click()
        except StaleElementReferenceException:
            self.find(name).click()

    def choose(self, name, choice):
        def has_chosen():
            try:
                self.find(name).find_element(By.XPATH, f"option[. = '{choice}']").click()
            except (NoSuchElementException, StaleElementReferenceException):
                return False
            return True

        wait_for(has_chosen, f"'{choice}' in the menu {name}", 30)

    def click_across(self, name, share):
        element = self.find(name)
        offset = round((share - 0.5) * element.size["width"])
        ActionChains(self.driver, 0).move_to_element_with_offset(
            element, offset, 0
        ).click().perform()

    def drag(self, name, right=0, down=0):
        mouse = ActionChains(self.driver, 50).click_and_hold(self.find(name))
        mouse.move_by_offset(right // 2, down // 2).move_by_offset(
            right - right // 2, down - down // 2
        )
        mouse.release().perform()

    def drop(self, *paths):
        data = {"items": [], "files": list(map(str, paths)), "dragOperationsMask": 1}
        for kind in ("dragEnter", "dragOver", "drop"):
            event = {"type": kind, "x": 200, "y": 300, "data": data}
            self.driver.execute_cdp_cmd("Input.dispatchDragEvent", event)

    def type(self, *keys):
        ActionChains(self.driver, 0).send_keys(*keys).perform()

    def close(self):
        self.driver.quit()
