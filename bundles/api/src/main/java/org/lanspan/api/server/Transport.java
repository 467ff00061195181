package org.lanspan.api.server;

/** How a client reaches the server. */
public enum Transport {
  UDP,
  TCP,
  TLS
}
