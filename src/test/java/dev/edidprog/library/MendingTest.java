package dev.edidprog.library;

import static dev.edidprog.library.Libraries.model;
import static dev.edidprog.library.Libraries.unit;
import static org.assertj.core.api.Assertions.assertThat;

import dev.edidprog.Samples;
import dev.edidprog.edid.Edits;
import dev.edidprog.edid.Repair.Consent;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MendingTest {
  private static final byte[] MODEL = model(0x033A, "LP156WH4-TLN2");
  private static final byte[] MINE = unit(MODEL, 424_242);

  @TempDir private Path home;

  private Mending mend(byte[] contents, byte[]... dumps) throws Exception {
    return Mending.of(contents, Map.of(), Libraries.of(home, dumps), Set.of());
  }

  private static void assertUnsure(Mending mending, int candidates) {
    assertThat(mending.repair().succeeded()).isFalse();
    assertThat(mending.match()).isEmpty();
    assertThat(mending.candidates()).hasSize(candidates);
  }

  @ParameterizedTest
  @CsvSource({
    "0x36, 00, true",
    "0x0A, 77 77, true",
    "0x38, 01 02 03 04, true",
    "0x30, FFFFFFFF FFFFFFFF FFFFFFFF FFFFFFFF, true",
    "0x20, 9C 17 E2 40 7B 05 D8 61, true",
    "0x4B, FE, true",
    "0x7E, 03, true",
    "0x78, FFFFFFFF FFFFFFFF, false"
  })
  void likelyDamageIsMendedAndTheUnitKeepsItsOwn(String offset, String hex, boolean borneOut)
      throws Exception {
    byte[] chip = Samples.padded(Samples.patch(MINE, Integer.decode(offset), hex), 256);
    Mending mending = mend(chip, unit(MODEL, 1), unit(MODEL, 2), unit(model(9, "LP9"), 3));
    assertThat(mending.repair().succeeded()).isTrue();
    assertThat(mending.repair().image()).isEqualTo(MINE);
    assertThat(mending.match().orElseThrow().checksumBearsOut()).isEqualTo(borneOut);
    assertThat(String.join(" ", mending.repair().reasons())).contains("LGD033A-", "2 units");
  }

  @Test
  void theChecksumChoosesAmongSistersThatDifferWhereTheDamageLies() throws Exception {
    byte[] sister = Samples.sealed(Samples.with(MINE, 0x36, MINE[0x36] + 9));
    assertThat(mend(Samples.with(MINE, 0x36, 0), sister, MINE).repair().image()).isEqualTo(MINE);
  }

  @Test
  void twoThatFitAlikeAreListedAndTheUserChooses() throws Exception {
    byte[] sister = Samples.sealed(Samples.with(MINE, 0x7B, 'X'));
    byte[] damaged = Samples.patch(MINE, 0x78, "FF".repeat(8));
    Mending mending = mend(damaged, unit(sister, 1), unit(MODEL, 2));
    assertUnsure(mending, 2);
    assertThat(mending.candidates())
        .extracting(choice -> Mending.with(damaged, choice.match().entry()).repair().image())
        .containsExactlyInAnyOrder(MINE, sister);
  }

  @Test
  void anotherModelThatMeetsTheChecksumIsNotTaken() throws Exception {
    byte[] sister = unit(model(0x033B, "LP156WH4-TLN1"), 1);
    Mending mending = mend(Samples.flip(MINE, 0x36, 3), sister);
    assertUnsure(mending, 1);
    assertThat(mending.candidates().get(0).checksumBearsOut()).isTrue();
  }

  @Test
  void wideDamageIsLeftToTheUser() throws Exception {
    byte[] damaged = MINE;
    for (int at : new int[] {0x19, 0x22, 0x37, 0x44, 0x62}) {
      damaged = Samples.flip(damaged, at, 1);
    }
    assertUnsure(mend(damaged, unit(MODEL, 1)), 1);
  }

  @Test
  void aDamagedSerialIsNeitherReplacedNorSealed() throws Exception {
    assertUnsure(mend(Samples.flip(MINE, 0x0D, 4), MINE), 1);
    assertUnsure(mend(Samples.patch(MINE, 0x08, "FF".repeat(8)), MINE), 1);
    // Here the serial text shares the last page with the checksum.
    byte[] last = Samples.sealed(Samples.patch(MODEL, 0x6F, "FF"));
    assertUnsure(mend(Samples.patch(last, 0x70, "00".repeat(16)), last), 1);
  }

  @Test
  void aModelWithoutSerialsGetsItsWholeFirstPagesBack() throws Exception {
    assertThat(mend(Samples.patch(MODEL, 0, "FF".repeat(16)), MODEL).repair().image())
        .isEqualTo(MODEL);
  }

  @Test
  void aSerialThatWasWrittenLateStays() throws Exception {
    byte[] stamped = Edits.withSerialNumber(MODEL, 0x00123457);
    assertThat(mend(Samples.with(stamped, 127, MODEL[127]), MODEL).repair().image())
        .isEqualTo(stamped);
  }

  @Test
  void anExtensionIsMendedAndNeverCutOff() throws Exception {
    byte[] image = Samples.twoBlocks();
    assertThat(mend(Samples.flip(image, 200, 2), image).repair().image()).isEqualTo(image);
    byte[] baseOnly = Samples.panel("B154PW04-V0");
    assertUnsure(mend(Samples.patch(image, 0x78, "FF".repeat(8)), baseOnly), 1);
    assertUnsure(mend(Samples.patch(image, 0x78, "00".repeat(8)), baseOnly), 1);
  }

  @Test
  void aBlockThatWasNotReadIsNotMadeUp() throws Exception {
    byte[] image = Samples.twoBlocks();
    byte[] sister = Samples.sealed(Samples.with(image, 0x83, 0x40));
    byte[] base = Arrays.copyOf(image, 128);
    Mending mending = mend(Samples.flip(base, 0x36, 1), image, sister);
    assertThat(mending.repair().succeeded()).isTrue();
    assertThat(mending.repair().image()).isEqualTo(base);
    assertThat(mend(base, image).candidates()).isEmpty();
  }

  @Test
  void anErasedExtensionIsOfferedBack() throws Exception {
    byte[] image = Samples.twoBlocks();
    byte[] chip = Samples.padded(Arrays.copyOf(image, 128), 256);
    assertUnsure(mend(chip, image), 1);
    Set<Consent> asked = Set.of(Consent.DROP_MISSING_BLOCKS);
    assertThat(Mending.of(chip, Map.of(), Libraries.of(home, image), asked).repair().image())
        .hasSize(128);
    Entry offered = mend(chip, image).candidates().get(0).match().entry();
    assertThat(Mending.with(chip, offered).repair().image()).isEqualTo(image);
  }

  @Test
  void aMatchComesBeforeANewChecksum() throws Exception {
    Library library = Libraries.of(home, MINE);
    var consents = Set.of(Consent.FIX_CHECKSUM);
    assertThat(
            Mending.of(Samples.flip(MINE, 0x36, 0), Map.of(), library, consents).repair().image())
        .isEqualTo(MINE);
  }

  @Test
  void soundContentsStayWhateverIsChosen() throws Exception {
    Entry other = Libraries.of(home, Samples.wsxga()).search("AUO").get(0);
    assertThat(Mending.with(MINE, other).repair().changes()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"00 FF", "00 FB"})
  void damageThatLooksLikeALateSerialIsNotSealedAgainstTheLibrary(String header) throws Exception {
    byte[] mine = Edits.withSerialNumber(MODEL, 0x0203);
    byte[] damaged = Samples.with(mine, 0x20, mine[0x20] + 5);
    byte[] sister = Samples.sealed(Samples.with(damaged, 0x21, mine[0x21] - 5));
    assertUnsure(mend(Samples.patch(damaged, 0, header), mine, sister), 2);
  }
}
