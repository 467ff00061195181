package org.lanspan.api.options;

/** The forms that the text of an option can be held to. */
public enum TextKind {
  ANY,
  /** An address and port. */
  ENDPOINT,
  /** A subnet, or one address. */
  PREFIX,
  /** A public key of DNSSEC algorithm 13, 14, 15 or 16, in base64. */
  PUBLIC_KEY,
  /** A DNS name that people read, with any UTF-8 in it. */
  NAME,
  /** One label of a DNS name. */
  LABEL,
  /** A DNS name that programs look up. */
  HOST_NAME,
  /** A DNS name that stands for a mail address. */
  MAILBOX,
  /** The name of a network interface. */
  INTERFACE,
  /** The name of a logical network of OpenWrt. */
  NETWORK,
  /** The name of a link in the file. */
  LINK,
  /** The name of a local link that has an {@code id}, and so can be lent by a relay. */
  LINK_WITH_ID,
  /** A link's name, or {@code srp} for the registrar. */
  LINK_OR_SRP,
  /** A link's name, a subnet or one address. */
  LINK_OR_PREFIX,
  /** A DNS-SD service type without its domain. */
  SERVICE_TYPE,
  /** A pattern for the name of a service instance. */
  INSTANCE,
  /** The path of a file that exists. It is made absolute. */
  FILE,
  /** A file of certificates. Its PEM text is the value, so that a reload sees a new one. */
  CERTIFICATES
}
