package org.lanspan.lab.cases;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.net.Family;
import org.lanspan.lab.Host;
import org.lanspan.lab.Lab;
import org.lanspan.lab.Lanspan;
import org.lanspan.lab.LanspanStatus;
import org.lanspan.lab.Link;
import org.lanspan.lab.Program;
import org.lanspan.lab.Wait;
import org.lanspan.lab.programs.Avahi;
import org.lanspan.lab.programs.BrowserOutput;
import org.lanspan.lab.programs.Dig;
import org.lanspan.lab.scripted.AnswerStyle;
import org.lanspan.lab.scripted.ScriptedClient;
import org.lanspan.lab.scripted.ScriptedDevice;
import org.lanspan.lab.scripted.ScriptedResponder;
import org.lanspan.lab.scripted.ServiceRecords;

/** The network of a field case: a gateway that is host 1 of lan, iot and guest, over IPv4. */
public final class CaseNetwork {
  static final String TYPE = "_ipp._tcp";

  /** Options appended to this go to the link {@code iot}. */
  static final String LINKS =
      """
      config dns
        list listen '192.168.1.1:5300'
        list listen '192.168.3.1:5300'
      config link 'lan'
        option interface 'lan'
      config link 'guest'
        option interface 'guest'
      config link 'iot'
        option interface 'iot'
      """;

  static final String SHARES =
      """
      config share 'devices'
        option from 'iot'
        list to 'lan'
      config share 'back'
        option from 'lan'
        list to 'iot'
      config share 'visitors'
        option from 'guest'
        list to 'lan'
      """;

  /** Many JVMs that started at once would spoil the times of the cases under way. */
  private static final Semaphore STARTING = new Semaphore(1, true);

  final Link lan;
  final Link iot;
  final Link guest;
  final Host gateway;

  private final Lab lab;
  private final @Nullable Lanspan lanspan;
  private final Map<Link, ScriptedDevice> devices = new HashMap<>();
  private int lastHost = 9;

  CaseNetwork(Lab lab, GatewayKind kind) {
    this.lab = lab;
    lan = lab.link("lan");
    iot = lab.link("iot");
    guest = lab.link("guest");
    // They are left with the logs, to show why a case went wrong.
    Stream.of(lan, iot).forEach(Link::capture);
    gateway = lab.host("gateway");
    Stream.of(lan, iot, guest).forEach(link -> gateway.join(link, 1, Family.IPV4));
    lanspan = kind == GatewayKind.LANSPAN ? new Lanspan(gateway) : null;
  }

  /** Starts Lanspan with everything shared, or the reflector. */
  Program start() {
    return start(LINKS + SHARES);
  }

  /** Starts Lanspan with that configuration, or the reflector. */
  Program start(String configuration) {
    STARTING.acquireUninterruptibly();
    try {
      return lanspan == null
          ? Avahi.reflector(gateway).daemon()
          : lanspan.start(configuration).process();
    } finally {
      STARTING.release();
    }
  }

  /**
   * Outlasts the queries and announcements that follow a start, which would mend much by chance.
   */
  static void awaitStartupTraffic() {
    pause(12);
  }

  static void pause(int seconds) {
    Wait.pause(Duration.ofSeconds(seconds));
  }

  boolean hasLanspan() {
    return lanspan != null;
  }

  void reload(String configuration) {
    Objects.requireNonNull(lanspan).configure(configuration);
    Host.Result result = lanspan.command("reload");
    Expect.that(result.status() == 0, "the reload failed");
  }

  LanspanStatus status() {
    return Objects.requireNonNull(lanspan).status();
  }

  /** A new machine on the link. */
  Host host(String name, Link link) {
    return lab.host(name).join(link, ++lastHost, Family.IPV4);
  }

  /** The printer {@code unit-n}, which is host {@code 100 + n} of the link. */
  static ServiceRecords printer(Link link, int n) {
    return new ServiceRecords("unit-" + n, TYPE, "unit-" + n, link.v4(100 + n));
  }

  /** Printers 1 to {@code count} of iot. They are not there until they are served. */
  List<ServiceRecords> printers(int count) {
    return IntStream.rangeClosed(1, count).mapToObj(n -> printer(iot, n)).toList();
  }

  /** Puts an ordinary device on iot, in silence. */
  ScriptedResponder serve(ServiceRecords service) {
    return serve(iot, service.address(), AnswerStyle.ORDINARY, service.listedRecords());
  }

  ScriptedResponder serve(Link link, String address, AnswerStyle style, String... records) {
    ScriptedDevice device = devices(link);
    device.addAddresses(List.of(address));
    return device.serveFrom(address, style, records);
  }

  /** The one machine that holds the link's scripted devices. */
  ScriptedDevice devices(Link link) {
    return devices.computeIfAbsent(
        link, it -> new ScriptedDevice(host("devices", it), it, Family.IPV4));
  }

  ScriptedClient client(Link link) {
    return new ScriptedClient(host("client", link), link, 5353);
  }

  Dig dig(Link link) {
    return new Dig(host("dig", link), link.v4(1), Lanspan.PORT);
  }

  /** A new avahi on lan, which browses and resolves printers. */
  BrowserOutput browser() {
    return new BrowserOutput(Avahi.start(host("laptop", lan)).browse("--resolve", TYPE));
  }

  /**
   * A browser that has listed these printers and then backed off (RFC 6762 §5.2). To spare the hour
   * that this takes, the gateway stops hearing it.
   */
  BrowserOutput openBrowser(List<ServiceRecords> printers) {
    BrowserOutput browser = browser();
    String address = lan.v4(lastHost);
    Expect.listed(40, browser, printers);
    awaitStartupTraffic();
    gateway.drop("ip saddr " + address);
    return browser;
  }

  /** The records, each with that TTL. */
  static String[] withTtl(int ttl, String... records) {
    return Stream.of(records)
        .map(it -> it.replaceFirst(" \\d+ ", " " + ttl + " "))
        .toArray(String[]::new);
  }
}
