package org.lanspan.lab.benchmark;

import java.time.Duration;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.lanspan.api.net.Family;
import org.lanspan.lab.Lanspan;
import org.lanspan.lab.Link;
import org.lanspan.lab.Wait;
import org.lanspan.lab.scripted.MdnsResponseBuilder;
import org.lanspan.lab.scripted.ScriptedDevice;
import org.lanspan.lab.scripted.ServiceRecords;

/**
 * More scripted devices than a link has addresses: a hundred of each type, each with a host of its
 * own.
 */
final class ManyDevices {
  private static final int RECORDS_EACH = 4;
  private static final int SERVICES_PER_PACKET = 4;

  private final Link link;
  private final ScriptedDevice voice;
  private final List<ServiceRecords> services;

  ManyDevices(Link link, int size) {
    this.link = link;
    voice = new ScriptedDevice(link.host("crowd", 30), link, Family.IPV4);
    services =
        IntStream.range(0, size)
            .mapToObj(
                n ->
                    new ServiceRecords(
                        "unit-" + n,
                        "_kind" + n / 100 + "._tcp",
                        "unit-" + n,
                        "10.7.%d.%d".formatted(n / 250, 1 + n % 250)))
            .toList();
  }

  List<String> names() {
    return services.stream().map(it -> it.nameIn(link.name() + ".home.arpa")).toList();
  }

  /**
   * Announces them until all are cached, with TTLs that outlast a scenario: they answer nothing.
   */
  void announceTo(Lanspan lanspan) {
    Wait.until(
        "every service to be cached",
        () -> {
          for (int first = 0; first < services.size(); first += SERVICES_PER_PACKET) {
            MdnsResponseBuilder packet = new MdnsResponseBuilder();
            for (ServiceRecords it :
                services.stream().skip(first).limit(SERVICES_PER_PACKET).toList()) {
              packet
                  .shared(it.ptr())
                  .unique(lasting(it.srv()), it.txt(), lasting(it.hostAddress()));
            }
            voice.send(packet.toWire(), Duration.ofMillis(first / SERVICES_PER_PACKET));
          }
          return isCachedBy(lanspan);
        });
  }

  /** A record that is two minutes old would be asked for, in vain. A few packets may be lost. */
  void announceAgainTo(Lanspan lanspan) {
    LongSupplier heard = () -> lanspan.status().link(link.name()).counter("packets_heard");
    long enough = heard.getAsLong() + services.size() / SERVICES_PER_PACKET * 99L / 100;
    announceTo(lanspan);
    Wait.until("the announcements to be heard", () -> heard.getAsLong() >= enough);
  }

  boolean isCachedBy(Lanspan lanspan) {
    long cached = lanspan.status().link(link.name()).gauge("cached_records");
    return cached >= (long) RECORDS_EACH * services.size();
  }

  private static String lasting(String record) {
    return record.replace(" 120 ", " 4500 ");
  }
}
