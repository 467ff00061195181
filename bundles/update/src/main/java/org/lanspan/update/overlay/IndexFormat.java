package org.lanspan.update.overlay;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32;
import org.lanspan.update.overlay.OverlayIndex.Entry;
import org.osgi.framework.Version;

/** Writes and parses an {@link OverlayIndex} as text. A line of an unknown kind is skipped. */
final class IndexFormat {
  private static final String HEADER = "lanspan-overlay 1\n";
  private static final String END = "end ";
  private static final String PROVEN = "proven";

  /** The file was read, and is not an index that this version can use. */
  static final class UnusableException extends IOException {
    UnusableException(String reason) {
      super(reason);
    }
  }

  private IndexFormat() {}

  static byte[] write(OverlayIndex index) {
    StringBuilder text = new StringBuilder(HEADER);
    text.append("firmware " + Long.toHexString(index.firmware()) + "\n");
    text.append(
        "starts " + (index.starts() == OverlayIndex.PROVEN ? PROVEN : "" + index.starts()) + "\n");
    for (Entry entry : index.entries()) {
      text.append("bundle " + entry.update() + " " + entry.name() + " " + entry.version());
      text.append(" " + Long.toHexString(entry.checksum()) + "\n");
    }
    index.dropped().forEach(note -> text.append("dropped " + note + "\n"));
    return withChecksum(text.toString()).getBytes(ISO_8859_1);
  }

  static OverlayIndex read(byte[] bytes) throws UnusableException {
    String text = new String(bytes, ISO_8859_1);
    if (!text.startsWith(HEADER) && text.matches("(?s)lanspan-overlay [0-9]+\n.*")) {
      throw new UnusableException("their index is in the format of another release");
    }
    String body = text.substring(0, text.lastIndexOf("\n" + END) + 1);
    try {
      if (body.startsWith(HEADER) && withChecksum(body).equals(text)) {
        return parse(body.lines().toList());
      }
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      // As damaged as one with a wrong checksum.
    }
    throw new UnusableException("their index is damaged");
  }

  private static OverlayIndex parse(List<String> lines) {
    long firmware = 0;
    int starts = 0;
    List<Entry> entries = new ArrayList<>();
    List<String> dropped = new ArrayList<>();
    for (String line : lines) {
      String[] parts = line.split(" ", 2);
      switch (parts[0]) {
        case "firmware" -> firmware = Long.parseLong(parts[1], 16);
        case "starts" ->
            starts = parts[1].equals(PROVEN) ? OverlayIndex.PROVEN : Integer.parseInt(parts[1]);
        case "bundle" -> entries.add(entry(parts[1].split(" ", -1)));
        case "dropped" -> dropped.add(OverlayIndex.printable(parts[1]));
        default -> {}
      }
    }
    return new OverlayIndex(firmware, starts, entries, dropped);
  }

  private static Entry entry(String[] words) {
    if (!words[1].matches(BundleJar.NAME)) {
      throw new IllegalArgumentException(words[1]);
    }
    return new Entry(
        Integer.parseInt(words[0]), words[1], new Version(words[2]), Long.parseLong(words[3], 16));
  }

  private static String withChecksum(String body) {
    CRC32 sum = new CRC32();
    sum.update(body.getBytes(ISO_8859_1));
    return body + END + Long.toHexString(sum.getValue()) + "\n";
  }
}
