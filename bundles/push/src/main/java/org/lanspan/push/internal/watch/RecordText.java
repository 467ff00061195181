package org.lanspan.push.internal.watch;

import java.util.stream.Collectors;
import org.lanspan.api.control.Json;
import org.lanspan.api.net.Addresses;
import org.lanspan.wire.Names;
import org.lanspan.wire.Rdata;
import org.lanspan.wire.SafeText;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Record;
import org.xbill.DNS.SRVRecord;
import org.xbill.DNS.TXTRecord;
import org.xbill.DNS.Type;

/** Formats an added or removed record as one line that is safe for a terminal. */
public final class RecordText {
  private RecordText() {}

  public static String line(boolean added, Record record, boolean json) {
    String name = Names.text(record.getName());
    String type = Type.string(record.getType());
    if (!json) {
      return String.join(" ", added ? "+" : "-", name, type, data(record));
    }
    return new Json()
        .with("change", added ? "add" : "remove")
        .with("name", name)
        .with("type", type)
        .with("ttl", record.getTTL())
        .with("data", data(record))
        .toString();
  }

  private static String data(Record record) {
    if (record instanceof PTRRecord ptr) {
      return Names.text(ptr.getTarget());
    } else if (record instanceof SRVRecord srv) {
      String target = Names.text(srv.getTarget());
      return srv.getPriority() + " " + srv.getWeight() + " " + srv.getPort() + " " + target;
    } else if (record instanceof TXTRecord txt) {
      return txt.getStringsAsByteArrays().stream()
          .map(text -> '"' + SafeText.of(text).replace("\"", "\\\"") + '"')
          .collect(Collectors.joining(" "));
    } else if (record.getType() == Type.A || record.getType() == Type.AAAA) {
      return Addresses.text(Addresses.of(Rdata.of(record)));
    }
    return record.rdataToString().replaceAll("[^ -~]", "?");
  }
}
