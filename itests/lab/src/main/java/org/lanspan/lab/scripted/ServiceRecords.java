package org.lanspan.lab.scripted;

import java.util.stream.Stream;

/** A service and its host, as records in zone-file syntax. */
public record ServiceRecords(String instance, String type, String host, String address) {
  /** RFC 6763 §9. */
  static final String TYPES = "_services._dns-sd._udp.local.";

  /** The instance's name in a zone, such as {@code local.}. */
  public String nameIn(String zone) {
    return instance + "." + type + "." + zone;
  }

  public String ptr() {
    return "%s.local. 4500 PTR %s".formatted(type, nameIn("local."));
  }

  public String srv() {
    return "%s 120 SRV 0 0 631 %s.local.".formatted(nameIn("local."), host);
  }

  public String txt() {
    return "%s 4500 TXT \"txtvers=1\"".formatted(nameIn("local."));
  }

  public String hostAddress() {
    return "%s.local. 120 %s %s".formatted(host, address.contains(":") ? "AAAA" : "A", address);
  }

  public String[] records() {
    return new String[] {ptr(), srv(), txt(), hostAddress()};
  }

  /** Its records, its entry in the list of types, and these. */
  public String[] listedRecords(String... more) {
    String listing = "%s 4500 PTR %s.local.".formatted(TYPES, type);
    return Stream.of(records(), new String[] {listing}, more)
        .flatMap(Stream::of)
        .toArray(String[]::new);
  }

  public MdnsResponseBuilder announcement() {
    return new MdnsResponseBuilder().shared(ptr()).unique(srv(), txt(), hostAddress());
  }
}
