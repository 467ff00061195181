package org.lanspan.mdns.internal;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.lanspan.api.mdns.Claim;
import org.lanspan.api.mdns.Holding;
import org.lanspan.api.mdns.Origin;
import org.lanspan.api.mdns.Responder;
import org.lanspan.api.net.Addresses;
import org.lanspan.testkit.VirtualLink.Sent;
import org.lanspan.testkit.ZoneText;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/** An {@link EngineFixture} with a lamp to answer for. */
abstract class ResponderFixture extends EngineFixture {
  static final String ADDRESS = "lamp.local. 120 A 10.0.0.5";
  static final String DENIAL = "lamp.local. 120 NSEC lamp.local. A";
  static final String SERVICE = "L._hap._udp.local. 120 SRV 0 0 80 lamp.local.";
  static final String TEXT = "L._hap._udp.local. 4500 TXT id=1";
  static final String POINTER = "_hap._udp.local. 4500 PTR L._hap._udp.local.";
  static final String BROWSE = "? _hap._udp.local. PTR";
  static final String PROBE = "? lamp.local. ANY\n^ " + ADDRESS + "\n";
  static final String ANNOUNCEMENT = ADDRESS + " !\n+ " + DENIAL + " !\n";
  static final String RIVAL = "lamp.local. 120 A 192.168.7.20";

  final Responder responder = engine.responder();

  /** What the claims were told. */
  final List<String> outcomes = new ArrayList<>();

  /** Records with the PTRs among them shared. */
  static Holding holding(String lines, Optional<Origin> origin) {
    Map<Boolean, List<Record>> shared =
        ZoneText.records(lines).stream()
            .collect(Collectors.partitioningBy(record -> record.getType() == Type.PTR));
    return new Holding(shared.get(false), shared.get(true), origin);
  }

  static Holding holding(String lines) {
    return holding(lines, Optional.empty());
  }

  Claim claim(Responder on, Holding holding) {
    return on.claim(
        holding,
        new Claim.Listener() {
          @Override
          public void won() {
            outcomes.add("won");
          }

          @Override
          public void lost(InetAddress holder) {
            outcomes.add("lost to " + Addresses.text(holder));
          }

          @Override
          public void superseded(InetAddress proxy) {
            outcomes.add("superseded by " + Addresses.text(proxy));
          }
        });
  }

  Claim publish(Holding holding) {
    Claim claim = claim(responder, holding);
    claim.publish(holding);
    return claim;
  }

  Claim publish(String lines) {
    return publish(holding(lines));
  }

  /** Lets probing and announcing finish, and forgets them. */
  void settle() {
    sentWithin(5000);
    outcomes.clear();
  }

  /** Publishes the host and its service, and returns the service's claim. */
  Claim establishLamp() {
    publish(ADDRESS);
    Claim service = publish(SERVICE + "\n" + TEXT + "\n" + POINTER);
    settle();
    return service;
  }

  /** Lets time pass until something is sent. */
  List<Sent> nextSent() {
    for (int i = 0; i < 10_000; i++) {
      List<Sent> sent = sentWithin(i == 0 ? 0 : 1);
      if (!sent.isEmpty()) {
        return sent;
      }
    }
    throw new AssertionError("nothing was sent");
  }

  void assertNextSentAfter(long least, long most) {
    long start = clock.now();
    long waited = nextSent().get(0).at() - start;
    assertTrue(waited >= least && waited <= most, "waited " + waited);
  }
}
