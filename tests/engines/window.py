"""A browser's window, driven through WebDriver.

Panel puts every component in a shadow root, which WebDriver's selectors do not enter. So elements are found
by a script, and clicked by their place.
"""

from urllib.parse import parse_qsl, urlencode, urlsplit

import numpy as np
from selenium.common import JavascriptException
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.wait import WebDriverWait

from tests.browser.visitor import LAYER, SETTLED, WAIT

_FIND = """
const [selectors, text] = arguments
const inside = (each) => (each.shadowRoot ? below(each.shadowRoot) : [])
const below = (root) =>
  [...inside(root), ...[...root.querySelectorAll("*")].flatMap((each) => [each, ...inside(each)])]
const named = (each) => `${each.ariaLabel} ${each.title} ${each.textContent} ${each.shadowRoot?.textContent}`
let found = [document.body]
for (const selector of selectors) found = found.flatMap(below).filter((each) => each.matches(selector))
const element = found.find((each) => each.getBoundingClientRect().width && named(each).includes(text))
element?.scrollIntoView({block: "nearest"})
return element?.getBoundingClientRect().toJSON()
"""
_HEAR_ERRORS = """
window.heard = []
addEventListener("error", (event) => heard.push(event.message))
addEventListener("unhandledrejection", (event) => heard.push(String(event.reason)))
"""


class Window:
    def __init__(self, driver, url):
        self.driver, self.url = driver, url

    def until(self, condition, what="the page did not change"):
        """Its first true value. While a page loads, a script may fail or a curve be missing."""
        wait = WebDriverWait(self.driver, WAIT / 1000, 0.1, (JavascriptException, KeyError))
        return wait.until(lambda _: condition(), what)

    def open(self, **query):
        self.driver.get(f"{self.url}?{urlencode(query)}")
        self.loaded()

    def loaded(self):
        self.box(".card")
        self.settle()
        self.driver.execute_script(_HEAR_ERRORS)

    def settle(self):
        self.until(lambda: self.driver.execute_script(f"return Bokeh.documents[0].is_idle && {SETTLED}"))

    @property
    def errors(self):
        return self.driver.execute_script("return heard")

    @property
    def query(self):
        return dict(parse_qsl(urlsplit(self.driver.execute_script("return location.href")).query))

    def box(self, *selectors, text=""):
        """Of the first visible element, once there is one. Each selector is sought within the one before."""
        return self.until(
            lambda: self.driver.execute_script(_FIND, selectors, text), f"no {selectors} {text}"
        )

    def drag(self, box, start, stop):
        """Between two shares of a box's width."""
        actions, y = ActionChains(self.driver, duration=30), round(box["y"] + box["height"] / 2)
        pointer = actions.w3c_actions.pointer_action
        pointer.move_to_location(round(box["x"] + start * box["width"]), y).pointer_down()
        for share in np.linspace(start, stop, 5)[1:] if stop != start else ():
            pointer.move_to_location(round(box["x"] + share * box["width"]), y)
        pointer.pointer_up()
        actions.perform()

    def click(self, *selectors, text=""):
        self.settle()
        self.drag(self.box(*selectors, text=text), 0.5, 0.5)

    def type(self, *selectors, text):
        """Over what the box holds."""
        self.click(*selectors)
        actions = ActionChains(self.driver).key_down(Keys.CONTROL).send_keys("a").key_up(Keys.CONTROL)
        actions.send_keys(text.replace("\n", Keys.ENTER)).perform()

    def curves(self, view):
        data = self.driver.execute_script(f"return ({LAYER})(arguments[0])", [view, "curves", 0])
        lines = zip(data["name"], data["xs"], data["ys"], strict=True)
        return {name: (np.array(x, float), np.array(y, float)) for name, x, y in lines}
