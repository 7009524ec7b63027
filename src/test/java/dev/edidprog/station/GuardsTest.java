package dev.edidprog.station;

import static dev.edidprog.Samples.hd;
import static dev.edidprog.Samples.wsxga;
import static dev.edidprog.station.Benches.HD_JOB;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.edidprog.Samples;
import dev.edidprog.bus.mock.MockBus;
import dev.edidprog.edid.Edits;
import dev.edidprog.station.RunRecord.Result;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a job asks of a panel, its label and its serial number. */
class GuardsTest {
  private static final byte[] BLANK = new byte[0];

  @TempDir Path home;
  private final MockBus bus = new MockBus();
  private Station station;

  private void open(String jobs) throws Exception {
    if (station != null) {
      station.close();
    }
    station = Benches.open(home, jobs, bus);
  }

  @AfterEach
  void close() {
    station.close();
  }

  private RunRecord run(byte[] panel, String label) throws StationException {
    bus.holding(panel);
    return station.run("A", null, label);
  }

  private String reason(byte[] panel) throws StationException {
    return run(panel, "").ending().reason();
  }

  @Test
  void aNumberOutsideTheJobsRangeIsNotKept() throws Exception {
    open(HD_JOB);
    run(BLANK, "");
    open(HD_JOB.replace("1000, last = 999999", "5000, last = 5999"));
    assertThat(run(bus.contents(), "").serial()).isEqualTo(5000);
    assertThat(Edits.serialNumber(bus.contents())).isEqualTo(5000);
  }

  @Test
  void aNumberStaysWithTheFirstLabelThatItHad() throws Exception {
    open(HD_JOB);
    run(BLANK, "");
    byte[] panel = bus.contents();
    assertThat(run(panel, "L1").serial()).isEqualTo(1000);
    RunRecord second = run(panel, "L2");
    assertThat(second.ending().outcome()).isEqualTo(Result.ERROR);
    assertThat(second.ending().message()).contains("1000", "L1");
    assertThat(second.serial()).isNull();
    assertThat(bus.contents()).isEqualTo(panel);
    assertThat(run(panel, "L1").serial()).isEqualTo(1000);
    assertThat(run(panel, "").serial()).isEqualTo(1000);
    assertThat(run(BLANK, "L2").serial()).isEqualTo(1001);
  }

  @Test
  void anotherModelFailsUnwrittenAndIsNamed() throws Exception {
    open(HD_JOB + "accepts = ['blank', 'B156XW04-V6']");
    RunRecord record = run(wsxga(), "");
    assertThat(record.ending().outcome()).isEqualTo(Result.FAIL);
    assertThat(record.ending().message()).contains("B154SW01", "1680x1050", "unchanged");
    assertThat(reason(Samples.with(wsxga(), 0x38, 0))).isEqualTo("not-accepted");
    assertThat(reason(Edits.with(hd(), "text_2", "B156XW09 V0"))).isEqualTo("not-accepted");
    assertThat(bus.writeCycles()).isZero();
    assertThat(run(BLANK, "").serial()).isEqualTo(1000);
    assertThat(reason(Edits.with(hd(), "week", "9"))).isEqualTo("written");
    assertThat(reason(Samples.with(hd(), 0x38, 0))).isEqualTo("written");
  }

  @Test
  void theJobsOwnImageIsAlwaysAcceptedAndABlankOnlyIfNamed() throws Exception {
    open(HD_JOB + "accepts = ['B154PW04-V0']");
    assertThat(reason(BLANK)).isEqualTo("not-accepted");
    byte[] numbered = Edits.withSerialNumber(hd(), 77);
    for (byte[] panel : List.of(hd(), numbered, Edits.withSerialText(numbered, "SN77"))) {
      assertThat(reason(panel)).isEqualTo("written");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 8, 15})
  void aPanelThatThisStationLeftTornIsAcceptedEvenAfterARestart(int cycle) throws Exception {
    String job = HD_JOB + "accepts = ['blank']";
    open(job);
    bus.unplugAtWriteCycle(cycle);
    assertThat(reason(BLANK)).isEqualTo("contact-lost");
    byte[] torn = bus.plugged(true).contents();
    open(job);
    assertThat(reason(Samples.with(wsxga(), 0x38, 0))).isEqualTo("not-accepted");
    assertThat(reason(torn)).isEqualTo("written");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " ", "\r\n", "LCD-", "LCD-1LCD-2", "xLCD-1", "LCD-1\r2"})
  void aBadLabelStartsNoRunAndPutsOutTheLastPass(String label) throws Exception {
    open(HD_JOB + "label = 'LCD-[0-9]+'");
    run(BLANK, "LCD-7");
    assertThatThrownBy(() -> run(BLANK, label))
        .isInstanceOfSatisfying(
            StationException.class,
            e -> assertThat(e.kind()).isEqualTo(StationException.Kind.INVALID));
    assertThat(Benches.records(station)).hasSize(1);
    assertThat(bus.contents()).containsOnly(0xFF);
    assertThat(station.slots().get(0).problem()).contains("Scan its label");
  }

  @Test
  void aScannersControlCharactersAreStrippedAndAnEarlierPassIsShown() throws Exception {
    open(HD_JOB + "label = 'LCD-[0-9]+'");
    assertThat(run(BLANK, "\u0002LCD-\u001d7\0\r\n").label()).isEqualTo("LCD-7");
    assertThat(station.slots().get(0).passedBefore()).isNull();
    assertThat(station.slots().get(0).percent()).isEqualTo(100);
    run(BLANK, "LCD-7");
    assertThat(station.slots().get(0).passedBefore()).isOne();
    run(BLANK, "LCD-8");
    assertThat(station.slots().get(0).passedBefore()).isNull();
  }

  @Test
  void aVerifyWithARangeHoldsTheNumberAgainstItsLabel() throws Exception {
    open(HD_JOB + HD_JOB.replace("\"hd\"", "'check'") + "action = 'verify'");
    run(BLANK, "L1");
    assertThat(station.run("A", "check", "L2").ending().reason()).isEqualTo("other-label");
    assertThat(station.run("A", "check", "L1").ending().reason()).isEqualTo("matches");
  }

  @Test
  void aVerifyWithARangeRequiresANumberFromItAndItsText() throws Exception {
    String verify = HD_JOB + "action = 'verify'";
    open(verify);
    assertThat(reason(Edits.withSerialNumber(hd(), 1000))).isEqualTo("matches");
    RunRecord low = run(Edits.withSerialNumber(hd(), 999), "");
    assertThat(low.ending().outcome()).isEqualTo(Result.FAIL);
    assertThat(low.ending().message()).contains("999", "1000 to 999999");
    assertThat(reason(wsxga())).isEqualTo("differs");
    open(verify.replace(" }", ", text = 'SN{serial}' }"));
    byte[] numbered = Edits.withSerialNumber(hd(), 1000);
    assertThat(reason(Edits.withSerialText(numbered, "SN1000"))).isEqualTo("matches");
    assertThat(reason(Edits.withSerialText(numbered, "SN1001"))).isEqualTo("wrong-serial");
  }
}
