package org.lanspan.push.internal;

import org.junit.jupiter.api.BeforeEach;
import org.lanspan.api.server.Transport;
import org.lanspan.testkit.ScriptedAuthority;
import org.lanspan.testkit.VirtualClock;

/** A server for lan.home.arpa with one client. */
abstract class PushFixture {
  static final String ONE = "_ipp._tcp.lan.home.arpa. 4500 PTR One._ipp._tcp.lan.home.arpa.\n";
  static final String TWO = "_ipp._tcp.lan.home.arpa. 4500 PTR Two._ipp._tcp.lan.home.arpa.\n";

  /** The first record of a PUSH has its name at offset 0x10. */
  static final String ADD_ONE = Subscriber.BROWSE + "00001194 0006 'One' c010";

  final VirtualClock clock = new VirtualClock();
  final ScriptedAuthority zone = new ScriptedAuthority("lan.home.arpa.");
  final PushServer server = new PushServer(clock, clock::isMemoryShort);
  final Subscriber client = connect("192.168.1.10");

  @BeforeEach
  void serveTheZone() {
    server.authority = zone;
  }

  final Subscriber connect(String address) {
    return new Subscriber(server, clock, address, Transport.TLS);
  }

  final long counter(String name) {
    return server.describe().build().counters().get(name);
  }
}
