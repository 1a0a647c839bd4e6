"""The browsers for the tests that open a page. Both are headless, and neither uses the network."""

import json
import os
import shutil

# Firefox calls its makers' servers in the background, unless each of these is set.
QUIET_FIREFOX = {
    "app.normandy.enabled": False,
    "app.update.disabledForTesting": True,
    "browser.newtabpage.enabled": False,
    "browser.region.network.url": "",
    "browser.region.update.enabled": False,
    "browser.safebrowsing.blockedURIs.enabled": False,
    "browser.safebrowsing.downloads.enabled": False,
    "browser.safebrowsing.malware.enabled": False,
    "browser.safebrowsing.phishing.enabled": False,
    "browser.safebrowsing.update.enabled": False,
    "browser.search.update": False,
    "browser.topsites.contile.enabled": False,
    "datareporting.healthreport.uploadEnabled": False,
    "datareporting.policy.dataSubmissionEnabled": False,
    "datareporting.usage.uploadEnabled": False,
    "dom.push.connection.enabled": False,
    "extensions.getAddons.cache.enabled": False,
    "extensions.systemAddon.update.enabled": False,
    "extensions.update.enabled": False,
    "media.gmp-manager.updateEnabled": False,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "network.dns.disabled": True,
    "network.proxy.type": 0,
    "network.trr.mode": 5,
    "services.settings.server": "data:,#remote-settings-dummy/v1",
    "toolkit.telemetry.enabled": False,
}


def program(*names):
    """Return the path of the first of these programs that is on the PATH.

    Selenium is given every path, because otherwise it tries to download what it needs.
    """
    paths = [path for path in map(shutil.which, names) if path]
    assert paths, f"this test needs {' or '.join(names)} on the PATH"
    return paths[0]


def open_chromium(motion=True):
    """Start Chromium, for use in a `with`. Without `motion`, it asks pages not to animate."""
    from selenium import webdriver

    options = webdriver.ChromeOptions()
    options.binary_location = program("chromium", "chromium-browser", "google-chrome")
    options.enable_bidi = True
    options.add_argument("--headless")
    options.add_argument("--window-size=1100,950")
    options.add_argument("--no-first-run")
    options.add_argument("--disable-sync")
    options.add_argument("--disable-background-networking")
    options.add_argument("--disable-component-update")
    options.add_argument("--host-resolver-rules=MAP * ~NOTFOUND")
    if not motion:
        options.add_argument("--force-prefers-reduced-motion")
    if hasattr(os, "geteuid") and os.geteuid() == 0:  # Chromium will not start as root without it.
        options.add_argument("--no-sandbox")
    # Below the level of a warning, the log holds the driver's own messages too.
    options.set_capability("goog:loggingPrefs", {"browser": "WARNING", "performance": "ALL"})
    return webdriver.Chrome(options, webdriver.ChromeService(program("chromedriver")))


def open_firefox(motion=True):
    """Start Firefox, for use in a `with`. Without `motion`, it asks pages not to animate."""
    from selenium import webdriver

    options = webdriver.FirefoxOptions()
    options.binary_location = program("firefox-esr", "firefox")
    options.enable_bidi = True
    options.add_argument("--headless")
    for name, value in QUIET_FIREFOX.items():
        options.set_preference(name, value)
    options.set_preference("ui.prefersReducedMotion", int(not motion))
    # A released Firefox ignores "services.settings.server" unless this variable is set.
    environment = {**os.environ, "MOZ_REMOTE_SETTINGS_DEVTOOLS": "1"}
    service = webdriver.FirefoxService(program("geckodriver"), env=environment)
    return webdriver.Firefox(options, service)


BROWSERS = {"chromium": open_chromium, "firefox": open_firefox}


def requested(browser):
    """Return every address that Chromium has asked for since the last call."""
    events = [json.loads(entry["message"])["message"] for entry in browser.get_log("performance")]
    requests = [event for event in events if event["method"] == "Network.requestWillBeSent"]
    return {event["params"]["request"]["url"] for event in requests}
