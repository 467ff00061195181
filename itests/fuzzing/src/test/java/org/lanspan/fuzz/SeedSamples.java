package org.lanspan.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.lanspan.testkit.WireText.sized;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.xbill.DNS.Type;

/** Sample records and messages from which the fuzz targets make their seed inputs. */
public final class SeedSamples {
  /** Type, class, TTL and data of the kinds of record whose data has a grammar of its own. */
  public static final List<String> RARE_RECORDS =
      List.of(
          record(Type.HINFO, "'cpu' 'os'"),
          record(Type.SOA, "'a' 00 'b' 00" + "00000001".repeat(5)),
          record(Type.WKS, "0a000001 06 0040"),
          record(Type.LOC, "00 12 16 13 89172dd0 70be15f0 00988d20"),
          record(Type.NAPTR, "0001 0001 'u' 'sip' '' 00"),
          record(Type.APL, "0001 18 03 c0a807 0002 10 82 fd00"),
          record(Type.IPSECKEY, "0a 01 02 0a000001 0102"),
          record(Type.RRSIG, "0001 0d 02 00000078 00000002 00000001 0001 'a' 00 0102"),
          record(Type.NSEC, "'a' 00 0004 40000008"),
          record(Type.NSEC3, "01 00 0000 'a' 'bcdef' 0001 40"),
          record(Type.A6, "40 0000000000000001 'a' 00"),
          record(Type.GPOS, "'1.5' '2' '3'"),
          record(
              Type.HTTPS,
              "0001 00 0000 0002 0001 0001 0003 'h2' 0003 0002 01bb 0004 0004 0a000001"));

  /** Three labels that leave room for just one more. */
  public static final String LONG_LABELS = ("'" + "x".repeat(60) + "'").repeat(3);

  /** That of the signer of {@code signed.jar}. */
  public static final Path CERTIFICATE = Path.of("src/test/resources/vendor.crt");

  private SeedSamples() {}

  private static String record(int type, String data) {
    return "%04x 0001 00000078".formatted(type) + sized(data);
  }

  /** A sample of a stored format, from the tests of its bundle. */
  public static byte[] stored(String bundle, String resource) {
    try {
      return Files.readAllBytes(Path.of("../../bundles", bundle, "src/test/resources", resource));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static List<byte[]> texts(String... texts) {
    return Arrays.stream(texts).map(text -> text.getBytes(UTF_8)).toList();
  }

  /** A step with a DSO message, whose flags are 3000 for a request and b000 for a response. */
  public static String dso(String idAndFlags, String tlvs) {
    return "00" + idAndFlags + "0000 0000 0000 0000" + tlvs;
  }

  /** Makes the file anew, because ext4 waits for the disk after a file is written over. */
  public static void write(Path file, byte[] content) throws IOException {
    Files.deleteIfExists(file);
    Files.write(file, content);
  }

  /** A file for a reader that takes a path. It lies alone in a folder of this process. */
  public static Path scratchFile() {
    try {
      Path folder = Files.createTempDirectory("input");
      return folder.resolve("file");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
