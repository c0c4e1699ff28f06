package org.costate.web.page;

import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.logging.Level;
import org.openqa.selenium.By;
import org.openqa.selenium.ElementClickInterceptedException;
import org.openqa.selenium.Keys;
import org.openqa.selenium.StaleElementReferenceException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.support.ui.WebDriverWait;

/** Headless Chromium. Every step waits for its condition, so a loaded machine only slows it. */
record Browser(ChromeDriver driver) implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(90);

  /** Naming both programs keeps Selenium from downloading any. */
  static Browser start(Path downloads) {
    Optional<Path> browser = Programs.find("chromium", "chromium-browser", "google-chrome");
    Optional<Path> driver = Programs.find("chromedriver");
    if (browser.isEmpty() || driver.isEmpty()) {
      String cause = "chromium and chromedriver are not both on PATH.";
      if (System.getenv("COSTATE_REQUIRE_BROWSER") != null) {
        fail("COSTATE_REQUIRE_BROWSER is set, but " + cause);
      }
      System.err.println("The browser tests were left out: " + cause);
      abort("The browser tests were left out: " + cause);
    }
    ChromeOptions options = new ChromeOptions().setBinary(browser.orElseThrow().toFile());
    options.addArguments(
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--disable-dev-shm-usage",
        "--no-first-run",
        "--no-proxy-server",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--window-size=1280,1000");
    if ("root".equals(System.getProperty("user.name"))) {
      // Chromium refuses to start as root with its sandbox on.
      options.addArguments("--no-sandbox");
    }
    options.setExperimentalOption(
        "prefs",
        Map.of(
            "download.default_directory",
            downloads.toString(),
            "profile.default_content_setting_values.automatic_downloads",
            1));
    options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "WARNING"));
    ChromeDriverService service =
        new ChromeDriverService.Builder()
            .usingDriverExecutable(driver.orElseThrow().toFile())
            .withTimeout(PATIENCE)
            .build();
    return new Browser(new ChromeDriver(service, options));
  }

  /** Loads the page afresh, without the draft of an earlier test. */
  void open(String url, String route) {
    driver.get("about:blank");
    driver.executeCdpCommand(
        "Storage.clearDataForOrigin", Map.of("origin", url, "storageTypes", "indexeddb"));
    driver.get(url + "/" + route);
  }

  void reload() {
    driver.navigate().refresh();
  }

  void await(String what, BooleanSupplier condition) {
    new WebDriverWait(driver, PATIENCE, Duration.ofMillis(50))
        .ignoring(StaleElementReferenceException.class, ElementClickInterceptedException.class)
        .withMessage(() -> what + ", on a page that reads:\n" + text("body") + "\n" + complaints())
        .until(ignored -> condition.getAsBoolean());
  }

  WebElement find(String css) {
    await(css, () -> count(css) > 0);
    return driver.findElement(By.cssSelector(css));
  }

  int count(String css) {
    return driver.findElements(By.cssSelector(css)).size();
  }

  /** The visible text of everything that matches, with each run of white space as one space. */
  String text(String css) {
    String script =
        "return [...document.querySelectorAll(arguments[0])]"
            + ".filter(e => e.checkVisibility()).map(e => e.innerText).join(' ')";
    return String.valueOf(run(script, css)).replaceAll("\\s+", " ").strip();
  }

  void awaitText(String css, String wanted) {
    await("\"" + wanted + "\" in " + css, () -> text(css).contains(wanted));
  }

  /** The control that a screen reader knows by this name. */
  static String labelled(String name) {
    return "[aria-label=\"" + name + "\"]";
  }

  String value(String css) {
    return find(css).getDomProperty("value");
  }

  /** Replaces a field's text from the keyboard, and leaves the field. */
  void type(String css, String text) {
    WebElement field = find(css);
    run("arguments[0].focus(); arguments[0].select()", field);
    field.sendKeys(text, Keys.TAB);
  }

  void choose(String css, String value) {
    click(By.cssSelector(css + " option[value=\"" + value + "\"]"));
  }

  void press(String words) {
    click(By.xpath("//*[self::button or self::a][normalize-space()=\"" + words + "\"]"));
  }

  void click(By target) {
    await(
        "a click on " + target,
        () -> {
          // The last match, because an open dialog lies over the rest and comes after it.
          List<WebElement> matches = driver.findElements(target);
          boolean ready = !matches.isEmpty() && matches.get(matches.size() - 1).isDisplayed();
          if (ready) {
            matches.get(matches.size() - 1).click();
          }
          return ready;
        });
  }

  void upload(Path file) {
    find("#file").sendKeys(file.toAbsolutePath().toString());
  }

  Object run(String script, Object... arguments) {
    return driver.executeScript(script, arguments);
  }

  /** The pixels of a chart, to tell whether it changed. */
  String picture(String css) {
    String script = "return document.querySelector(arguments[0] + ' canvas')?.toDataURL() ?? ''";
    return String.valueOf(run(script, css));
  }

  /**
   * Errors in the console since the last call, which include violations of the Content Security
   * Policy. The browser also logs each refusal that the page handles, and those are left out.
   */
  List<String> complaints() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .filter(entry -> entry.getLevel().equals(Level.SEVERE))
        .map(LogEntry::getMessage)
        .filter(text -> !text.matches("(?s).*Failed to load resource: (.* of (401|422)|net::).*"))
        .toList();
  }

  @Override
  public void close() {
    driver.quit();
  }
}
