package org.lanspan.wire;

import java.util.List;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;

/**
 * The questions and records that could be read from a Multicast DNS message.
 *
 * @param flags the header's second word
 * @param options those of the OPT record in the additional section
 * @param malformed how many questions and records were skipped; an unreadable rest counts as one
 */
public record MdnsPacket(
    int id,
    int flags,
    List<Asked> questions,
    List<Resource> answers,
    List<Resource> authorities,
    List<Resource> additionals,
    List<Option> options,
    int malformed) {
  /** The bit of a class that means QU in a question and cache-flush in a record. */
  static final int CLASS_FLAG = 0x8000;

  private static final int OPCODE_AND_RCODE = 0x780F;

  /** A question in class IN or ANY, and whether it is a QU question (RFC 6762 §5.4). */
  public record Asked(Name name, int type, boolean unicastResponse) {}

  /**
   * A record in class IN, and its cache-flush bit (RFC 6762 §10.2).
   *
   * @param index its place among all the message's records, by which EDNS options refer to it
   */
  public record Resource(Record record, boolean cacheFlush, int index) {}

  /** An EDNS option, not interpreted. */
  @SuppressWarnings("ArrayRecordComponent") // Options are read, never compared.
  public record Option(int code, byte[] data) {}

  public boolean isResponse() {
    return (flags & DnsHeader.QR) != 0;
  }

  /** In a query, whether more known answers follow (RFC 6762 §7.2). */
  public boolean isTruncated() {
    return (flags & DnsHeader.TC) != 0;
  }

  /** Whether opcode and response code are zero. Others are ignored (RFC 6762 §18.3, §18.11). */
  public boolean isStandard() {
    return (flags & OPCODE_AND_RCODE) == 0;
  }
}
