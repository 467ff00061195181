package org.lanspan.api.server;

import org.osgi.annotation.versioning.ConsumerType;

/**
 * Takes over the DNS server's UDP queries that carry one EDNS option, such as LLQ's. Register one
 * as a service.
 */
@ConsumerType
public interface OptionHandler {
  int optionCode();

  /**
   * A well-formed query or response with the option, from a client that is served. The server sends
   * nothing for it and keeps no state.
   */
  void received(byte[] message, Peer peer);
}
