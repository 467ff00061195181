package org.lanspan.config.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.lanspan.config.syntax.FileText;

/** One file, as editors save it and as people type it. */
class EditorFormatsTest {
  private static final String FILE =
      """
      config dns
      \tlist listen '192.168.1.1:5300'
      \tlist listen '[fd00::1]:5300'

      config link 'iot'
      \toption interface 'br-iot'
      \toption zone 'Café Devices.home.arpa'
      \toption medium 'wired'
      \toption gather_ms '0'
      \toption suppress_unusable '0'
      \toption unicast_replies '1'
      """;

  private static final Map<String, Map<String, Object>> MEANING =
      Map.of(
          "org.lanspan.dns",
          Map.of("listen", List.of("192.168.1.1:5300", "[fd00::1]:5300")),
          "org.lanspan.link~iot",
          Map.of(
              "interface",
              "br-iot",
              "zone",
              "Café Devices.home.arpa",
              "medium",
              "wired",
              "gather_ms",
              0,
              "suppress_unusable",
              false,
              "unicast_replies",
              true));

  static Stream<Named<byte[]>> forms() {
    return Stream.of(
        form("plain", FILE),
        form("byte-order mark", "\uFEFF" + FILE),
        form("two files joined", FILE.replace("config", "\uFEFFconfig")),
        named("UTF-16LE", ("\uFEFF" + FILE).getBytes(UTF_16LE)),
        named("UTF-16BE", ("\uFEFF" + FILE).getBytes(UTF_16BE)),
        named("a code page in a comment", withLatin1Comment()),
        form("CRLF", FILE.replace("\n", "\r\n")),
        form("CR", FILE.replace("\n", "\r")),
        form("no last line end", FILE.strip()),
        form("spaces for tabs", FILE.replace("\t", "    ")),
        form("tabs between words", FILE.replace(" '", "\t\t'")),
        form("no-break spaces", FILE.replace("\t", "\u00A0\u00A0")),
        form("trailing spaces", FILE.replace("\n", " \t\n")),
        form("double quotes", FILE.replace('\'', '"')),
        form("no quotes", FILE.replace("'", "").replace("é D", "é\\ D")),
        form("pieces that touch", FILE.replace("'br-iot'", "br'-'\"iot\"")),
        form("comments", "# it's mine\n" + FILE.replace("\n", "  # don't \"touch\n")),
        form("continued lines", FILE.replace(" '", " \\\n  '")),
        form("semicolons", FILE.replace("\n", "; ")),
        form("uci export", "package lanspan\n\n" + FILE),
        form("named dns section", FILE.replace("config dns", "config dns 'main'")),
        form("decomposed accents", Normalizer.normalize(FILE, Normalizer.Form.NFD)),
        form("capitals in a choice", FILE.replace("wired", "Wired")),
        form("a flag as a word", FILE.replace("unusable '0'", "unusable 'Off'")),
        form("padded value", FILE.replace("'br-iot'", "' br-iot '")),
        form("long IPv6", FILE.replace("fd00::1", "FD00:0:0:0:0:0:0:0001")),
        form("a list in one value", FILE.replace("'\n\tlist listen '", " ")),
        form("repeated element", FILE.replace("dns\n", "dns\nlist listen 192.168.1.1:5300\n")),
        form("empty value", FILE + "\toption rate ''\n"));
  }

  private static byte[] withLatin1Comment() {
    return ("# Büro\n" + new String(FILE.getBytes(UTF_8), ISO_8859_1)).getBytes(ISO_8859_1);
  }

  private static Named<byte[]> form(String name, String text) {
    return named(name, text.getBytes(UTF_8));
  }

  @ParameterizedTest
  @MethodSource("forms")
  void everyFormMeansTheSame(byte[] bytes) {
    assertThat(SampleFiles.configurations(SampleFiles.of(bytes, List.of(), List.of())))
        .isEqualTo(MEANING);
  }

  @Test
  void aCodePageIsNotGuessed() {
    assertThat(SampleFiles.of(FILE.getBytes(ISO_8859_1), List.of(), List.of()).errors())
        .containsExactly("f:7: the character after 'Caf' is not UTF-8; save the file as UTF-8");
  }

  @Test
  void utf16WithoutAMarkIsRejected() {
    assertThat(SampleFiles.of(FILE.getBytes(UTF_16LE), List.of(), List.of()).errors())
        .containsExactly("f:1: a zero byte is not text; save the file as UTF-8");
  }

  @Test
  void anEmptyFileConfiguresNothing() {
    assertThat(SampleFiles.configurations(SampleFiles.of(""))).isEmpty();
  }

  @Test
  void whatIsNoConfigurationFileIsNamed(@TempDir Path folder) throws IOException {
    Path large = Files.write(folder.resolve("large"), new byte[10 * FileText.MAX_BYTES]);

    assertThat(errorsOf(folder)).containsExactly(folder + ": a folder; name the file");
    assertThat(errorsOf(folder.resolve("x")))
        .containsExactly(folder + "/x: no such file; check the path");
    assertThat(errorsOf(large)).singleElement().asString().contains("larger than 256 KB");
  }

  private static List<String> errorsOf(Path file) {
    return ConfigFile.read(
            new ConfigSource(Optional.of(file), List.of(), List.of()), SampleFiles.SHIPPED)
        .errors();
  }
}
