package org.lanspan.diagnosis.internal.browse;

import java.util.List;
import java.util.stream.Stream;
import org.lanspan.api.control.Json;
import org.lanspan.diagnosis.internal.ServiceText;
import org.lanspan.dnssd.ServiceInstance;
import org.lanspan.wire.SafeText;
import org.xbill.DNS.TXTRecord;

/** One service instance in the output of {@code lanspan browse}, in text that is safe to show. */
record BrowseRow(String link, ServiceText service, List<String> txt) {
  /** What a service takes beyond its text, and each further string, as characters. */
  private static final int OVERHEAD = 120;

  private static final int STRING_OVERHEAD = 12;

  static BrowseRow of(String link, ServiceInstance service) {

    return new BrowseRow(
        link,
        ServiceText.of(service),
        service.txt().stream()
            .filter(TXTRecord.class::isInstance)
            .flatMap(record -> ((TXTRecord) record).getStringsAsByteArrays().stream())
            .filter(string -> string.length > 0)
            .map(SafeText::of)
            .toList());
  }

  int characters() {
    return OVERHEAD
        + service.name().length()
        + service.type().length()
        + service.host().length()
        + Stream.concat(service.addresses().stream(), txt.stream())
            .mapToInt(text -> STRING_OVERHEAD + text.length())
            .sum();
  }

  Json json() {
    return service.addTo(new Json().with("link", link), Integer.MAX_VALUE).with("txt", txt);
  }
}
