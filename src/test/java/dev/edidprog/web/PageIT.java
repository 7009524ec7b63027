package dev.edidprog.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.edidprog.Child;
import dev.edidprog.Http;
import dev.edidprog.LineProcess;
import dev.edidprog.Needs;
import dev.edidprog.Postgres;
import dev.edidprog.Samples;
import dev.edidprog.edid.Edits;
import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WindowType;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.support.ui.Select;

/** The demonstration, in Chromium. */
class PageIT extends InChromium {
  @BeforeEach
  void open() throws IOException {
    serve();
    expect(tile(4, ".word"), "READY");
  }

  private static String tile(int number, String part) {
    return ".tile:nth-child(" + number + ") " + part;
  }

  private void scan(int slot, String label, String word) {
    find(tile(slot, ".word")).click();
    new Actions(browser).sendKeys(label + Keys.ENTER).perform();
    expect(tile(slot, ".word"), word);
  }

  private void seat(int slot, String panel) {
    new Select(find(tile(slot, ".seat"))).selectByValue(panel);
    expect(tile(slot, ".hint"), panel.equals("none") ? "empty" : panel);
  }

  @Test
  void theDemonstrationSeatsPanelsAtTheWorkbenchToo() throws IOException {
    find("#to-workbench").click();
    new Select(find("#chip .seat")).selectByValue("damaged");
    expect("#chip .what", "DAMAGED");
    find("#do-repairChip").click();
    expect("#image .notes", "B156XW04-V6");
    assertFits("html, #workbench, .head, .tools");
    shoot("workbench-demo-800");

    find("#to-bench").click();
    scan(1, "L1", "PASS");
    find("#to-workbench").click();
    expect("#chip", "Read the chip again");
  }

  @Test
  void anOperatorScansPanelsAndLooksOneUp() throws IOException {
    seat(1, "damaged");
    seat(2, "write-protected");
    seat(3, "none");
    scan(1, "LCD-7731-0042", "PASS");
    scan(2, "LCD-7731-0043", "FAIL");
    scan(3, "LCD-7731-0044", "ERROR");
    expect(tile(2, ".detail"), "write-protected");
    expect(tile(2, ".remedy"), "WP pin");
    expect("#count", "3");
    expect("#yield", "50%");
    expect("#first-pass", "50%");
    expect(tile(1, ".age"), "s ago");
    assertFits("html, #tiles, .tile, .detail");
    shoot("bench-800");
    resize(1440, 900);
    shoot("bench-1440");
    resize(800, 480);

    find("#to-history").click();
    expect("#runs", "0044");
    expect("#failures", "write-protected");
    expect("#failures .fail", "B: 1");
    expect("#first-passes", "1 of 2");
    shoot("history-800");
    find("#query").sendKeys("0042");
    Child.await(() -> browser.findElements(By.cssSelector("#runs tr")).size() == 1);
    find("#runs tr").click();
    expect("#record", "B156XW04 V6");
    // The header's first byte, two of the serial number, a timing byte and the checksum, twice.
    assertThat(browser.findElements(By.tagName("mark"))).hasSize(10);
    assertFits(".card");
    shoot("record-800");

    find("#restore").click();
    assertThat(browser.switchTo().alert().getText()).contains("Scan that panel's label");
    browser.switchTo().alert().sendKeys("LCD-7731-0042");
    browser.switchTo().alert().accept();
    Child.await(() -> Files.readAllBytes(folder.resolve("home/demo/A/24c02.bin"))[0] == 0x50);
    expect(tile(1, ".word"), "RESTORED");
    assertFits(".tile");
  }

  @Test
  void labelsAndEdidStringsStayText() throws IOException {
    byte[] panel = Edits.with(Samples.hd(), "text_2", "<u>part</u>");
    Files.write(folder.resolve("home/demo/A/24c02.bin"), panel);
    new Select(find(tile(1, ".job"))).selectByValue("hd-verify");
    Child.await(() -> new Http(station.url()).get("api/slots").toString().contains("hd-verify"));
    scan(1, "<u>label</u>", "FAIL");
    find(tile(1, ".who")).click();
    expect("#record", "<u>part</u>");
    expect("#record", "<u>label</u>");
    find("#to-history").click();
    expect("#runs", "<u>label</u>");
    assertThat(browser.findElements(By.tagName("u"))).isEmpty();
  }

  @Test
  void aScanRunsAtOnceWithManyTabsOpenAndTheOthersShowIt() throws IOException {
    String first = browser.getWindowHandle();
    for (int tab = 0; tab < 7; tab++) {
      browser.switchTo().newWindow(WindowType.TAB).get(station.url());
      expect(tile(4, ".word"), "READY");
    }
    scan(1, "LCD-1", "PASS");
    browser.switchTo().window(first);
    expect(tile(1, ".who"), "LCD-1");
    scan(2, "LCD-1", "PASS");
    expect(tile(2, ".again"), "passed before, in run 1");
    assertFits("html, #tiles, .tile, .detail");
    shoot("again-800");
  }

  @Test
  void aScanThatIsHeldUpSaysSoAndNeverRuns() throws IOException {
    scan(1, "LCD-1", "PASS");
    station.signal("STOP");
    new Actions(browser).sendKeys("LCD-2" + Keys.ENTER).perform();
    expect("#notice", "Not run: LCD-2");
    station.signal("CONT");
    expect(tile(1, ".word"), "NOT RUN");
    assertFits(".tile");
    shoot("not-run-800");
    scan(1, "LCD-1", "PASS");
    assertThat(new Http(station.url()).get("api/runs").findValuesAsText("label"))
        .containsExactly("LCD-1", "LCD-1");
  }

  @Test
  void lostRecordsAreAWarningOnThePageAndEachRunALineInTheLog() throws IOException {
    scan(1, "LCD-1", "PASS");
    Child.await(() -> station.err().contains("label=LCD-1 serial=1000 outcome=pass"));
    Files.delete(folder.resolve("home/demo/station.db"));
    expect("#warnings", "deleted");
    assertFits("html");
    shoot("warning-800");
    find("#warnings button").click();
    assertThat(find("#warnings").getText()).isEmpty();
  }

  @Test
  void aSilentStationLeavesNoPassOnTheScreen() throws IOException {
    find(tile(1, ".start")).click();
    expect(tile(1, ".word"), "BUSY");
    expect(tile(1, ".word"), "PASS");
    station.signal("STOP");
    expect("#offline", "No connection");
    assertThat(find("#tiles").getText()).contains("OFFLINE").doesNotContain("PASS");
    shoot("offline-800");
    station.signal("CONT");
    expect(tile(1, ".word"), "PASS");
    station.close();
    expect(tile(1, ".word"), "OFFLINE");
  }

  @Test
  void onALineThePageShowsTheLinkAndSearchesEveryStation() throws IOException {
    assertThat(find("#line").isDisplayed()).isFalse();
    try (Postgres server = new Postgres(Needs.postgres())) {
      server.create("line");
      String table = server.table("line", 100, folder);
      try (LineProcess other = new LineProcess(folder.resolve("other"), table)) {
        other.flash(other.http(), "A", "FAR-1");
        other.awaitCopied();
      }
      try (LineProcess here = new LineProcess(folder.resolve("here"), table)) {
        browser.get(here.child().url() + "#history");
        expect("#line", "Line up");
        expect("#line", "100 in hand, 9998900 left");
        find("#scope").click();
        expect("#runs", "other 1");
        shoot("line-history");

        find("#scope").click();
        find("#to-bench").click();
        server.kill();
        scan(1, "NEAR-1", "PASS");
        expect("#line", "Line down");
        expect("#line", "Backlog 1");
        assertFits("body, #line");
        shoot("line-down");
      }
    }
  }
}
