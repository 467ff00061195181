package org.lanspan.diagnosis.internal.browse;

import java.util.List;
import java.util.stream.Stream;
import org.lanspan.api.control.Json;
import org.lanspan.api.net.Addresses;
import org.lanspan.diagnosis.internal.ServiceText;
import org.lanspan.dnssd.ServiceInstance;
import org.lanspan.wire.SafeText;
import org.xbill.DNS.TXTRecord;

/**
 * One service instance in the output of {@code lanspan browse}, in text that is safe to show.
 *
 * @param host empty if no SRV record was heard
 */
record BrowseRow(
    String link,
    String name,
    String type,
    String host,
    int port,
    List<String> addresses,
    List<String> txt) {
  /** What a service takes beyond its text, and each further string, as characters. */
  private static final int OVERHEAD = 120;

  private static final int STRING_OVERHEAD = 12;

  static BrowseRow of(String link, ServiceInstance service) {
    ServiceText text = ServiceText.of(service);
    return new BrowseRow(
        link,
        text.name(),
        text.type(),
        text.host(),
        text.port(),
        text.addresses().stream().map(Addresses::text).toList(),
        service.txt().stream()
            .filter(TXTRecord.class::isInstance)
            .flatMap(record -> ((TXTRecord) record).getStringsAsByteArrays().stream())
            .filter(string -> string.length > 0)
            .map(SafeText::of)
            .toList());
  }

  int characters() {
    return OVERHEAD
        + name.length()
        + type.length()
        + host.length()
        + Stream.concat(addresses.stream(), txt.stream())
            .mapToInt(text -> STRING_OVERHEAD + text.length())
            .sum();
  }

  Json json() {
    return new Json()
        .with("link", link)
        .with("name", name)
        .with("type", type)
        .with("host", host)
        .with("port", port)
        .with("addresses", addresses)
        .with("txt", txt);
  }
}
