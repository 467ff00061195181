package org.lanspan.lab.dns;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.lanspan.api.net.Family;
import org.lanspan.lab.HomeNetwork;
import org.lanspan.lab.Host;
import org.lanspan.lab.Lab;
import org.lanspan.lab.LabTest;
import org.lanspan.lab.Lanspan;
import org.lanspan.lab.LanspanStatus;
import org.lanspan.lab.Program;
import org.lanspan.lab.Wait;
import org.lanspan.lab.programs.Avahi;
import org.lanspan.lab.scripted.MdnsResponseBuilder;
import org.lanspan.lab.scripted.PushClient;
import org.lanspan.lab.scripted.ScriptedDevice;
import org.lanspan.lab.scripted.ServiceRecords;
import org.xbill.DNS.Type;

/** DNS Push over real TLS, to a client that is not ours and to {@code lanspan watch}. */
@LabTest
class PushIT {
  private static final String ZONE = ".iot.home.arpa";

  private static final String CONFIGURATION =
      HomeNetwork.CONFIGURATION.replace(
          "config dns", "config dns\n  list listen_tls '192.168.1.1:" + PushClient.PORT + "'");

  private HomeNetwork home;
  private Lanspan lanspan;
  private Avahi avahi;
  private ScriptedDevice device;

  @BeforeAll
  void build(Lab lab) {
    home = HomeNetwork.in(lab);
    avahi = Avahi.start(home.iot().host("laser", 20));
    device = new ScriptedDevice(home.iot().host("gadget", 21), home.iot(), Family.IPV4);

    lanspan = new Lanspan(home.gateway()).start(CONFIGURATION);
  }

  @Test
  void serviceThatAvahiPublishesAndWithdrawsReachesASubscriber() {
    try (PushClient client = connect().subscribe(1, "_ipp._tcp" + ZONE, Type.PTR)) {
      Program printer = avahi.publish("Laser", "_ipp._tcp", 631);
      client.await("add ");
      client.tell("query Laser._ipp._tcp" + ZONE + " " + Type.SRV).await("answer rcode=0 count=1");
      printer.stop();

      assertThat(client.await("remove").changes())
          .containsExactly(
              "add Laser._ipp._tcp" + ZONE + " ttl=4500", "remove-all _ipp._tcp" + ZONE + " 12");
    }
  }

  @Test
  void serviceAppearsOnlyWhenItsHostGainsAUsableAddress() {
    ServiceRecords hidden = new ServiceRecords("Hidden", "_late._tcp", "late", "169.254.7.7");
    ServiceRecords plain = new ServiceRecords("Plain", "_late._tcp", "plain", "192.168.2.21");
    try (PushClient client = connect().subscribe(1, "_late._tcp" + ZONE, Type.PTR)) {
      device.send(hidden.announcement());
      device.send(plain.announcement());
      assertThat(client.await("add Plain").changes()).hasSize(1);

      device.send(new MdnsResponseBuilder().unique("late.local. 120 A 192.168.2.22"));
      client.await("add Hidden");
    }
  }

  @Test
  void subscribersShareOneQuestionAndAllLearnWhatOneReconfirms() {
    String name = "_gone._tcp" + ZONE;
    try (PushClient doubter = connect().subscribe(1, name, Type.PTR);
        PushClient other = connect().subscribe(1, name, Type.PTR)) {
      device.send(new ServiceRecords("Gone", "_gone._tcp", "gone", "192.168.2.23").announcement());
      doubter.await("add Gone");
      Wait.eventually(() -> assertThat(watchedQuestions()).isOne());

      doubter.tell("reconfirm " + name + " Gone." + name);
      other.await("remove-all " + name);
    }
    Wait.eventually(() -> assertThat(watchedQuestions()).isZero());
  }

  @Test
  void stalledSubscriberIsCutOffAndAnotherMissesNothing() {
    String name = "Chatty._chat._tcp" + ZONE;
    AtomicInteger serial = new AtomicInteger();
    try (PushClient stalled = connect().subscribe(1, name, Type.TXT);
        PushClient reader = connect().subscribe(1, name, Type.TXT)) {
      stalled.tell("stall").await("stalled");
      Wait.eventually(
          () -> {
            for (int i = 0; i < 100; i++) {
              device.send(largeText(serial.incrementAndGet()), Duration.ofMillis(5L * i));
            }
            reader.await("add 08" + HexFormat.of().formatHex(digits(serial.get()).getBytes(UTF_8)));
            assertThat(push().counter("sessions_stalled")).isOne();
          });

      assertThat(push().gauge("sessions")).isOne();
    }
  }

  @Test
  void fatalErrorResetsTheConnection() {
    try (PushClient client = connect().subscribe(1, "_twice._tcp" + ZONE, Type.PTR)) {
      client.tell("subscribe 2 _TWICE._tcp" + ZONE + " " + Type.PTR).await("reset");
    }
  }

  @Test
  void watchFindsTheServerChecksItAndFollowsItAcrossARestart(Lab lab) {
    Lanspan tool = new Lanspan(home.client());
    String name = "_http._tcp" + ZONE;
    String resolver = "--resolver=192.168.1.1:" + Lanspan.PORT;
    Host.Result unverified = tool.command("watch", name, resolver);
    assertThat(unverified.status()).isOne();
    assertThat(unverified.errors()).contains("192.168.1.1:8853", "TLS", "--certificate");

    Path pinned = lab.write("gateway.crt", lanspan.command("identity", "--certificate").output());
    Program first = avahi.publish("Café One", "_http._tcp", 80);
    try (Program watch = tool.begin("watch", name, resolver, "--certificate=" + pinned);
        PushClient bystander = connect()) {
      bystander.subscribe(1, name, Type.PTR);
      watch.awaitLog("+ " + name + " PTR Café One." + name);
      lanspan.close();
      bystander.await("retry-delay rcode=0").await("closed");
      first.stop();
      avahi.publish("Two", "_http._tcp", 80);
      lanspan.start(CONFIGURATION);
      watch.awaitLog("+ " + name + " PTR Two." + name).awaitLog("- " + name + " PTR Café One.");

      assertThat(watch.stop()).isZero();
    }
  }

  private PushClient connect() {
    return new PushClient(home.client(), "192.168.1.1");
  }

  private LanspanStatus.Item push() {
    return lanspan.status().item("subscriptions", "push");
  }

  private long watchedQuestions() {
    return lanspan.status().item("zone", "iot").gauge("watched_questions");
  }

  private static byte[] largeText(int serial) {
    String text = digits(serial) + (" " + "x".repeat(250)).repeat(5);
    return new MdnsResponseBuilder().unique("Chatty._chat._tcp.local. 4500 TXT " + text).toWire();
  }

  private static String digits(int serial) {
    return "%08d".formatted(serial);
  }
}
