package org.lanspan.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.lanspan.api.net.Family;
import org.lanspan.testkit.SrpDevice;
import org.xbill.DNS.Rcode;

/** Printers on iot and registered lamps on lan that come and go, and the truth about them. */
final class Churn {
  static final int PRINTERS = 50;
  private static final int LAMPS = 20;

  /** Seconds after its arrival at which a device announces itself (RFC 6762 §8.3). */
  private static final Set<Integer> ANNOUNCEMENTS = Set.of(0, 1, 3, 7, 15, 31);

  private record Printer(Service service, int arrivedAt) {}

  private final Random random = new Random(8766);
  private final Home home;
  private final Host host;
  private final ScriptedDevice voice;
  private final RawClient lampSocket;
  private final List<Printer> printers = new ArrayList<>();
  private final Map<String, SrpDevice> lamps = new TreeMap<>();
  private final Set<String> registered = new TreeSet<>();
  private int arrivals;

  Churn(Home home) {
    this.home = home;
    host = home.iot().host("printers", 20);
    voice = new ScriptedDevice(host, home.iot(), Family.IPV4);
    lampSocket = home.rawClient();
  }

  /** Once the link is full, one printer leaves for each that arrives; every third says nothing. */
  void replacePrinter(int second) {
    if (printers.size() == PRINTERS) {
      Service leaving = printers.remove(random.nextInt(PRINTERS)).service();
      voice.stopServing(leaving.records());
      if (random.nextInt(3) != 0) {
        voice.send(new Response().shared(leaving.ptr().replace(" 4500 ", " 0 ")));
      }
    }
    String name = "unit-" + ++arrivals;
    Service service = new Service(name, "_ipp._tcp", name, home.iot().v4(50 + arrivals % 200));
    voice.serve(service.records());
    printers.add(new Printer(service, second));
  }

  void announce(int second) {
    printers.stream()
        .filter(printer -> ANNOUNCEMENTS.contains(second - printer.arrivedAt()))
        .forEach(printer -> voice.send(printer.service().announcement()));
  }

  /** Registers a lamp, or removes its registration. */
  void switchLamp() {
    String name = "unit-" + random.nextInt(LAMPS);
    SrpDevice.Draft update = lamps.computeIfAbsent(name, SrpDevice::new).update(home.lan().v4(10));
    if (registered.remove(name)) {
      update.lease(0, 86_400);
    } else {
      registered.add(name);
      update.service(name + "._hap._udp", 80, "a").lease(7200, 86_400);
    }
    lampSocket.send(update.signed());
    assertThat(lampSocket.receive().getRcode()).as(name).isEqualTo(Rcode.NOERROR);
  }

  Set<String> printers() {
    return printers.stream().map(it -> it.service().instance()).collect(Collectors.toSet());
  }

  Set<String> lamps() {
    return registered;
  }

  /** The machine that the printers share. */
  Host host() {
    return host;
  }

  int arrivals() {
    return arrivals;
  }
}
