package org.lanspan.api.server;

/** The transport by which a client reaches the DNS server. */
public enum Transport {
  UDP,
  TCP,
  TLS
}
