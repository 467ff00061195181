package org.lanspan.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.lanspan.wire.MessageReader.Entry;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;
import org.xbill.DNS.WireParseException;

/** What is written is read back by dnsjava and by {@link MessageReader}. */
class MessageWriterTest {
  private static final Name TYPE = Names.parse("_ipp._tcp.example");
  private static final Record POINTER =
      new PTRRecord(TYPE, DClass.IN, 10, Names.parse("Laser._ipp._tcp.example"));

  private final MessageWriter out = new MessageWriter(7, DnsHeader.QR, true);

  @Test
  void whatExceedsTheLimitLeavesTheMessageAsItWas() throws IOException {
    out.edns(Edns.UDP_BYTES, Edns.DO);
    byte[] before = out.toBytes();
    assertThat(out.records(Section.ADDITIONAL, List.of(POINTER), before.length + 30)).isFalse();
    assertThat(out.toBytes()).isEqualTo(before);

    assertThat(out.records(Section.ANSWER, List.of(POINTER), 512)).isTrue();
    Message read = new Message(out.toBytes());
    assertThat(read.getSection(Section.ANSWER)).containsExactly(POINTER);
    assertThat(read.getOPT().getFlags()).isEqualTo(Edns.DO);
    assertThat(out.toBytes()).hasSize(out.length());
  }

  @Test
  void aQuestionsRandomCaseReachesItsOwnRecordsButNotTheirData() throws IOException {
    Name asked = Names.parse("_IpP._tCp.exAmple");
    byte[] query = Message.newQuery(Record.newRecord(asked, Type.PTR, DClass.IN)).toWire();
    MessageWriter response = MessageWriter.responseTo(query, asked, query.length, DnsHeader.QR);
    response.records(Section.ANSWER, List.of(POINTER), 512);
    Record answer = new Message(response.toBytes()).getSection(Section.ANSWER).get(0);
    assertThat(answer.getName()).hasToString("_IpP._tCp.exAmple.");
    assertThat(answer.rdataToString()).isEqualTo("Laser._ipp._tcp.example.");
  }

  @Test
  void theReaderFindsEachEntryInItsSectionAndRefusesEveryShorterMessage() throws IOException {
    out.question(TYPE, Type.PTR, DClass.IN);
    out.record(Section.AUTHORITY, POINTER, DClass.IN, 10);
    out.edns(Edns.UDP_BYTES, 0);
    out.option(4, new byte[] {1, 2});
    byte[] message = out.toBytes();

    List<Entry> entries = entriesOf(message);
    assertThat(entries)
        .map(Entry::section)
        .containsExactly(Section.QUESTION, Section.AUTHORITY, Section.ADDITIONAL);
    assertThat(entries.get(1).expandedData()).isEqualTo(Rdata.of(POINTER));
    List<MdnsPacket.Option> options = new ArrayList<>();
    entries.get(2).readOptions(options::add);
    assertThat(options)
        .singleElement()
        .extracting(MdnsPacket.Option::data)
        .isEqualTo(new byte[] {1, 2});
    for (int length = 0; length < message.length; length++) {
      byte[] cut = Arrays.copyOf(message, length);
      assertThatThrownBy(() -> entriesOf(cut)).isInstanceOf(WireParseException.class);
    }
  }

  private static List<Entry> entriesOf(byte[] message) throws WireParseException {
    List<Entry> entries = new ArrayList<>();
    for (MessageReader in = new MessageReader(message); in.hasNext(); ) {
      entries.add(in.next());
    }
    return entries;
  }
}
