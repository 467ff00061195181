package org.lanspan.proxy.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lanspan.testkit.WireText.bytes;

import java.util.List;
import org.lanspan.fuzz.FuzzTarget;
import org.lanspan.proxy.internal.translate.PrinterTxtRewriter;
import org.lanspan.wire.Names;
import org.lanspan.wire.Rdata;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.TXTRecord;
import org.xbill.DNS.Type;

/** Rewritten TXT data is well-formed, and differs only in {@code adminurl} and in keys left out. */
public final class PrinterTxtTarget implements FuzzTarget {
  private static final Name ZONE = Names.parse("iot.home.arpa");

  @Override
  public List<byte[]> seeds() {
    return List.of(
        bytes("'txtvers=1' 'Bind=T' 'adminurl=http://me@laser.local.:80/a' 'Color'"),
        bytes("'adminurl=ipp://a.local/" + "x".repeat(225) + "'"));
  }

  @Override
  public boolean run(byte[] input) {
    if (input.length == 0 || !(txt(input) instanceof TXTRecord given)) {
      return false;
    }
    TXTRecord whole = (TXTRecord) txt(PrinterTxtRewriter.rewrite(Rdata.of(given), ZONE, false));
    TXTRecord trimmed = (TXTRecord) txt(PrinterTxtRewriter.rewrite(Rdata.of(given), ZONE, true));
    assertEquals(withoutUrl(given), withoutUrl(whole));
    assertTrue(
        whole.getStrings().containsAll(trimmed.getStrings())
            || trimmed.getStrings().equals(List.of("")));
    return true;
  }

  private static List<String> withoutUrl(TXTRecord txt) {
    return txt.getStrings().stream().map(it -> it.replaceAll("(?i)^adminurl=.*", "")).toList();
  }

  /** Null if the data is malformed. */
  private static Record txt(byte[] data) {
    return Record.newRecord(ZONE, Type.TXT, DClass.IN, 10, data);
  }
}
