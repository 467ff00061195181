package org.lanspan.update.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.lanspan.fuzz.FuzzTarget;
import org.lanspan.fuzz.SeedSamples;
import org.lanspan.update.overlay.BundleJar;

/**
 * A jar is refused, or it holds just what its signer signed. An input is an archive, or else a list
 * of entries, each a line with its name and then its content, that is packed first.
 */
public final class JarTarget implements FuzzTarget {
  private static final Path SIGNED = Path.of("src/test/resources/signed.jar");

  private static final String MARK = "~~~~";

  private final Path file = SeedSamples.scratchFile();
  private final JarSignatureCheck signers;

  public JarTarget() {
    try {
      signers = JarSignatureCheck.trusting(List.of(SeedSamples.CERTIFICATE));
    } catch (UpdateRefusedException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public List<byte[]> seeds() throws IOException {
    StringBuilder list = new StringBuilder();
    entries(SIGNED).forEach((name, content) -> list.append(name + "\n" + content + MARK));
    return List.of(Files.readAllBytes(SIGNED), list.toString().getBytes(ISO_8859_1));
  }

  @Override
  public boolean run(byte[] input) throws IOException {
    String text = new String(input, ISO_8859_1);
    SeedSamples.write(file, text.startsWith("PK") ? input : packed(text));
    try {
      // A stored jar is read at each start, with no look at its signature.
      assertEquals(1, Path.of(BundleJar.read(file).name() + ".jar").getNameCount());
    } catch (IOException refusal) {
      // Any other exception is a finding.
    }
    try (StagedJars delivery = new StagedJars(file.resolveSibling("delivery"))) {
      BundleJar jar = delivery.receive(List.of(file), signers).get(0);
      assertEquals("sample 1.2.3", jar.toString());
      assertEquals(content(SIGNED), content(jar.file()));
      return true;
    } catch (UpdateRefusedException refusal) {
      return false;
    }
  }

  /** Without folders, signatures and the manifest, to which anyone may add another signer. */
  private static Map<String, String> content(Path jar) throws IOException {
    Map<String, String> entries = entries(jar);
    entries.entrySet().removeIf(it -> it.getKey().endsWith("/") && it.getValue().isEmpty());
    entries
        .keySet()
        .removeIf(it -> it.matches("(?i)META-INF/(MANIFEST.MF|[^/]+\\.(SF|[RD]SA|EC))"));
    return entries;
  }

  private static Map<String, String> entries(Path jar) throws IOException {
    Map<String, String> entries = new LinkedHashMap<>();
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      for (ZipEntry entry : zip.stream().toList()) {
        entries.put(
            entry.getName(), new String(zip.getInputStream(entry).readAllBytes(), ISO_8859_1));
      }
    }
    return entries;
  }

  private static byte[] packed(String list) throws IOException {
    Map<String, String> entries = new LinkedHashMap<>();
    for (String entry : list.split(MARK, 16)) {
      String[] parts = entry.split("\n", 2);
      if (parts.length == 2) {
        entries.put(parts[0], parts[1]);
      }
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, String> each : entries.entrySet()) {
        ZipEntry entry = new ZipEntry(each.getKey());
        entry.setTime(1_000_000_000_000L);
        zip.putNextEntry(entry);
        zip.write(each.getValue().getBytes(ISO_8859_1));
      }
    }
    return bytes.toByteArray();
  }
}
