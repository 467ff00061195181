package org.lanspan.common.options;

/** The DNS server's default domain and name, which other bundles need as well. */
public final class DnsDefaults {
  public static final String DOMAIN = "home.arpa";

  /** The server's name is this label below the domain. */
  public static final String HOST_LABEL = "lanspan";

  private DnsDefaults() {}
}
