package org.lanspan.wire.dso;

/**
 * Whether a DSO TLV type may be the primary TLV of a request or of a unidirectional message (RFC
 * 8490 §5.4.1). Other use is fatal.
 */
public enum Usage {
  /** With a message ID. */
  REQUEST,
  /** Without a message ID. */
  UNIDIRECTIONAL,
  /** With or without. */
  EITHER,
  /** Not at all, since only this end sends it. */
  FORBIDDEN,
  /** Not implemented: a request gets DSOTYPENI (RFC 8490 §5.4.5). */
  UNKNOWN;

  boolean allows(boolean request) {
    return switch (this) {
      case REQUEST, UNKNOWN -> request;
      case UNIDIRECTIONAL -> !request;
      case EITHER -> true;
      case FORBIDDEN -> false;
    };
  }
}
