package org.lanspan.lab.soak;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.lanspan.api.net.Family;
import org.lanspan.lab.HomeNetwork;
import org.lanspan.lab.Host;
import org.lanspan.lab.scripted.AnswerStyle;
import org.lanspan.lab.scripted.RawClient;
import org.lanspan.lab.scripted.ScriptedDevice;
import org.lanspan.lab.scripted.ScriptedResponder;
import org.lanspan.lab.scripted.ServiceRecords;
import org.lanspan.testkit.SrpDevice;
import org.xbill.DNS.Rcode;

/**
 * The soak's printers on iot and registered lamps on lan, which come and go, and the record of
 * which are there.
 */
final class ChangingDevices {
  static final int PRINTERS = 50;
  private static final int ADDRESSES = 200;
  private static final int LAMPS = 20;

  /** Seconds after its arrival at which a device announces itself (RFC 6762 §8.3). */
  private static final Set<Integer> ANNOUNCEMENTS = Set.of(0, 1, 3, 7, 15, 31);

  private record Printer(String name, ScriptedResponder responder, int arrivedAt, long since) {}

  private final Random random = new Random(8766);
  private final HomeNetwork home;
  private final Host host;
  private final ScriptedDevice printerHost;
  private final RawClient lampSocket;
  private final List<Printer> printers = new ArrayList<>();
  private final Map<String, SrpDevice> lamps = new TreeMap<>();
  private final Set<String> registered = new TreeSet<>();
  private final Map<String, Long> goneSince = new HashMap<>();
  private final Set<String> saidGoodbye = new HashSet<>();
  private int arrivals;

  ChangingDevices(HomeNetwork home) {
    this.home = home;
    host = home.iot().host("printers", 20);
    printerHost = new ScriptedDevice(host, home.iot(), Family.IPV4);
    printerHost.addAddresses(IntStream.range(0, ADDRESSES).mapToObj(this::address).toList());
    lampSocket = home.rawClient();
  }

  /**
   * Once the link is full, one printer leaves for each that arrives; every third says nothing. Half
   * of the printers doze.
   */
  void replacePrinter(int second) {
    if (printers.size() == PRINTERS) {
      Printer leaving = printers.remove(random.nextInt(PRINTERS));
      leaving.responder().unplug();
      goneSince.put(leaving.name(), System.nanoTime());
      if (random.nextInt(3) != 0) {
        leaving.responder().sayGoodbye();
        saidGoodbye.add(leaving.name());
      }
    }
    String name = "unit-" + ++arrivals;
    // The lamps' hosts are units too, and a registration would take the name from a printer.
    ServiceRecords service =
        new ServiceRecords(name, "_ipp._tcp", "printer-" + arrivals, address(arrivals));
    ScriptedResponder responder =
        printerHost.serveFrom(service.address(), AnswerStyle.ORDINARY, service.listedRecords());
    if (random.nextBoolean()) {
      responder.doze();
    }
    printers.add(new Printer(name, responder, second, System.nanoTime()));
  }

  void announce(int second) {
    printers.stream()
        .filter(printer -> ANNOUNCEMENTS.contains(second - printer.arrivedAt()))
        .forEach(printer -> printer.responder().announce(Duration.ZERO));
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
    return printers.stream().map(Printer::name).collect(Collectors.toSet());
  }

  List<String> presentFor(Duration time) {
    return printers.stream().filter(it -> hasPassed(time, it.since())).map(Printer::name).toList();
  }

  Set<String> goneFor(Duration time) {
    return goneSince.keySet().stream()
        .filter(name -> hasPassed(time, goneSince.get(name)))
        .collect(Collectors.toSet());
  }

  Set<String> saidGoodbye() {
    return saidGoodbye;
  }

  private static boolean hasPassed(Duration time, long since) {
    return System.nanoTime() - since >= time.toNanos();
  }

  private String address(int n) {
    return home.iot().v4(50 + n % ADDRESSES);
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
