package org.lanspan.dnssec.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lanspan.testkit.ZoneText.records;

import java.security.GeneralSecurityException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.server.Sections;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.zone.Client;
import org.lanspan.api.zone.Query;
import org.lanspan.crypto.SigningKey;
import org.lanspan.crypto.ZoneKey;
import org.lanspan.testkit.VirtualClock;
import org.lanspan.testkit.VirtualWorker;
import org.lanspan.wire.Names;
import org.xbill.DNS.ARecord;
import org.xbill.DNS.DClass;
import org.xbill.DNS.DNSSEC;
import org.xbill.DNS.NSECRecord;
import org.xbill.DNS.Name;
import org.xbill.DNS.RRSIGRecord;
import org.xbill.DNS.RRset;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

/** Signatures are checked by dnsjava, with the JDK's own ECDSA. */
class OnlineSignerTest {
  private static final Name IOT = Names.parse("iot.home.arpa");
  private static final Name HOSTS = Names.parse("hosts.home.arpa");
  private static final String LASER = "laser.iot.home.arpa";
  private static final String LASER_A = LASER + ". 10 A 192.168.2.20";
  private static final Sections DENIAL =
      new Sections(List.of(), records(IOT + " 10 SOA a. b. 0 1 1 1 10"), List.of());

  private final VirtualClock clock = new VirtualClock();
  private final ZoneKey key = new ZoneKey(SigningKey.of(new byte[] {42}));
  private final List<Optional<Sections>> results = new ArrayList<>();
  private Instant date = Instant.parse("2027-01-01T00:00:00Z");
  private OnlineSigner signer;

  @BeforeEach
  void start() throws GeneralSecurityException {
    signer =
        new OnlineSigner(
            key,
            new VirtualWorker(clock),
            () -> date,
            name -> List.of(IOT, HOSTS).stream().filter(name::subdomain).findAny());
  }

  @Test
  void aSetIsSignedInCanonicalOrderAndEachRecordOnce() throws Exception {
    for (String owner : List.of("Laser.iot.home.arpa", "*.iot.home.arpa")) {
      String lines =
          "# TXT \\200\n# TXT b c\n# TXT b\n# TXT aa\n# TXT B\n# TXT b\n"
              .replace("#", owner + ". 10");

      assertThat(verify(sign(owner, Type.TXT, answer(lines)).answers(), IOT).getTypeCovered())
          .isEqualTo(Type.TXT);
    }
  }

  @Test
  void eachSetIsSignedByItsOwnZone() throws Exception {
    String browse = "_ipp._tcp.iot.home.arpa";
    Sections signed =
        sign(
            browse,
            Type.PTR,
            new Sections(
                records(
                    browse
                        + ". 10 PTR Zed."
                        + browse
                        + ".\n"
                        + browse
                        + ". 7 PTR a."
                        + browse
                        + "."),
                List.of(),
                records("Laser.hosts.home.arpa. 10 A 10.0.0.1\nfar.example. 10 A 10.0.0.2")));
    assertThat(verify(signed.answers(), IOT).getTTL()).isEqualTo(7);
    verify(signed.additionals(), HOSTS);
    assertThat(signed.additionals()).hasSize(2);
  }

  @Test
  void theKeySetSignsItselfAndMatchesItsDs() throws Exception {
    List<Record> keys = signer.keys(IOT);
    Sections dnskey = new Sections(keys.subList(0, 1), List.of(), List.of());
    RRSIGRecord signature = verify(sign("iot.home.arpa", Type.DNSKEY, dnskey).answers(), IOT);
    assertThat(keys.get(0).rdataToString()).startsWith("257 3 13 ");
    assertThat(keys.get(1).rdataToString()).startsWith(signature.getFootprint() + " 13 2 ");
  }

  @Test
  void aDenialSpeaksOfOneNameAndDeniesOnlyTheTypeAsked() throws Exception {
    List<Record> authority = sign("LASER.iot.home.arpa", Type.AAAA, DENIAL).authority();
    verify(authority.subList(0, 2), IOT);
    verify(authority.subList(2, 4), IOT);
    NSECRecord nsec = (NSECRecord) authority.get(2);
    assertThat(nsec.getNext()).hasToString("\\000.laser.iot.home.arpa.");
    assertThat(nsec.getTTL()).isEqualTo(10);
    assertThat(nsec.getTypes())
        .contains(Type.A, Type.PTR, Type.HINFO, Type.TXT, Type.SRV, Type.KEY, Type.HTTPS, Type.URI)
        .contains(Type.RRSIG, Type.NSEC)
        .doesNotContain(Type.AAAA, Type.CNAME, Type.DNAME, Type.NS, Type.SOA, Type.DS);
  }

  @Test
  void aDenialAtTheApexKeepsItsOwnTypes() {
    assertThat(denied("iot.home.arpa", Type.A).getTypes())
        .contains(Type.SOA, Type.NS, Type.DNSKEY)
        .doesNotContain(Type.A, Type.DS);
  }

  @Test
  void aPrivateTypeThatWasServedIsNotDenied() {
    sign(LASER, 65280, answer(LASER + ". 10 TYPE65280 \\# 1 00"));
    assertThat(denied(LASER, Type.A).getTypes()).contains(65280);
  }

  @Test
  void aDenialOfTheLongestNameSpansNoOther() {
    String rest = ("." + "x".repeat(63)).repeat(3) + ".iot.home.arpa";
    assertThat(denied("a".repeat(47) + rest, Type.A).getNext())
        .hasToString("a".repeat(46) + "b" + rest + ".");
  }

  @Test
  void aZonesOwnNsecGainsTheRrsigBit() throws Exception {
    List<Record> answers = sign(LASER, Type.NSEC, answer(LASER + ". 10 NSEC z. A NSEC")).answers();
    verify(answers, IOT);
    assertThat(answers.get(0).rdataToString()).isEqualTo("\\000." + LASER + ". A RRSIG NSEC");
  }

  @Test
  void nsecAndRrsigAreNeverDenied() {
    assertThat(sign(LASER, Type.NSEC, DENIAL).answers())
        .map(Record::getType)
        .containsExactly(Type.NSEC, Type.RRSIG);
    assertThat(sign(LASER, Type.RRSIG, DENIAL).answers())
        .map(Record::getType)
        .containsExactly(Type.RRSIG);
  }

  @Test
  void aSignatureServesAnyLetterCaseAndAShorterTtlWithoutTheWorker() throws Exception {
    sign(LASER, Type.A, answer(LASER_A));
    submit(
        "10.0.0.1", "LaSer.iot.home.arpa", Type.A, answer("LaSer.iot.home.arpa. 3 A 192.168.2.20"));
    verify(results.get(0).orElseThrow().answers(), IOT);
    assertThat(counter("signatures_made")).isEqualTo(1);
  }

  @Test
  void changedDataIsSignedAnew() throws Exception {
    sign(LASER, Type.A, answer(LASER_A));
    verify(sign(LASER, Type.A, answer(LASER_A + "0")).answers(), IOT);
  }

  @ParameterizedTest
  @ValueSource(ints = {-48, 11, 12, 48})
  void aSignatureHasHoursLeftWhereverTheClockGoes(int hours) throws Exception {
    sign(LASER, Type.A, answer(LASER_A));
    date = date.plus(Duration.ofHours(hours));
    RRSIGRecord signature = verify(sign(LASER, Type.A, answer(LASER_A)).answers(), IOT);
    assertThat(signature.getExpire()).isAfter(date.plus(Duration.ofHours(12)));
  }

  @Test
  void aClockIn1970StillGivesAnswersAndIsReported() {
    date = Instant.ofEpochSecond(60);
    assertThat(sign(LASER, Type.A, answer(LASER_A)).answers().get(1).toWire(Section.ANSWER))
        .isNotEmpty();
    assertThat(signer.status().problems()).singleElement().asString().contains("clock");
  }

  @Test
  void aFloodIsRefusedAtItsShareAndOthersAreStillServed() {
    flood("10.0.0.66", OnlineSigner.MAX_WAITING_PER_CLIENT * 10);
    assertThat(results)
        .hasSize(9 * OnlineSigner.MAX_WAITING_PER_CLIENT)
        .containsOnly(Optional.empty());
    submit("10.0.0.1", LASER, Type.A, answer(LASER_A));
    clock.advance(0);
    assertThat(results.get(results.size() - 1).orElseThrow().answers()).hasSize(2);
    assertThat(counter("signing_refused")).isEqualTo(9 * OnlineSigner.MAX_WAITING_PER_CLIENT);
  }

  @Test
  void waitingWorkIsBoundedInAllAndCachedAnswersPassIt() {
    sign(LASER, Type.A, answer(LASER_A));
    IntStream.range(0, 52).forEach(client -> flood("10.0.0." + client, 100));
    assertThat(counter("signing_refused")).isEqualTo(5200 - OnlineSigner.MAX_WAITING);
    submit("10.0.0.1", LASER, Type.A, answer(LASER_A));
    assertThat(results.get(results.size() - 1)).isPresent();
  }

  @Test
  void aFloodOfDenialsEvictsNoDevicesSignature() {
    sign(LASER, Type.A, answer(LASER_A));
    IntStream.range(0, SignatureCache.MAX_OF_DENIALS + 5)
        .forEach(i -> denied(i + "." + LASER, Type.A));
    long made = counter("signatures_made");
    sign(LASER, Type.A, answer(LASER_A));
    assertThat(counter("signatures_made")).isEqualTo(made);
    assertThat(counter("signatures_evicted")).isEqualTo(5);
  }

  @Test
  void aCancelledRequestIsNeitherSignedNorAnswered() {
    submit("10.0.0.1", LASER, Type.A, answer(LASER_A)).cancel();
    clock.advance(0);
    assertThat(results).isEmpty();
    assertThat(counter("signatures_made")).isZero();
  }

  @Test
  void tenTimesTheCachedSignaturesKeepTheOneInUse() throws GeneralSecurityException {
    SignatureCache cache = new SignatureCache();
    RecordSetSignature signature = new RecordSetSignature(0, new byte[64]);
    SignableRecordSet popular = new SignableRecordSet(IOT, records(LASER_A));
    cache.keep(popular, signature);
    for (int i = 1; i < 40_960; i++) {
      Name name = Names.parse(i + "." + LASER);
      cache.keep(
          new SignableRecordSet(IOT, List.of(new ARecord(name, DClass.IN, 10, new byte[4]))),
          signature);
      if (i <= 5120) {
        cache.keep(
            new SignableRecordSet(IOT, List.of(NsecDenials.listing(name, 10, IntStream.empty()))),
            signature);
      }
      if (i % 1000 == 0) {
        assertThat(cache.find(popular, 0)).isSameAs(signature);
      }
    }

    StatusItem.Builder status = StatusItem.of("server", "dnssec");
    cache.report(status);
    assertThat(status.build().gauges()).containsEntry("signatures_cached", 4096L + 512);
    assertThat(status.build().counters()).containsEntry("signatures_evicted", 9L * (4096 + 512));
  }

  @Test
  void onlyTheFirst32AdditionalSetsAreSigned() {
    List<Record> additionals =
        IntStream.range(0, 320).mapToObj(i -> records(i + "." + LASER_A).get(0)).toList();

    Sections signed = sign(LASER, Type.A, new Sections(records(LASER_A), List.of(), additionals));

    assertThat(signed.additionals()).hasSize(2 * 32).containsAll(additionals.subList(0, 32));
    assertThat(counter("signatures_made")).isEqualTo(1 + 32);
  }

  @Test
  void onlyTheLatest32PrivateTypesAreRemembered() {
    NsecDenials denials = new NsecDenials();
    IntStream.range(1000, 1320)
        .forEach(type -> denials.learn(records(LASER + ". 10 TYPE" + type + " \\# 1 00")));

    int[] types = denials.deny(Names.parse(LASER), Type.A, false, 10).getTypes();
    assertThat(IntStream.of(types).filter(type -> type >= 1000).toArray())
        .containsExactly(IntStream.range(1288, 1320).toArray());
  }

  private static Sections answer(String line) {
    return new Sections(records(line), List.of(), List.of());
  }

  private void flood(String client, int count) {
    IntStream.range(0, count).forEach(i -> submit(client, i + "." + LASER, Type.A, DENIAL));
  }

  private Cancellable submit(String client, String name, int type, Sections unsigned) {
    Query query = new Query(Names.parse(name), type, new Client(Addresses.parse(client), true));
    return signer.sign(IOT, query, unsigned, results::add);
  }

  private Sections sign(String name, int type, Sections unsigned) {
    submit("10.0.0.1", name, type, unsigned);
    clock.advance(0);
    return results.remove(0).orElseThrow();
  }

  private NSECRecord denied(String name, int type) {
    return (NSECRecord) sign(name, type, DENIAL).authority().get(2);
  }

  private RRSIGRecord verify(List<Record> signedSet, Name zone) throws DNSSEC.DNSSECException {
    RRset set = new RRset(signedSet.toArray(Record[]::new));
    assertThat(set.sigs()).hasSize(1);
    DNSSEC.verify(set, set.sigs().get(0), key.dnskey(zone), date);
    return set.sigs().get(0);
  }

  private long counter(String name) {
    return signer.status().counters().get(name);
  }
}
