package org.lanspan.wire;

import java.util.function.BooleanSupplier;
import org.xbill.DNS.DNSOutput;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

/** Writes a DNS message section by section (RFC 1035 §4.1), with its OPT record last. */
public final class MessageWriter {
  private final RecordWriter out;
  private final DNSOutput options = new DNSOutput();
  private int[] counts = new int[4];
  private int section = Section.QUESTION;
  private int flags;
  private boolean edns;
  private int udpBytes;
  private long optTtl;

  /**
   * @param classic as for {@link RecordWriter}
   */
  public MessageWriter(int id, int flags, boolean classic) {
    this(new RecordWriter(DnsHeader.BYTES, classic), id, flags);
  }

  private MessageWriter(RecordWriter out, int id, int flags) {
    this.out = out;
    this.flags = flags;
    out.setU16(0, id);
  }

  /**
   * A unicast response that repeats the request's questions byte for byte. Records of the first
   * question's name take its letter case.
   *
   * @param first that name, which must not be compressed in the request
   */
  public static MessageWriter responseTo(byte[] request, Name first, int questionsEnd, int flags) {
    RecordWriter out = RecordWriter.afterQuestions(request, first, questionsEnd);
    MessageWriter response = new MessageWriter(out, DnsHeader.id(request), flags);
    response.counts[Section.QUESTION] = DnsHeader.count(request, Section.QUESTION);
    return response;
  }

  public void question(Name name, int type, int dclass) {
    count(Section.QUESTION);
    out.question(name, type, dclass);
  }

  /** Adds the record to a {@link Section}, with these bits as its class and TTL. */
  public void record(int toSection, Record record, int dclass, long ttl) {
    count(toSection);
    out.record(record, dclass, ttl);
  }

  /** Adds all of the records if the message then keeps to the limit, or else none. */
  public boolean records(int toSection, Iterable<Record> records, int limit) {
    return within(
        limit, () -> records.forEach(r -> record(toSection, r, r.getDClass(), r.getTTL())));
  }

  /** Gives the message an OPT record, whose TTL holds the extended RCODE and the EDNS flags. */
  public void edns(int advertisedUdpBytes, long ttl) {
    edns = true;
    udpBytes = advertisedUdpBytes;
    optTtl = ttl;
  }

  /** Adds an option to the OPT record that {@link #edns} gave. */
  public void option(int code, byte[] data) {
    options.writeU16(code);
    options.writeU16(data.length);
    options.writeByteArray(data);
  }

  /** Runs the additions, and takes them all back if the message outgrows the limit. */
  public boolean within(int limit, Runnable additions) {
    return allOrNothing(
        () -> {
          additions.run();
          return length() <= limit;
        });
  }

  /** Runs the additions, and takes them all back if they report false. */
  public boolean allOrNothing(BooleanSupplier additions) {
    int start = out.length();
    int optionsStart = options.current();
    boolean ednsBefore = edns;
    int sectionBefore = section;
    int[] countsBefore = counts.clone();
    if (additions.getAsBoolean()) {
      return true;
    }
    out.truncate(start);
    options.jump(optionsStart);
    edns = ednsBefore;
    section = sectionBefore;
    counts = countsBefore;
    return false;
  }

  public void markTruncated() {
    flags |= DnsHeader.TC;
  }

  /** The size that the message has so far, with its OPT record. */
  public int length() {
    return out.length() + (edns ? Edns.OPT_BYTES + options.current() : 0);
  }

  public byte[] toBytes() {
    out.setU16(DnsHeader.FLAGS_AT, flags);
    for (int i = 0; i < counts.length; i++) {
      int opt = edns && i == Section.ADDITIONAL ? 1 : 0;
      out.setU16(DnsHeader.COUNTS_AT + 2 * i, counts[i] + opt);
    }
    if (!edns) {
      return out.toBytes();
    }
    int end = out.length();
    out.withoutData(Name.root, Type.OPT, udpBytes, optTtl);
    out.setU16(out.length() - 2, options.current());
    out.append(options.toByteArray());
    byte[] message = out.toBytes();
    out.truncate(end);
    return message;
  }

  int recordCount() {
    return counts[Section.ANSWER] + counts[Section.AUTHORITY] + counts[Section.ADDITIONAL];
  }

  boolean isEmpty() {
    return out.length() == DnsHeader.BYTES;
  }

  private void count(int next) {
    if (next < section) {
      throw new IllegalStateException("sections are filled in order");
    }
    section = next;
    counts[next]++;
  }
}
