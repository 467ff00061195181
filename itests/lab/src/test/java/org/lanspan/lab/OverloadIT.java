package org.lanspan.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lanspan.lab.RemoteSite.RELAY_PORT;
import static org.lanspan.lab.Siege.DENIED;
import static org.lanspan.lab.Siege.HTTP_PORT;
import static org.lanspan.lab.Siege.UNIQUE;

import org.junit.jupiter.api.Test;
import org.xbill.DNS.Type;

/** The part of {@link Overload} that every build has time for. */
@LabTest
class OverloadIT {
  @Test
  void floodsOfEveryKindAtOnceAreRefusedAndAnotherLinkIsServed(Lab lab) {
    Siege siege = Siege.in(lab);
    Mob clients = siege.clients();
    siege.withstand(
        siege.iotDevices().services(5000, "unit-#", "_ipp._tcp"),
        siege.guestDevices().services(5000, "thing-#", "_t#._tcp"));

    Flood subscribers = clients.subscribers(100, "_n#._tcp.guest.home.arpa", 60);
    Flood names = clients.queries(4096, UNIQUE, Type.PTR, 4000);
    Flood forgeries = clients.datagrams(640, 10_000, Siege.forgeries(80, 3000));
    Flood setUps = clients.llqs(2048, UNIQUE);
    Flood silent = clients.silentConnections(2048, Lanspan.PORT);
    siege.withstand(
        subscribers,
        names,
        forgeries,
        setUps,
        silent,
        clients.pipelines(40, UNIQUE, 16_000),
        clients.signedQueries(1024, DENIED, Type.A),
        clients.hellos(160, PushClient.PORT),
        clients.hellos(160, RELAY_PORT),
        clients.silentConnections(160, HTTP_PORT));

    assertThat(subscribers.tally()).doesNotContainKey("kept waiting");
    assertThat(names.count("SERVFAIL")).isPositive();
    assertThat(forgeries.tally()).isNotEmpty().doesNotContainKey("NOERROR");
    assertThat(setUps.count("SERV-FULL")).isPositive();
    assertThat(silent.count("cut off")).isPositive();
    Status status = siege.lanspan().status();
    assertThat(status.item("server", "status").counter("connections_displaced")).isPositive();
    assertThat(status.item("server", "relay").counter("connections_refused")).isPositive();
  }

  @Test
  void hellosThatSwellWhenParsedAreCutOff(Lab lab) {
    Siege siege = Siege.in(lab);
    siege.withstand(siege.clients().bloatedHellos(64, PushClient.PORT, 30_000));

    // As they arrived, these would take under half of the budget.
    assertThat(siege.counter("server", "streams", "aborted_for_memory")).isPositive();
  }
}
