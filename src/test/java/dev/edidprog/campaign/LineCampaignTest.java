package dev.edidprog.campaign;

import static org.assertj.core.api.Assertions.assertThat;

import dev.edidprog.Needs;
import org.junit.jupiter.api.Test;

class LineCampaignTest {
  @Test
  void killsOfStationsAndOfTheirServerDoubleNoNumberAndLoseNoRecord() throws Exception {
    Findings findings = LineCampaign.run(Needs.postgres(), 8, 1);
    assertThat(findings.violations).isEmpty();
    assertThat(findings.counts)
        .containsKeys("kills of the server", "kills of a station", "recorded: pass");
    assertThat(findings.counts.get("numbers read from chips")).isPositive();
  }
}
