package org.lanspan.dns.internal.message;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lanspan.dns.internal.DnsServerFixture.CLIENT;
import static org.lanspan.dns.internal.DnsServerFixture.LASER;
import static org.lanspan.dns.internal.DnsServerFixture.LASER_A;
import static org.lanspan.dns.internal.DnsServerFixture.PRINTERS;
import static org.lanspan.dns.internal.DnsServerFixture.edns;
import static org.lanspan.dns.internal.DnsServerFixture.hex;
import static org.lanspan.dns.internal.DnsServerFixture.lines;
import static org.lanspan.dns.internal.DnsServerFixture.parse;
import static org.lanspan.dns.internal.DnsServerFixture.query;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lanspan.dns.internal.DnsServerFixture;
import org.lanspan.testkit.ZoneText;
import org.lanspan.wire.Names;
import org.xbill.DNS.DClass;
import org.xbill.DNS.EDNSOption;
import org.xbill.DNS.ExtendedErrorCodeOption;
import org.xbill.DNS.Flags;
import org.xbill.DNS.GenericEDNSOption;
import org.xbill.DNS.Message;
import org.xbill.DNS.OPTRecord;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

/** The form of requests and responses. */
class MessageFormatTest {
  private final DnsServerFixture fixture = new DnsServerFixture();

  @Test
  void anAnswerIsAuthoritativeAndOffersNoRecursion() {
    String question = "05 6c61736572 03 696f74 04 686f6d65 04 61727061 00 0001 0001";
    fixture.send(CLIENT, hex("beef 0120 0001 0000 0000 0000" + question));
    assertThat(fixture.take())
        .isEqualTo(
            hex(
                "beef 8500 0001 0001 0000 0000"
                    + question
                    + "c00c 0001 0001 0000000a 0004 c0a80214"));
  }

  @Test
  void randomCaseIsEchoedAndNeverReachesAnInstanceName() {
    fixture.iot.serve(DnsServerFixture.printers(1));
    Message response = fixture.ask("_IpP._tCp.IOT.home.ARPA", Type.PTR);
    assertThat(response.getQuestion().getName()).hasToString("_IpP._tCp.IOT.home.ARPA.");
    assertThat(lines(response, Section.ANSWER))
        .containsExactly("_IpP._tCp.IOT.home.ARPA. 10 PTR Printer0._ipp._tcp.iot.home.arpa.");
  }

  @Test
  void twoQuestionsAreBothAnswered() {
    String srv = "P._ipp._tcp.iot.home.arpa. 10 SRV 0 0 631 laser.iot.home.arpa.";
    String txt = "P._ipp._tcp.iot.home.arpa. 10 TXT a=b";
    fixture.iot.serve(srv + "\n" + txt).additionals = ZoneText.records(LASER_A + "\n" + txt);
    Message response =
        fixture.ask(also(query("P." + PRINTERS, Type.SRV), "P." + PRINTERS, Type.TXT));
    assertThat(response.getSection(Section.QUESTION)).hasSize(2);
    assertThat(lines(response, Section.ANSWER)).containsExactly(srv, txt);
    assertThat(lines(response, Section.ADDITIONAL)).containsExactly(LASER_A);
  }

  @Test
  void oneRefusedQuestionRefusesTheQueryAndCancelsTheOthers() {
    fixture.iot.slow = true;
    Message response = fixture.ask(also(query(LASER, Type.A), "example.com", Type.A));
    assertThat(response.getRcode()).isEqualTo(Rcode.REFUSED);
    assertThat(fixture.iot.held).isEmpty();
  }

  @Test
  void additionalsAreDroppedFirstAsWholeSetsWithoutTruncation() {
    String big = "P._ipp._tcp.iot.home.arpa. 10 TXT " + "x".repeat(250);
    fixture.iot.serve(DnsServerFixture.printers(2)).additionals =
        ZoneText.records(LASER_A + "\n" + big + "\n" + big + "y");
    Message response = fixture.ask(PRINTERS, Type.PTR);
    assertThat(response.getHeader().getFlag(Flags.TC)).isFalse();
    assertThat(response.getSection(Section.ANSWER)).hasSize(2);
    assertThat(lines(response, Section.ADDITIONAL)).containsExactly(LASER_A);
  }

  @ParameterizedTest
  @CsvSource({"0,512", "100,512", "700,700", "4096,1232"})
  void answersThatDoNotFitAreTruncatedAtTheClientsSize(int advertised, int limit) {
    fixture.iot.serve(DnsServerFixture.printers(70));
    Message query = query(PRINTERS, Type.PTR);
    Message response = fixture.ask(advertised == 0 ? query : edns(query, advertised, 0));
    assertThat(response.getHeader().getFlag(Flags.TC)).isTrue();
    assertThat(response.numBytes()).isBetween(limit - 24, limit);
    assertThat(response.getOPT() != null).isEqualTo(advertised != 0);
    assertThat(fixture.counter("truncated")).isEqualTo(1);
  }

  @Test
  void anUnknownEdnsVersionGetsBadvers() {
    Message query = query(LASER, Type.A);
    query.addRecord(new OPTRecord(1232, 0, 1), Section.ADDITIONAL);
    Message response = fixture.ask(query);
    assertThat(response.getRcode()).isEqualTo(Rcode.BADVERS);
    assertThat(response.getOPT().getVersion()).isZero();
  }

  @Test
  void unknownEdnsFlagsAndOptionsAreIgnoredAndDoIsEchoed() {
    Message response =
        fixture.ask(
            edns(query(LASER, Type.A), 1232, 0x8040, new GenericEDNSOption(100, hex("01"))));
    assertThat(lines(response, Section.ANSWER)).containsExactly(LASER_A);
    assertThat(response.getOPT().getFlags()).isEqualTo(0x8000);
    assertThat(response.getOPT().getOptions()).isEmpty();
  }

  @Test
  void aNameOutsideOurZonesIsRefusedWithTheReason() {
    Message response = fixture.ask(edns(query("example.com", Type.A), 1232, 0));
    assertThat(response.getRcode()).isEqualTo(Rcode.REFUSED);
    assertThat(response.getOPT().getOptions(EDNSOption.Code.EDNS_EXTENDED_ERROR))
        .singleElement()
        .extracting(option -> ((ExtendedErrorCodeOption) option).getErrorCode())
        .isEqualTo(ExtendedErrorCodeOption.NOT_AUTHORITATIVE);
  }

  @ParameterizedTest
  @CsvSource({"252,1,REFUSED", "251,1,REFUSED", "16,3,REFUSED", "41,1,NOTIMP", "253,1,NOTIMP"})
  void transfersOtherClassesAndMetaTypesAreTurnedAway(int type, int dclass, String rcode) {
    Message query = Message.newQuery(Record.newRecord(Names.parse(LASER), type, dclass));
    assertThat(fixture.ask(query).getRcode()).isEqualTo(Rcode.value(rcode));
    assertThat(fixture.iot.asked).isZero();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0000 0000 0000 0000",
        "0001 0000 0000 0000",
        "0001 0000 0000 0000 c00c 0001 0001",
        "0001 0000 0000 0000 c004 0001 0001",
        "0001 0000 0000 0000 4d61 00 0001 0001",
        "0001 0000 0000 0000 00 0001 0001 ff",
        "0001 0000 0000 0001 00 0001 0001 00 0029 04d0 00000000 0003 000a00",
        "0001 0001 0000 0000 00 0001 0001 00 0029 04d0 00000000 0000",
        "0001 0000 0000 0002 00 0001 0001 00 0029 04d0 00000000 0000 00 0029 04d0 00000000 0000"
      })
  void aMalformedQueryGetsFormerr(String body) {
    fixture.send(CLIENT, hex("beef 0100" + body));
    assertThat(fixture.take()).isEqualTo(hex("beef 8101 0000 0000 0000 0000"));
    assertThat(fixture.counter("malformed")).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "beef 0100 0001", "beef 8100 0001 0000 0000 0000 00 0001 0001"})
  void aRuntOrAResponseGetsSilence(String message) {
    fixture.send(CLIENT, hex(message));
    assertThat(fixture.sent).isEmpty();
  }

  @Test
  void anUnknownOpcodeGetsNotimp() {
    fixture.send(CLIENT, hex("beef 3000 0000 0000 0000 0000"));
    assertThat(fixture.take()).isEqualTo(hex("beef b004 0000 0000 0000 0000"));
  }

  @Test
  void aRetransmissionWhileTheQueryWaitsIsNotAskedAgain() {
    fixture.iot.slow = true;
    byte[] query = query(LASER, Type.A).toWire();
    fixture.send(CLIENT, query);
    fixture.send(CLIENT, query);
    fixture.iot.release();
    assertThat(fixture.iot.asked).isEqualTo(1);
    assertThat(lines(parse(fixture.take()), Section.ANSWER)).containsExactly(LASER_A);
  }

  private static Message also(Message query, String name, int type) {
    query.addRecord(Record.newRecord(Names.parse(name), type, DClass.IN), Section.QUESTION);
    return query;
  }
}
