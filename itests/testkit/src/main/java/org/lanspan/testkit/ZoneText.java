package org.lanspan.testkit;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.xbill.DNS.Master;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/** Reads and prints records in zone-file syntax, so that a test reads as a packet exchange. */
public final class ZoneText {
  private ZoneText() {}

  /** Reads lines such as {@code printer.local. 120 A 192.168.7.20}. */
  public static List<Record> records(String lines) {
    byte[] text = lines.getBytes(StandardCharsets.UTF_8);
    try (Master master = new Master(new ByteArrayInputStream(text), Name.root)) {
      List<Record> records = new ArrayList<>();
      for (Record record = master.nextRecord(); record != null; record = master.nextRecord()) {
        records.add(record);
      }
      return records;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static Record record(String line) {
    return records(line).get(0);
  }

  /** The form that {@link #records} reads. Unlike Record.equals, it shows TTL and letter case. */
  public static List<String> lines(List<Record> records) {
    return records.stream()
        .map(
            r ->
                r.getName()
                    + " "
                    + r.getTTL()
                    + " "
                    + Type.string(r.getType())
                    + " "
                    + r.rdataToString())
        .toList();
  }
}
