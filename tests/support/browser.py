"""Headless Chromium, and the steps that a person takes in it."""

import re
import shutil

# Chromium notes every refused request on the console, and a form that is sent back with its errors is one.
_REFUSED_FORM = re.compile(r"Failed to load resource: the server responded with a status of (400|409|412|422)")
# Each window would load its address bar's menus as two pages, and keep a spare process. This list takes the place of
# Playwright's own, so from the second line on it repeats what matters of that.
_UNWANTED = (
    "WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,SpareRendererForSitePerProcess,"
    "AimEnabled,AvoidUnnecessaryBeforeUnloadCheckSync,DestroyProfileOnBrowserClose,HttpsUpgrades,LensOverlay,"
    "HttpsFirstBalancedModeAutoEnable,MediaRouter,NetworkTimeServiceQuerying,OptimizationHints,PaintHolding,"
    "PreconnectToSearch"
)


def chromium_path():
    return next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)


def launch(playwright):
    flags = ["--disable-background-networking", "--disable-component-update", "--enable-unsafe-swiftshader"]
    # Only WebGL needs the emulated graphics card, which is a slow way to put a page together.
    flags += ["--disable-gpu-compositing", "--disable-smooth-scrolling", f"--disable-features={_UNWANTED}"]
    return playwright.chromium.launch(executable_path=chromium_path(), args=flags)


def watch_console(context):
    """A list that gathers the console errors and uncaught exceptions of every page of the context."""
    errors = []

    def note(message):
        if message.type == "error" and not _REFUSED_FORM.match(message.text):
            errors.append(f"{message.text} ({message.location['url']})")

    context.on("console", note)
    context.on("weberror", lambda failure: errors.append(str(failure.error)))
    return errors


def sign_in(page, username, password):
    page.goto("/sign-in/")
    page.get_by_label("Username").fill(username)
    page.get_by_label("Password").fill(password)
    page.get_by_role("button", name="Sign in").click()
    page.get_by_role("navigation", name="Site").wait_for()


def open_page(page, title):
    page.get_by_role("navigation", name="Sections").get_by_role("link", name=title, exact=True).click()


def type_in(page, values):
    for label, text in values.items():
        page.get_by_label(label, exact=True).last.fill(text)


def box_fields(x, y, z):
    titles = ("x, aft to forward", "y, side to side", "z, bottom to top")
    ends = zip(titles, (x, y, z), strict=True)
    return {f"{title}: {end}": text for title, texts in ends for end, text in zip(("from", "to"), texts, strict=True)}


def save(page):
    page.get_by_role("button", name="Save", exact=True).click()


def type_cells(page, first, *others):
    page.keyboard.type(first)
    for text in others:
        page.keyboard.press("Tab")
        page.keyboard.type(text)
