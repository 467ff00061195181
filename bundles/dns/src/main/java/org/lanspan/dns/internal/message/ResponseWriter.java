package org.lanspan.dns.internal.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lanspan.wire.DnsHeader;
import org.lanspan.wire.Edns;
import org.lanspan.wire.MessageWriter;
import org.lanspan.wire.RecordSets;
import org.xbill.DNS.EDNSOption;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;

/**
 * Encodes a unicast DNS response within a size limit, leaving out additionals first. Names are
 * compressed only against the same letter case, so that a resolver's random case never reaches the
 * names that people read.
 */
public final class ResponseWriter {
  /** RFC 8467 §4.1. */
  private static final int PADDING_BLOCK = 468;

  private final MessageWriter out;
  private final int limit;

  private ResponseWriter(MessageWriter out, int limit) {
    this.out = out;
    this.limit = limit;
  }

  public static byte[] write(
      DnsRequest request,
      ResponseContent content,
      int limit,
      boolean padded,
      byte @Nullable [] subnet) {
    int flags =
        DnsHeader.QR
            | (DnsHeader.flags(request.message) & DnsHeader.ECHOED)
            | (content.rcode() & 15);
    flags |= content.rcode() == Rcode.NOERROR ? DnsHeader.AA : 0;
    int optBytes =
        (request.edns() == null ? 0 : Edns.OPT_BYTES)
            + (subnet == null ? 0 : Edns.OPTION_HEADER_BYTES + subnet.length);
    boolean questionsFit = request.questionsEnd + optBytes <= limit;
    MessageWriter out =
        questionsFit && !request.questions.isEmpty()
            ? MessageWriter.responseTo(
                request.message, request.questions.get(0).name(), request.questionsEnd, flags)
            : new MessageWriter(DnsHeader.id(request.message), flags, true);
    if (request.edns() != null) {
      out.edns(
          Edns.UDP_BYTES, (long) (content.rcode() >> 4) << 24 | (request.dnssecOk() ? Edns.DO : 0));
    }
    if (subnet != null) {
      out.option(EDNSOption.Code.CLIENT_SUBNET, subnet);
    }
    ResponseWriter writer = new ResponseWriter(out, limit);
    if (questionsFit
        && writer.addEach(Section.ANSWER, content.sections().answers())
        && writer.addEach(Section.AUTHORITY, content.sections().authority())) {
      writer.addAdditionals(content.sections().additionals());
    } else {
      out.markTruncated();
    }
    if (request.edns() != null) {
      writer.addOptionsThatFit(content, padded);
    }
    return out.toBytes();
  }

  /** As many as fit: a client that cannot use TCP is better off with part of a list. */
  private boolean addEach(int section, List<Record> records) {
    for (Record record : records) {
      if (!out.records(section, List.of(record), limit)) {
        return false;
      }
    }
    return true;
  }

  /** Whole sets with their signatures, until one does not fit (RFC 2181 §9). */
  private void addAdditionals(List<Record> records) {
    for (List<Record> set : RecordSets.of(records)) {
      if (!out.records(Section.ADDITIONAL, set, limit)) {
        break;
      }
    }
  }

  private void addOptionsThatFit(ResponseContent content, boolean padded) {
    if (!content.reason().isEmpty() && optionRoom() >= 2) {
      byte[] reason = content.reason().getBytes(UTF_8);
      int length = 2 + reason.length <= optionRoom() ? reason.length : 0;
      ByteBuffer error = ByteBuffer.allocate(2 + length).putShort((short) content.extendedError());
      out.option(EDNSOption.Code.EDNS_EXTENDED_ERROR, error.put(reason, 0, length).array());
    }
    if (padded && optionRoom() >= 0) {
      int missing = Math.floorMod(-out.length() - Edns.OPTION_HEADER_BYTES, PADDING_BLOCK);
      out.option(EDNSOption.Code.PADDING, new byte[Math.min(missing, optionRoom())]);
    }
  }

  /** How much data one more option may have. */
  private int optionRoom() {
    return limit - out.length() - Edns.OPTION_HEADER_BYTES;
  }
}
