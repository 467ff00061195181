package org.lanspan.lab;

/** A service and its host, as records in zone-file syntax. */
public record Service(String instance, String type, String host, String address) {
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

  public Response announcement() {
    return new Response().shared(ptr()).unique(srv(), txt(), hostAddress());
  }
}
