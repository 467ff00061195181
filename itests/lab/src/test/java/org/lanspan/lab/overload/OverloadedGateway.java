package org.lanspan.lab.overload;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lanspan.api.net.Family;
import org.lanspan.lab.HeapHistogram;
import org.lanspan.lab.HomeNetwork;
import org.lanspan.lab.Lab;
import org.lanspan.lab.Lanspan;
import org.lanspan.lab.Link;
import org.lanspan.lab.Unchecked;
import org.lanspan.lab.load.Flood;
import org.lanspan.lab.load.FloodSource;
import org.lanspan.lab.programs.Dig;
import org.lanspan.lab.relay.PemIdentity;
import org.lanspan.lab.scripted.PushClient;
import org.lanspan.lab.scripted.ScriptedDevice;
import org.lanspan.lab.scripted.ServiceRecords;
import org.lanspan.testkit.SrpDevice;
import org.xbill.DNS.Type;

/**
 * A gateway with every feature on, for the overload tests. The floods come from {@code guest} and
 * {@code iot}, and a well-behaved client and its printer are on {@code lan}.
 */
record OverloadedGateway(
    HomeNetwork home,
    Lanspan lanspan,
    String configuration,
    FloodSource clients,
    FloodSource guestDevices,
    FloodSource iotDevices) {
  static final int HTTP_PORT = 8053;
  static final String BROWSE = "_ipp._tcp.iot.home.arpa";
  static final String UNIQUE = "_n#._tcp.iot.home.arpa";

  /** The registrar's zone denies at once, and each denial needs a signature of its own. */
  static final String DENIED = "n#.srp.home.arpa";

  private static final long ASKING_PAUSE_MILLIS = 500;
  private static final int CLIENT = 10;
  private static final String PRINTERS = "_ipp._tcp.lan.home.arpa";
  private static final String RELAY_CLIENT =
      """
      config relay_client '%s'
        option certificate '%s'
        list address '192.168.3.0/24'
        list link 'iot'
      """;
  private static final String CONFIGURATION =
      """
      config dns
        list listen '0.0.0.0:5300'
        list listen_tls '0.0.0.0:8853'
        option dnssec '1'
      config link 'lan'
        option interface 'lan'
      config link 'iot'
        option interface 'iot'
        option id '2'
      config link 'guest'
        option interface 'guest'
      config share 'out'
        option from 'iot'
        list to 'guest'
      config share 'in'
        option from 'guest'
        list to 'iot'
      config status
        list listen '192.168.3.1:8053'
      config relay
        list listen '192.168.3.1:1917'
      config srp
        list allow_udp 'guest'
        list allow_udp 'lan'
        list advertise 'iot'
        list sleep_proxy 'guest'
      """;

  static OverloadedGateway in(Lab lab) {
    HomeNetwork home = HomeNetwork.in(lab);
    Link guest = lab.link("guest");
    home.gateway().join(guest, 1);
    ServiceRecords printer = new ServiceRecords("Office", "_ipp._tcp", "laser", home.lan().v4(20));
    new ScriptedDevice(home.lan().host("laser", 20), home.lan(), Family.IPV4)
        .serve(printer.records());
    Lanspan lanspan = new Lanspan(home.gateway()).granting("net_raw");
    Path certificate = lab.write("peer.crt", lanspan.command("identity", "--certificate").output());
    String configuration = RELAY_CLIENT.formatted("other", certificate) + CONFIGURATION;
    lanspan.start(configuration);
    OverloadedGateway overloaded =
        new OverloadedGateway(
            home,
            lanspan,
            configuration,
            FloodSource.on(guest, 100, 80),
            FloodSource.on(guest, 50, 1),
            FloodSource.on(home.iot(), 50, 1));
    overloaded.assertServed();
    return overloaded;
  }

  /** Valid updates of hosts that share one key, each with a TXT record of about that size. */
  static List<byte[]> updates(int count, int txtBytes) {
    SrpDevice device = new SrpDevice("first");
    String txt = ("x".repeat(200) + "\" \"").repeat(txtBytes / 200) + "last";
    return IntStream.range(0, count)
        .mapToObj(
            n ->
                device
                    .named("host-" + n)
                    .update("fd00:7::%x".formatted(n + 1))
                    .service("thing-" + n + "._matter._tcp", 5540, txt)
                    .signed())
        .toList();
  }

  /** The same, with a wrong bit in each signature. */
  static List<byte[]> forgeries(int count, int txtBytes) {
    List<byte[]> updates = updates(count, txtBytes);
    updates.forEach(update -> update[update.length - 1] ^= 1);
    return updates;
  }

  /** Has the good client ask for as long as the floods run, and once more while they hold on. */
  void assertServedDuring(Flood... floods) {
    try {
      while (!Stream.of(floods).allMatch(Flood::isDone)) {
        assertServed();
        Unchecked.run(() -> Thread.sleep(ASKING_PAUSE_MILLIS));
      }
      Stream.of(floods).forEach(Flood::outcomes);
      assertServed();
    } finally {
      assertThat(lanspan.process().isAlive()).as(lanspan.process().log()).isTrue();
    }
    keepHeapHistogram();
  }

  void limitRegistry(int kb) {
    reloadWith("  option max_kb '" + kb + "'\n");
  }

  /** Lets that many new clients use {@code iot} through the relay, and gives their identities. */
  List<Path> admitRelayClients(int count) throws Exception {
    List<Path> identities = new ArrayList<>();
    StringBuilder sections = new StringBuilder();
    for (int n = 0; n < count; n++) {
      PemIdentity peer = PemIdentity.make(home.gateway().lab(), "peer" + n);
      identities.add(peer.withKey());
      sections.append(RELAY_CLIENT.formatted("peer" + n, peer.certificate()));
    }
    reloadWith(sections.toString());
    return identities;
  }

  /** The well-behaved client, for the requests that only a flood source can make. */
  FloodSource goodClient() {
    return new FloodSource(home.client(), home.lan(), List.of(home.lan().v4(CLIENT)));
  }

  void assertLongLivedQueryGranted() {
    assertThat(goodClient().llqs(1, PRINTERS).outcomes()).containsKey("established");
  }

  long gauge(String kind, String name, String gauge) {
    return lanspan.status().item(kind, name).gauge(gauge);
  }

  private void reloadWith(String lines) {
    lanspan.configure(configuration + lines);
    assertThat(lanspan.command("reload").status()).isZero();
  }

  long counter(String kind, String name, String counter) {
    return lanspan.status().item(kind, name).counter(counter);
  }

  private void assertServed() {
    for (String transport : List.of("+notcp", "+tcp")) {
      assertPrinterFound(home.dig(), transport);
    }
    assertPrinterFound(new Dig(home.client(), home.lan().v4(1), PushClient.PORT), "+tls");
    try (PushClient subscriber = new PushClient(home.client(), home.lan().v4(1))) {
      subscriber.subscribe(1, PRINTERS, Type.PTR).await("add Office." + PRINTERS);
    }
  }

  private static void assertPrinterFound(Dig dig, String transport) {
    Dig.Reply reply = dig.ask("Office." + PRINTERS, "SRV", transport);
    assertThat(reply.data())
        .as("%s: %s", transport, reply.output())
        .containsExactly("0 0 631 laser.lan.home.arpa.");
  }

  /** Left with the logs, to show what fills the heap. */
  private void keepHeapHistogram() {
    HeapHistogram heap = HeapHistogram.of(home.gateway(), lanspan.process());
    home.gateway().lab().write("heap.log", heap.text());
  }
}
