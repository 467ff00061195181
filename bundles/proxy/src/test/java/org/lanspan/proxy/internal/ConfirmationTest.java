package org.lanspan.proxy.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lanspan.api.zone.Answer;
import org.lanspan.api.zone.Client;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/** What was heard once is asked for again before it is offered. */
class ConfirmationTest extends DeviceFixture {
  private static final String LASTING = withTtl(PRINTER, "4500");

  static Stream<Arguments> everyQuestionWithAndWithoutSuppression() {
    return Stream.of(BROWSE, SRV, TXT, ADDRESS, TYPES)
        .flatMap(it -> Stream.of(Arguments.of(it, true), Arguments.of(it, false)));
  }

  @ParameterizedTest
  @MethodSource("everyQuestionWithAndWithoutSuppression")
  void anOldRecordIsAskedForWithNoKnownAnswerBeforeItIsOffered(String question, boolean suppress) {
    zone.configure(settings(200, suppress, false, false));
    VirtualDevice device = device(LASTING);
    device.announce();
    clock.advance(121_000);

    Pending query = ask(question);
    Following watch = watch(question);
    assertThat(query.answer).isNull();
    assertThat(watch.now()).isEmpty();
    assertThat(packetsWithin(10)).isNotEmpty().allMatch(packet -> packet.answers().isEmpty());
    assertThat(query.records()).hasSize(1);
    assertThat(query.tookMillis).isLessThanOrEqualTo(200);
    assertThat(watch.now()).hasSize(1);
  }

  @Test
  void aConfirmedSrvVouchesForItsPtrAndTxt() {
    hear(LASTING);
    hearAfter(
        200_000, "a._ipp._tcp.local. 4500 SRV 0 0 631 a.local.\na.local. 4500 A 192.168.7.20");

    assertThat(ask(TXT).answer).isInstanceOf(Answer.Found.class);
    assertThat(ask(BROWSE).additionals()).hasSize(3);
    assertThat(packetsWithin(0)).singleElement().matches(packet -> packet.answers().size() == 1);
  }

  @Test
  void anOldAddressIsNoAdditional() {
    hear(LASTING + "a.local. 4500 AAAA fd00:7::20");
    hearAfter(200_000, LASTING);
    assertThat(ask(SRV).additionals()).containsExactly("a.host.test. 10 A 192.168.7.20");
  }

  @ParameterizedTest
  @MethodSource("everyQuestionWithAndWithoutSuppression")
  void anUnpluggedDeviceLeavesASubscriberWithin150Seconds(String question, boolean suppress) {
    zone.configure(settings(200, suppress, false, false));
    hear(LASTING);
    Following watch = watch(question);
    advanceTo(144_000);
    assertThat(watch.now()).hasSize(1);
    advanceTo(150_000);
    assertThat(watch.now()).isEmpty();
    packetsWithin(0);

    assertThat(packetsWithin(4_000_000)).isNotEmpty().allMatch(it -> it.answers().isEmpty());
    assertThat(watch.sets).hasSize(2);
  }

  @ParameterizedTest
  @MethodSource("everyQuestionWithAndWithoutSuppression")
  void anUnpluggedDeviceLeavesAPollerAndItsCacheWithin150Seconds(
      String question, boolean suppress) {
    zone.configure(settings(200, suppress, false, false));
    hear(LASTING);
    long cachedUntil = 0;
    for (; clock.now() < 150_000; clock.advance(1000)) {
      for (Record record : poll(question)) {
        cachedUntil = clock.now() + record.getTTL() * 1000;
      }
    }
    assertThat(cachedUntil).isBetween(140_000L, 150_000L);
    packetsWithin(0);

    assertThat(pollFor(question, 300_000, 5000)).allMatch(List::isEmpty);
    assertThat(packetsWithin(0)).isNotEmpty().allMatch(packet -> packet.answers().isEmpty());
  }

  @ParameterizedTest
  @ValueSource(strings = {BROWSE, SRV, TXT, ADDRESS, TYPES})
  void aPreparedAnswerEndsWithItsConfirmation(String question) {
    zone.configure(settings(0, true, false, false));
    hear(LASTING);
    for (long end : List.of(120_000, 145_000)) {
      advanceTo(end - 500);
      Answer.Found found = ask(question).found();
      assertThat(found.current().getAsBoolean()).isTrue();
      advanceTo(end);
      assertThat(found.current().getAsBoolean()).isFalse();
    }
  }

  @ParameterizedTest
  @CsvSource({"2, true", "5, true", "2, false", "5, false"})
  void everyLookupWorksWithAShortTtl(String ttl, boolean additionals) {
    share(List.of(), List.of("a"));
    device(withTtl(PRINTER, ttl)).sendsAdditionals = additionals;
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < 200; i++) {
      String question = List.of(BROWSE, SRV, TXT, ADDRESS, TYPES).get(random.nextInt(5));
      Client client = random.nextBoolean() ? NEAR : GUEST;
      assertThat(poll(question, client)).as("%s at %d", question, clock.now()).hasSize(1);
      clock.advance(random.nextInt(12_000));
    }
  }

  @ParameterizedTest
  @CsvSource({"2", "5"})
  void aSubscriberKeepsWhatHasAShortTtl(String ttl) {
    share(List.of(), List.of("a"));
    device(withTtl(PRINTER, ttl));
    for (String question : List.of(BROWSE, SRV, TXT, ADDRESS, TYPES)) {
      Following watch = watch(question, GUEST);
      clock.advance(200_000);
      assertThat(watch.now()).as(question).hasSize(1);
      assertThat(removals(watch.sets)).as(question).isZero();
      watch.handle.cancel();
      clock.advance(10_000);
    }
  }

  @Test
  void aLateAnswerEndsTheMemoryOfSilence() {
    VirtualDevice device = device(PRINTER.replace(" 120 ", " 2 "));
    device.awakeAt = time -> time > 6500;
    hear("_ipp._tcp.local. 4500 PTR a._ipp._tcp.local.");
    assertThat(poll(BROWSE)).isEmpty();
    advanceTo(15_000);
    assertThat(poll(BROWSE)).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 250, 500, 750, 999})
  void oneLookupDoesNotHaveAShortTtlRefreshed(int phase) {
    device("a.local. 2 A 192.168.7.20");
    clock.advance(phase);
    assertThat(poll(ADDRESS)).hasSize(1);
    assertThat(packetsWithin(3_600_000)).hasSize(1);
    assertThat(clock.pendingTimers()).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {BROWSE, SRV, TXT})
  void aDeviceThatAnswersOnlyAPlainBrowseIsFoundAfterItsSrvHasExpired(String question) {
    VirtualDevice device = device(PRINTER);
    device.answersOnlyPlainBrowses = true;
    device.announce();
    clock.advance(300_000);
    hear("_ipp._tcp.local. 4500 PTR b._ipp._tcp.local."); // So that a browse has a known answer.
    assertThat(poll(question)).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {BROWSE, SRV, TXT, ADDRESS})
  void aDeviceThatAnswersOnlyAPlainBrowseStays(String question) {
    VirtualDevice device = device(PRINTER);
    device.answersOnlyPlainBrowses = true;
    device.announce();
    assertThat(pollFor(question, 1_000_000, 5000)).noneMatch(List::isEmpty);
    Following watch = watch(question);
    clock.advance(1_000_000);
    assertThat(watch.sets).singleElement().matches(set -> set.size() == 1);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5})
  void aListFillsUnderLossWhileAClientPolls(int seed) {
    printers(40, seed, "usual").forEach(device -> device.loss = 0.2);
    assertThat(poll(BROWSE)).hasSizeLessThan(36);
    pollFor(BROWSE, 20_000, 500);
    assertThat(poll(BROWSE)).hasSize(40);
    assertThat(questionsWithin(0)).hasSizeLessThan(16);

    pollFor(BROWSE, 100_000, 500);
    questionsWithin(0);
    pollFor(BROWSE, 600_000, 500);
    // One a minute, or sooner in a packet that asks for SRVs anyway.
    assertThat(packetsWithin(0))
        .filteredOn(packet -> packet.questions().stream().anyMatch(it -> it.type() == Type.PTR))
        .hasSizeLessThanOrEqualTo(20)
        .filteredOn(packet -> packet.questions().size() == 1)
        .hasSizeLessThanOrEqualTo(10);
  }
}
