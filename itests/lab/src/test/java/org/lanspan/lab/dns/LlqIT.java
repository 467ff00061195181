package org.lanspan.lab.dns;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.lanspan.testkit.WireText.bytes;
import static org.lanspan.testkit.WireText.hex;

import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.lanspan.api.net.Family;
import org.lanspan.lab.HomeNetwork;
import org.lanspan.lab.Lab;
import org.lanspan.lab.LabTest;
import org.lanspan.lab.Lanspan;
import org.lanspan.lab.Program;
import org.lanspan.lab.UdpSocket;
import org.lanspan.lab.Wait;
import org.lanspan.lab.programs.Avahi;

/** Long-Lived Queries over real UDP, in bytes written from RFC 8764. */
@LabTest
class LlqIT {
  private static final String QUESTION = "'_ipp' '_tcp' 'iot' 'home' 'arpa' 00 000c 0001";
  private static final String OPT = "00 0029 0000 00000000 0016 0001 0012";

  private final BlockingQueue<byte[]> received = new LinkedBlockingQueue<>();
  private HomeNetwork home;
  private Lanspan lanspan;
  private Avahi avahi;
  private UdpSocket socket;

  @BeforeAll
  void build(Lab lab) {
    home = HomeNetwork.in(lab);
    avahi = Avahi.start(home.iot().host("laser", 20));
    lanspan = home.startLanspan();
    socket = new UdpSocket(home.client(), home.lan(), Family.IPV4, 0, received::add);
  }

  @Test
  void onlyWhatIsOfferedHasADiscoveryRecord() {
    assertThat(home.dig().lookup("_dns-llq._udp.iot.home.arpa", "SRV"))
        .containsExactly("0 0 5300 lanspan.home.arpa.");
    assertThat(home.dig().ask("_dns-push-tls._tcp.iot.home.arpa", "SRV").isNoData()).isTrue();
  }

  /** dig decodes the option, so a program that is not ours agrees on its layout. */
  @Test
  void digReadsTheChallenge() {
    String option = "+ednsopt=1:" + hex("0001 0001 0000 0000000000000000 00000258");

    assertThat(home.dig().ask("_ipp._tcp.iot.home.arpa", "PTR", option).output())
        .containsPattern(
            "LLQ: Version: 1, Opcode: 1, Error: 0, Identifier: [1-9]\\d+, Lifetime: 600");
  }

  @Test
  void serviceThatAvahiPublishesAndWithdrawsReachesAClient() throws InterruptedException {
    Program first = avahi.publish("First", "_ipp._tcp", 631);
    request(1, "0000000000000000", 600);
    String challenge = next();
    String id = challenge.substring(challenge.length() - 24, challenge.length() - 8);
    request(1, id, 600);
    assertThat(next())
        .startsWith(hex("0001 8400 0001 0001"))
        .contains(pointer("00001194", "First"));

    avahi.publish("Second", "_ipp._tcp", 631);
    String event = next();
    assertThat(event).contains(pointer("00001194", "Second")).endsWith(option(3, id, 0));
    assertThat(next()).as("unacknowledged, it comes again").isEqualTo(event);
    send(event.substring(0, 4) + "8000 0000 0000 0000 0001" + OPT + option(3, id, 0));

    first.stop();
    assertThat(nextOtherThan(event)).contains(pointer("ffffffff", "First"));
    request(2, id, 0);
    Wait.eventually(
        () ->
            assertThat(lanspan.status().item("subscriptions", "llq").gauge("subscriptions"))
                .isZero());
  }

  private void request(int opcode, String id, int lease) {
    send("0001 0000 0001 0000 0000 0001" + QUESTION + OPT + option(opcode, id, lease));
  }

  private static String option(int opcode, String id, int lease) {
    return hex("0001 %04x 0000 %s %08x".formatted(opcode, id, lease));
  }

  private static String pointer(String ttl, String instance) {
    return hex("c00c 000c 0001 %s %04x '%s' c00c".formatted(ttl, instance.length() + 3, instance));
  }

  private void send(String message) {
    socket.send(UdpSocket.ANY, home.lan().v4(1), Lanspan.PORT, bytes(message), Duration.ZERO);
  }

  private String nextOtherThan(String repeated) throws InterruptedException {
    String message = next();
    return message.equals(repeated) ? next() : message;
  }

  private String next() throws InterruptedException {
    byte[] message = received.poll(Wait.PATIENCE.toSeconds(), SECONDS);
    assertThat(message).as("a message from the server").isNotNull();
    return hex(message);
  }
}
