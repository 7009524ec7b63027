package dev.edidprog.edid;

import static dev.edidprog.Samples.hd;
import static dev.edidprog.Samples.patch;
import static dev.edidprog.Samples.sealed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.edidprog.Needs;
import dev.edidprog.Samples;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

class MisreadTest {
  private final Random random = new Random(13);

  private static byte[] from(byte[] image, int first, IntUnaryOperator value) {
    byte[] read = image.clone();
    for (int i = first; i < read.length; i++) {
      read[i] = (byte) value.applyAsInt(i);
    }
    return read;
  }

  private static byte[] dropped(byte[] image, int at) {
    return from(image, at, i -> i + 1 < image.length ? image[i + 1] : 0xFF);
  }

  private static byte[] repeated(byte[] image, int at) {
    return from(image, at + 1, i -> image[i - 1]);
  }

  private byte[] garbled(byte[] image, int at) {
    return from(image, at, i -> random.nextInt());
  }

  private static boolean isMisread(byte[] bytes) {
    return Edid.decode(bytes).misread().isPresent();
  }

  private static void assertRefused(byte[] misread, String sign) {
    for (byte[] bytes : List.of(misread, sealed(misread), sealed(patch(misread, 0x7E, "00")))) {
      assertThat(Edid.decode(bytes).findings())
          .anyMatch(f -> f.isError() && f.code().equals("misread") && f.message().contains(sign));
      Repair repair = Repair.of(bytes, Samples.catalogue(), true);
      assertThat(repair.succeeded()).isFalse();
      assertThat(repair.obstacles()).singleElement().asString().contains(sign, "read it again");
      assertThatIllegalArgumentException().isThrownBy(() -> Edits.withNewChecksum(bytes));
    }
  }

  @Test
  void eachKindIsNamedAndNeverSealed() {
    assertRefused(dropped(hd(), 0x0C), "a byte was dropped before 0x12");
    assertRefused(repeated(hd(), 0x50), "a byte was repeated before 0x5A");
    assertRefused(dropped(dropped(hd(), 0x50), 0x50), "2 bytes were dropped");
    assertRefused(from(hd(), 8, i -> 0xFF), "from 0x08 on every byte is 0xFF");
    assertRefused(from(hd(), 0x48, i -> 0xFF), "from 0x48 on every byte is 0xFF");
    assertRefused(from(hd(), 8, i -> 0), "every byte is 0x00");
    assertRefused(from(hd(), 0, i -> i), "count up");
    assertRefused(from(hd(), 0x48, i -> i), "count up");
    assertRefused(from(hd(), 0, i -> hd()[i % 32]), "at 0x20 the block begins again");
    assertRefused(garbled(hd(), 8), "garbage");
    assertRefused(garbled(hd(), 0x48), "from 0x48 on much of it is garbage");
  }

  @Test
  void anExtensionCanBeMisreadToo() {
    byte[] two = Samples.extended("02 03 04 00 023A801871382D40582C4500 132B21 0000 1E");
    assertThat(isMisread(two)).isFalse();
    assertThat(isMisread(from(two, 0x80, i -> i))).isTrue();
    assertThat(isMisread(repeated(two, 0x83))).isTrue();
    assertThat(isMisread(dropped(two, 0x95))).isTrue();
  }

  private static byte[] field(String name) throws IOException {
    String hex = Files.readString(Needs.shared("field/" + name + ".hex"));
    return HexFormat.of().parseHex(hex.replaceAll("\\s", ""));
  }

  @Test
  void theCasesFromPublicReports() throws IOException {
    assertRefused(field("misread-byte-dropped"), "dropped");
    assertRefused(field("misread-unplugged"), "0xFF");
    assertThat(Repair.of(field("serial-without-checksum"), Map.of(), false).image())
        .isEqualTo(field("serial-without-checksum.right"));
    for (byte[] cut :
        List.of(
            field("first-block-only"),
            field("count-override"),
            Arrays.copyOf(field("three-blocks"), 256))) {
      assertThat(Edid.decode(cut).incomplete()).isTrue();
      assertThat(Repair.of(cut, Map.of(), true).image()).isEqualTo(cut);
    }
  }

  private static List<byte[]> real() throws IOException {
    return Samples.corpus(Needs.shared("corpus/edids.tsv.gz")).values().stream()
        .map(Blocks::declared)
        .toList();
  }

  private static double share(List<byte[]> images, String kind, UnaryOperator<byte[]> fault) {
    long named = images.stream().map(fault).filter(MisreadTest::isMisread).count();
    System.out.println(kind + ": " + named + " of " + images.size() + " called a misread");
    return (double) named / images.size();
  }

  private byte[] spoiled(byte[] image, int at, int length) {
    byte[] damaged = image.clone();
    System.arraycopy(Samples.noise(random, length), 0, damaged, at, length);
    return damaged;
  }

  @Test
  void realEdidsAndDamageToThemAreNoMisread() throws IOException {
    List<byte[]> real = real();
    assertThat(share(real, "as it is", b -> b)).isZero();
    assertThat(share(real, "checksum", b -> spoiled(b, 0x7F, 1))).isZero();
    assertThat(share(real, "last checksum", b -> spoiled(b, b.length - 1, 1))).isZero();
    assertThat(share(real, "one byte", b -> spoiled(b, random.nextInt(b.length), 1))).isZero();
    assertThat(share(real, "one page", b -> spoiled(b, 16 * random.nextInt(b.length / 16), 16)))
        .isLessThan(0.005);
  }

  @Test
  void misreadsOfRealEdidsAreCaught() throws IOException {
    List<byte[]> real = real();
    assertThat(share(real, "dropped", b -> dropped(b, random.nextInt(126)))).isGreaterThan(0.97);
    assertThat(share(real, "repeated", b -> repeated(b, random.nextInt(126)))).isGreaterThan(0.96);
    assertThat(share(real, "FF", b -> from(b, 8 + random.nextInt(100), i -> 0xFF))).isOne();
    assertThat(share(real, "counting", b -> from(b, random.nextInt(90), i -> i))).isOne();
    assertThat(share(real, "garbage", b -> garbled(b, 8 + random.nextInt(65)))).isGreaterThan(0.99);
  }

  @Test
  void testPatternsInASoundFrameMayBeWritten() {
    for (byte[] pattern : List.of(from(hd(), 8, i -> 0), from(hd(), 8, i -> i), garbled(hd(), 8))) {
      assertThat(Blocks.objections(sealed(patch(pattern, 0x7E, "00")))).isEmpty();
    }
    assertThat(Blocks.objections(sealed(patch(from(hd(), 0x48, i -> i), 0x7E, "00")))).hasSize(1);
  }
}
