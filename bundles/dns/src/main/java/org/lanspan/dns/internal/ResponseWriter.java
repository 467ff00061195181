package org.lanspan.dns.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.server.Sections;
import org.xbill.DNS.DNSOutput;
import org.xbill.DNS.EDNSOption;
import org.xbill.DNS.Name;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

/**
 * Writes one response within a size. Names are compressed only against the same letter case, so
 * that a resolver's random case never reaches the names that people read.
 */
final class ResponseWriter {
  private static final int POINTER = 0xC000;
  private static final int MAX_OFFSET = 0x3FFF;

  /** RFC 8467 §4.1. */
  private static final int PADDING_BLOCK = 468;

  private record SetKey(Name name, int type) {}

  private final DNSOutput out = new DNSOutput(256);
  private final Map<String, Integer> offsets = new HashMap<>();
  private final Request request;
  private final int limit;
  private final byte @Nullable [] subnet;
  private final int room;

  private ResponseWriter(Request request, int limit, byte @Nullable [] subnet) {
    this.request = request;
    this.limit = limit;
    this.subnet = subnet;
    room =
        limit
            - (request.edns() == null ? 0 : Request.OPT_BYTES)
            - (subnet == null ? 0 : 4 + subnet.length);
  }

  static byte[] write(
      Request request, Outcome outcome, int limit, boolean padded, byte @Nullable [] subnet) {
    return new ResponseWriter(request, limit, subnet).write(outcome, padded);
  }

  private byte[] write(Outcome outcome, boolean padded) {
    int flags =
        Header.QR | (Header.flags(request.message) & Header.ECHOED) | (outcome.rcode() & 15);
    flags |= outcome.rcode() == Rcode.NOERROR ? Header.AA : 0;
    int[] counts = new int[4];
    boolean whole = request.questionsEnd <= room;
    out.writeByteArray(request.message, 0, whole ? request.questionsEnd : Header.BYTES);
    if (whole) {
      Sections sections = outcome.sections();
      counts[0] = request.questions.size();
      noteQuestion();
      counts[1] = writeEach(sections.answers());
      whole = counts[1] == sections.answers().size();
      counts[2] = whole ? writeEach(sections.authority()) : 0;
      whole &= counts[2] == sections.authority().size();
      counts[3] = whole ? writeSets(sections.additionals()) : 0;
    }
    if (request.edns() != null) {
      writeOpt(outcome, padded);
      counts[3]++;
    }
    out.writeU16At(whole ? flags : flags | Header.TC, 2);
    for (int section = 0; section < counts.length; section++) {
      out.writeU16At(counts[section], 4 + 2 * section);
    }
    return out.toByteArray();
  }

  private void noteQuestion() {
    if (!request.questions.isEmpty()) {
      String wire = new String(request.questions.get(0).name().toWire(), ISO_8859_1);
      for (int at = 0; wire.charAt(at) != 0; at += 1 + wire.charAt(at)) {
        offsets.put(wire.substring(at), Header.BYTES + at);
      }
    }
  }

  /** As many as fit: a client that cannot use TCP is better off with part of a list. */
  private int writeEach(List<Record> records) {
    int count = 0;
    while (count < records.size() && writeWhole(List.of(records.get(count)))) {
      count++;
    }
    return count;
  }

  /** Whole sets with their signatures, until one does not fit (RFC 2181 §9). */
  private int writeSets(List<Record> records) {
    Map<SetKey, List<Record>> sets = new LinkedHashMap<>();
    for (Record record : records) {
      SetKey key = new SetKey(record.getName(), record.getRRsetType());
      sets.computeIfAbsent(key, k -> new ArrayList<>(2)).add(record);
    }
    int count = 0;
    for (List<Record> set : sets.values()) {
      if (!writeWhole(set)) {
        break;
      }
      count += set.size();
    }
    return count;
  }

  /** No name may be written after a failure, which leaves offsets that point past the end. */
  private boolean writeWhole(List<Record> records) {
    int start = out.current();
    records.forEach(this::writeRecord);
    boolean fits = out.current() <= room;
    if (!fits) {
      out.jump(start);
    }
    return fits;
  }

  private void writeRecord(Record record) {
    if (record.getName().equals(request.questions.get(0).name())) {
      out.writeU16(POINTER | Header.BYTES);
    } else {
      writeName(record.getName().toWire(), 0);
    }
    // The form without compression has the owner, eight fixed bytes, a length and the data.
    byte[] wire = record.toWire(Section.ANSWER);
    int fixed = record.getName().length();
    out.writeByteArray(wire, fixed, 10);
    int start = out.current();
    int at = fixed + 10;
    // Only these may hold compressed names (RFC 3597 §4). An SRV target may not (RFC 2782).
    int names =
        switch (record.getType()) {
          case Type.PTR, Type.NS, Type.CNAME -> 1;
          case Type.SOA -> 2;
          default -> 0;
        };
    for (int i = 0; i < names; i++) {
      at = writeName(wire, at);
    }
    out.writeByteArray(wire, at, wire.length - at);
    out.writeU16At(Math.min(out.current() - start, 0xFFFF), start - 2);
  }

  /** Writes the name that starts there, and returns where it ends. */
  private int writeName(byte[] wire, int start) {
    int end = start;
    while (wire[end] != 0) {
      end += 1 + wire[end];
    }
    end++;
    for (int at = start; wire[at] != 0; at += 1 + wire[at]) {
      String suffix = new String(wire, at, end - at, ISO_8859_1);
      Integer earlier = offsets.get(suffix);
      if (earlier != null) {
        out.writeU16(POINTER | earlier);
        return end;
      }
      if (out.current() <= MAX_OFFSET) {
        offsets.put(suffix, out.current());
      }
      out.writeByteArray(wire, at, 1 + wire[at]);
    }
    out.writeU8(0);
    return end;
  }

  private void writeOpt(Outcome outcome, boolean padded) {
    out.writeU8(0);
    out.writeU16(Type.OPT);
    out.writeU16(Request.UDP_BYTES);
    out.writeU8(outcome.rcode() >> 4);
    out.writeU8(0);
    out.writeU16(request.dnssecOk() ? Request.DO : 0);
    out.writeU16(0);
    int start = out.current();
    if (subnet != null) {
      out.writeU16(EDNSOption.Code.CLIENT_SUBNET);
      out.writeU16(subnet.length);
      out.writeByteArray(subnet);
    }
    if (!outcome.reason().isEmpty() && optionRoom() >= 2) {
      byte[] reason = outcome.reason().getBytes(UTF_8);
      int length = 2 + reason.length <= optionRoom() ? reason.length : 0;
      out.writeU16(EDNSOption.Code.EDNS_EXTENDED_ERROR);
      out.writeU16(2 + length);
      out.writeU16(outcome.extendedError());
      out.writeByteArray(reason, 0, length);
    }
    if (padded && optionRoom() >= 0) {
      int length = Math.min(Math.floorMod(-out.current() - 4, PADDING_BLOCK), optionRoom());
      out.writeU16(EDNSOption.Code.PADDING);
      out.writeU16(length);
      out.writeByteArray(new byte[length]);
    }
    out.writeU16At(out.current() - start, start - 2);
  }

  /** How much data one more option may have. */
  private int optionRoom() {
    return limit - out.current() - 4;
  }
}
