package org.lanspan.share.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lanspan.share.internal.ScriptedDevice.Model;
import org.lanspan.share.internal.ScriptedDevice.Quirk;

/** Each answer holds whole services, whatever it takes to ask their devices. */
class WholeAnswersTest extends EverythingShared {
  @ParameterizedTest
  @ValueSource(longs = {2, 5, 17, 53, 113, 1129})
  void everyLookupWorksWhateverTheTtl(long ttl) {
    ScriptedDevice device = device(new Model("p", PRINTERS, Quirk.NONE, ttl, ttl), iot);
    for (int lookup = 0; lookup < 10; lookup++) {
      assertThat(lookUp("p.local A")).anyMatch(line -> line.endsWith(" A 10.0.2.40"));
      CachelessClient client = oneShot();
      clock.advance(7000);
      assertThat(client.toldBetween(0, client.askedAt + 1200)).contains(device.resolved());
    }
  }

  @Test
  void aHostWithAnOddTtlIsAnsweredLikeAnyClient() {
    printer("p");
    skip(10 * MINUTE);
    guest.say(CLIENT, "far.local. 113 A 172.16.0.1");
    guest.ask(CLIENT, BROWSE);
    assertThat(saidWithin(200)).contains("p.local. 121 A 10.0.2.40");
  }

  @ParameterizedTest
  @ValueSource(strings = {"p._ipp._tcp.local SRV", "p.local A"})
  void aDeviceThatAnswersOnlyAPlainBrowseIsAskedOne(String question) {
    printer("other");
    device(Model.printer("p", Quirk.PLAIN_BROWSE_ONLY), iot);
    skip(10 * MINUTE);
    assertThat(lookUp(question)).contains("p.local. 10 A 10.0.2.41");
  }

  @ParameterizedTest
  @CsvSource({
    "NONE, 0",
    "NONE, 600000",
    "NONE, -1",
    "NO_ADDITIONALS, 600000",
    "NO_ADDITIONALS, -1"
  })
  void eachPointerSharesAPacketWithItsService(Quirk quirk, long idleMillis) {
    List<ScriptedDevice> speakers =
        IntStream.range(0, 8).mapToObj(i -> device(Model.printer("s" + i, quirk), iot)).toList();
    speakers.forEach(speaker -> speaker.setText("a=" + "x".repeat(250) + " b=" + "y".repeat(100)));
    skip(5000 + Math.max(0, idleMillis));
    if (idleMillis < 0) {
      gateway.stop();
      gateway.start();
    }
    CachelessClient client = cachelessClient();
    clock.advance(1000);

    assertThat(client.toldBetween(0, clock.now()))
        .containsAll(speakers.stream().map(ScriptedDevice::resolved).toList());
    for (CachelessClient.Told packet : client.told()) {
      assertThat(packet.facts())
          .filteredOn(ServiceFact.Listed.class::isInstance)
          .hasSize(packet.facts().size() / 2);
    }
  }

  @ParameterizedTest
  @CsvSource({"6, 100", "1, 200", "6, 200"})
  void aPlainResolverGetsAsManyRepliesAsHoldEverything(int count, int stringBytes) {
    List<ScriptedDevice> speakers = printers(count);
    speakers.forEach(it -> it.setText(("x".repeat(stringBytes) + " ").repeat(3).strip()));
    skip(5000);
    CachelessClient client = oneShot();
    clock.advance(10);
    assertThat(client.toldBetween(0, clock.now()))
        .containsAll(speakers.stream().map(ScriptedDevice::resolved).toList());
    assertThat(guest.from(GATEWAY)).hasSize(count).noneMatch(it -> it.packet().isTruncated());
  }

  @Test
  void smallServicesShareAPlainResolversReply() {
    printers(3);
    oneShot();
    clock.advance(10);
    assertThat(guest.from(GATEWAY)).hasSize(1);
  }

  @Test
  void aServiceWithNoTxtIsShownOnceThatHasBeenAskedFor() {
    iot.say(LASER, PTR, SRV, ADDRESS);
    assertThat(saidWithin(599)).doesNotContainAnyElementsOf(lent(PTR));
    assertThat(saidWithin(130)).containsAll(lent(PTR, SRV, ADDRESS));
    assertThat(iot.asked(GATEWAY)).contains("L._ipp._tcp.local TXT");
  }
}
