package dev.edidprog.flash;

import static dev.edidprog.Samples.padded;
import static dev.edidprog.Samples.wsxga;
import static org.assertj.core.api.Assertions.assertThat;

import dev.edidprog.bus.mock.MockBus;
import dev.edidprog.edid.Edits;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;

/** Two sister panels that take turns on one bus, with one backup folder. */
abstract class TwoPanels {
  @TempDir Path folder;
  final byte[] original = Edits.withSerialNumber(wsxga(), 1);
  final byte[] sisters = Edits.withSerialNumber(wsxga(), 2);
  final MockBus panel = new MockBus().holding(original);
  final MockBus sister = new MockBus().holding(sisters);

  Programmer on(MockBus bus) {
    return new Programmer(bus, folder);
  }

  void assertRestores(MockBus bus, byte[] bytes) {
    assertThat(on(bus).restore().passed()).isTrue();
    assertThat(bus.contents()).isEqualTo(padded(bytes, 256));
  }

  void assertAsksForAName(MockBus bus) {
    byte[] before = bus.contents();
    assertThat(on(bus).restore().reason()).isEqualTo(Reason.WHICH_BACKUP);
    assertThat(bus.contents()).isEqualTo(before);
  }
}
