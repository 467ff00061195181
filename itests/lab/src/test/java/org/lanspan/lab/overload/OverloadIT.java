package org.lanspan.lab.overload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lanspan.lab.RemoteSite.RELAY_PORT;
import static org.lanspan.lab.overload.OverloadedGateway.DENIED;
import static org.lanspan.lab.overload.OverloadedGateway.HTTP_PORT;
import static org.lanspan.lab.overload.OverloadedGateway.UNIQUE;

import org.junit.jupiter.api.Test;
import org.lanspan.lab.Lab;
import org.lanspan.lab.LabTest;
import org.lanspan.lab.Lanspan;
import org.lanspan.lab.LanspanStatus;
import org.lanspan.lab.load.Flood;
import org.lanspan.lab.load.FloodSource;
import org.lanspan.lab.scripted.PushClient;
import org.xbill.DNS.Type;

/** The part of {@link Overload} that every build has time for. */
@LabTest
class OverloadIT {
  @Test
  void floodsOfEveryKindAtOnceAreRefusedAndAnotherLinkIsServed(Lab lab) {
    OverloadedGateway overloaded = OverloadedGateway.in(lab);
    FloodSource clients = overloaded.clients();
    overloaded.assertServedDuring(
        overloaded.iotDevices().services(5000, "unit-#", "_ipp._tcp"),
        overloaded.guestDevices().services(5000, "thing-#", "_t#._tcp"));

    Flood subscribers = clients.subscribers(100, "_n#._tcp.guest.home.arpa", 60);
    Flood names = clients.queries(4096, UNIQUE, Type.PTR, 4000);
    Flood forgeries = clients.datagrams(640, 10_000, OverloadedGateway.forgeries(80, 3000));
    Flood setUps = clients.llqs(2048, UNIQUE);
    Flood silent = clients.silentConnections(2048, Lanspan.PORT);
    overloaded.assertServedDuring(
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

    assertThat(subscribers.outcomes()).doesNotContainKey("kept waiting");
    assertThat(names.count("SERVFAIL")).isPositive();
    assertThat(forgeries.outcomes()).isNotEmpty().doesNotContainKey("NOERROR");
    assertThat(setUps.count("SERV-FULL")).isPositive();
    assertThat(silent.count("cut off")).isPositive();
    LanspanStatus status = overloaded.lanspan().status();
    assertThat(status.item("server", "status").counter("connections_displaced")).isPositive();
    assertThat(status.item("server", "relay").counter("connections_refused")).isPositive();
  }

  @Test
  void hellosThatSwellWhenParsedAreCutOff(Lab lab) {
    OverloadedGateway overloaded = OverloadedGateway.in(lab);
    overloaded.assertServedDuring(overloaded.clients().largeHellos(64, PushClient.PORT, 30_000));

    // As they arrived, these would take under half of the budget.
    assertThat(overloaded.counter("server", "streams", "aborted_for_memory")).isPositive();
  }
}
