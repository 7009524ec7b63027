package dev.edidprog.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.edidprog.Child;
import dev.edidprog.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.support.ui.ExpectedConditions;
import org.openqa.selenium.support.ui.WebDriverWait;

/** A station and a browser. Screenshots go to target/screenshots. */
abstract class InChromium {
  @TempDir Path folder;
  Child station;
  ChromeDriver browser;

  /** Starts a station with these options, and opens its page at 800x480. */
  void serve(String... arguments) throws IOException {
    ChromeOptions options = new ChromeOptions().setBinary(Needs.program("chromium").toFile());
    var driver =
        new ChromeDriverService.Builder()
            .usingDriverExecutable(Needs.program("chromedriver").toFile());
    options.addArguments(
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync");
    if ((int) Files.getAttribute(Path.of("/proc/self"), "unix:uid") == 0) {
      options.addArguments("--no-sandbox"); // Chromium will not start as root without it.
    }
    station =
        new Child(folder, Child.LAUNCHER, "serve", "--listen", "127.0.0.1:0", List.of(arguments));
    browser = new ChromeDriver(driver.build(), options);
    resize(800, 480);
    browser.get(station.url());
  }

  @AfterEach
  void close() {
    if (station != null) {
      station.close();
    }
    if (browser != null) {
      browser.quit();
    }
  }

  void resize(int width, int height) {
    browser.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
  }

  WebElement find(String css) {
    return browser.findElement(By.cssSelector(css));
  }

  void expect(String css, String text) {
    new WebDriverWait(browser, Duration.ofSeconds(30), Duration.ofMillis(20))
        .until(ExpectedConditions.textToBePresentInElementLocated(By.cssSelector(css), text));
  }

  void assertFits(String css) {
    String overflows =
        "return [...document.querySelectorAll(arguments[0])].filter(e =>"
            + " e.scrollWidth > e.clientWidth + 1 || e.scrollHeight > e.clientHeight + 1).length";
    assertThat(browser.executeScript(overflows, css)).as(css + " overflows").isEqualTo(0L);
  }

  void shoot(String name) throws IOException {
    Path shots = Files.createDirectories(Path.of("target", "screenshots"));
    Files.write(shots.resolve(name + ".png"), browser.getScreenshotAs(OutputType.BYTES));
  }
}
