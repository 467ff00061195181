package org.lanspan.api.server;

import org.osgi.annotation.versioning.ConsumerType;

/** Register one as a service to take over the UDP queries that carry an EDNS option, like LLQ's. */
@ConsumerType
public interface OptionHandler {
  int optionCode();

  /**
   * A well-formed query or response with the option, from a client that is served. The server sends
   * nothing for it and keeps no state.
   */
  void received(byte[] message, Peer peer);
}
