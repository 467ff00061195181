package org.lanspan.api.stream;

import org.jspecify.annotations.Nullable;

/**
 * The identity, trust and oldest protocol version of one end of a TLS connection.
 *
 * @param identity what it shows; a client may have none
 * @param trust what it accepts; a server with one requires a client certificate
 */
public record Tls(@Nullable Identity identity, @Nullable Trust trust, Version oldest) {
  /** A protocol version. */
  public enum Version {
    TLS_1_2,
    TLS_1_3
  }

  /** For anonymous clients. */
  public static Tls server(Identity identity) {
    return new Tls(identity, null, Version.TLS_1_2);
  }

  /** An anonymous client. */
  public static Tls client(Trust trust) {
    return new Tls(null, trust, Version.TLS_1_2);
  }
}
