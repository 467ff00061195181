package org.lanspan.wire.dso;

import org.xbill.DNS.WireParseException;

/**
 * Handles the TLVs that a protocol such as DNS Push adds to DSO, on one session and at either end.
 */
public interface Operations {
  /** Never asked about the three base types. */
  Usage usage(int type);

  /**
   * A well-formed message whose primary TLV is used as {@link #usage} allows. One with an ID must
   * be given its response inside this call.
   *
   * @throws WireParseException if its data is malformed: a request then gets FORMERR, and a
   *     unidirectional message aborts the session
   */
  void received(DsoMessage message) throws WireParseException;

  /** The session has been established (RFC 8490 §5.1.2). */
  default void established() {}
}
