package org.lanspan.lab.benchmark;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.lanspan.api.net.Family;
import org.lanspan.lab.HomeNetwork;
import org.lanspan.lab.Lab;
import org.lanspan.lab.Lanspan;
import org.lanspan.lab.UdpSocket;
import org.lanspan.lab.Unchecked;
import org.lanspan.lab.Wait;
import org.lanspan.lab.scripted.RawClient;
import org.lanspan.lab.scripted.ScriptedDevice;
import org.xbill.DNS.Message;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

/**
 * Measures the time from the command to the first answer about a device, for a client that asks
 * every 10 ms.
 */
final class StartTime implements Scenario {
  @Override
  public String name() {
    return "start";
  }

  @Override
  public List<Figure> measure(Lab lab, Effort effort) {
    HomeNetwork home = HomeNetwork.in(lab);
    new ScriptedDevice(home.iot().host("printer", 20), home.iot(), Family.IPV4)
        .serve("printer.local. 120 A 192.168.2.20");
    Lanspan lanspan = new Lanspan(home.gateway());
    Figure first = new Figure("Start to first answer, new installation", "%.0f ms");
    Figure later = new Figure("Start to first answer, started before", "%.0f ms");
    first.add(milliseconds(home, lanspan));
    for (int round = 0; round < effort.rounds(); round++) {
      later.add(milliseconds(home, lanspan));
    }
    return List.of(first, later);
  }

  private static double milliseconds(HomeNetwork home, Lanspan lanspan) {
    byte[] query = Message.newQuery(RawClient.question("printer.iot.home.arpa.", Type.A)).toWire();
    AtomicLong answeredAt = new AtomicLong();
    try (lanspan;
        UdpSocket client =
            new UdpSocket(
                home.client(),
                home.lan(),
                Family.IPV4,
                0,
                reply -> {
                  Message message = Unchecked.get(() -> new Message(reply));
                  if (!message.getSection(Section.ANSWER).isEmpty()) {
                    answeredAt.compareAndSet(0, System.nanoTime());
                  }
                })) {
      long start = System.nanoTime();
      lanspan.launch(HomeNetwork.CONFIGURATION);
      Wait.until(
          "the first answer",
          () -> {
            client.send(UdpSocket.ANY, home.lan().v4(1), Lanspan.PORT, query, Duration.ZERO);
            return answeredAt.get() != 0;
          });
      return (answeredAt.get() - start) / 1e6;
    }
  }
}
