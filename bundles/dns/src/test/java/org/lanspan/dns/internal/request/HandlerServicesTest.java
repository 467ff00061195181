package org.lanspan.dns.internal.request;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lanspan.dns.internal.DnsServerFixture.CLIENT;
import static org.lanspan.dns.internal.DnsServerFixture.LASER;
import static org.lanspan.dns.internal.DnsServerFixture.LASER_A;
import static org.lanspan.dns.internal.DnsServerFixture.edns;
import static org.lanspan.dns.internal.DnsServerFixture.hex;
import static org.lanspan.dns.internal.DnsServerFixture.lines;
import static org.lanspan.dns.internal.DnsServerFixture.parse;
import static org.lanspan.dns.internal.DnsServerFixture.query;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.server.OpcodeHandler;
import org.lanspan.api.server.OptionHandler;
import org.lanspan.api.server.Peer;
import org.lanspan.api.server.Sections;
import org.lanspan.api.server.Session;
import org.lanspan.api.server.SessionHandler;
import org.lanspan.api.server.Signer;
import org.lanspan.api.zone.Query;
import org.lanspan.dns.internal.DnsServer;
import org.lanspan.dns.internal.DnsServerFixture;
import org.lanspan.dns.internal.FakeStream;
import org.lanspan.testkit.ZoneText;
import org.lanspan.wire.Edns;
import org.xbill.DNS.GenericEDNSOption;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.Opcode;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

class HandlerServicesTest {
  private static final byte[] UPDATE = hex("beef 2800 0000 0000 0000 0000");
  private static final byte[] DSO = hex("beef 3000 0000 0000 0000 0000");
  private static final String STRANGER = "198.51.100.1";

  private final DnsServerFixture fixture = new DnsServerFixture();
  private final DnsServer server = fixture.server;
  private final List<String> events = new ArrayList<>();

  @Test
  void anOpcodeHandlerAnswersItsRequests() {
    Updates updates = new Updates(false);
    server.dispatcher.opcodes.add(updates);
    fixture.send(CLIENT, UPDATE);
    updates.reply.accept(hex("beef a806 0000 0000 0000 0000"));
    assertThat(parse(fixture.take()).getRcode()).isEqualTo(Rcode.YXDOMAIN);
  }

  @Test
  void aStrangerReachesOnlyAHandlerThatWelcomesIt() {
    Updates closed = new Updates(false);
    server.dispatcher.opcodes.add(closed);
    fixture.send(STRANGER, UPDATE);
    assertThat(parse(fixture.take()).getRcode()).isEqualTo(Rcode.REFUSED);
    server.remove(closed);
    server.dispatcher.opcodes.add(new Updates(true));
    fixture.send(STRANGER, UPDATE);
    assertThat(events).containsExactly("update by UDP");
  }

  @Test
  void aRequestWhoseHandlerGoesAwayGetsServfail() {
    Updates updates = new Updates(false);
    server.dispatcher.opcodes.add(updates);
    fixture.send(CLIENT, UPDATE);
    server.remove(updates);
    assertThat(parse(fixture.take()).getRcode()).isEqualTo(Rcode.SERVFAIL);
    assertThat(events).endsWith("cancelled");
  }

  @Test
  void anOptionHandlerTakesOverServedDatagramsEvenOnesAnsweredBefore() {
    Message query = edns(query(LASER, Type.A), 1232, 0, new GenericEDNSOption(1, new byte[18]));
    fixture.ask(query);
    server.dispatcher.options.add(
        new OptionHandler() {
          @Override
          public int optionCode() {
            return 1;
          }

          @Override
          public void received(byte[] message, Peer peer) {
            events.add(Addresses.text(peer.client().address()));
          }
        });
    fixture.send(CLIENT, query.toWire());
    assertThat(fixture.ask(STRANGER, query).getRcode()).isEqualTo(Rcode.REFUSED);
    assertThat(events).containsExactly(CLIENT);
  }

  @Test
  void aSessionSharesItsStreamWithQueriesAndOutlastsTheIdleTime() {
    server.connections.sessions.add(new Sessions());
    FakeStream stream = fixture.connect(CLIENT);
    stream.handler.received(DSO);
    stream.handler.received(query(LASER, Type.A).toWire());
    fixture.clock.advance(60_000);
    assertThat(events).containsExactly("received", "other", "answered");
    assertThat(stream.state).isEqualTo("open");
  }

  @Test
  void aSessionHasTheLastWordWhenTheServerStops() {
    server.connections.sessions.add(new Sessions());
    FakeStream stream = fixture.connect(CLIENT);
    stream.handler.received(DSO);
    server.close();
    stream.handler.closed("closed");
    assertThat(stream.sent).containsExactly(DSO);
    assertThat(events).containsExactly("received", "closed");
  }

  @Test
  void onlyQueriesWithTheDoBitAreSignedAndADsByItsParent() {
    server.add(new Notary(true));
    fixture.ask(edns(query(LASER, Type.A), 1232, 0));
    fixture.ask(edns(query(LASER, Type.A), 1232, Edns.DO));
    Message ds = fixture.ask(edns(query("iot.home.arpa", Type.DS), 1232, Edns.DO));
    assertThat(events).containsExactly("A in iot.home.arpa.", "DS in home.arpa.");
    assertThat(ds.getSection(Section.ANSWER)).map(Record::getType).containsExactly(Type.DS);
  }

  @Test
  void theKeysOfAClosedZoneAreGivenToAForwarderThatValidates() {
    fixture.iot.admits = client -> false;
    server.add(new Notary(true));
    assertThat(List.of(Type.DS, Type.DNSKEY, Type.SOA, Type.ANY))
        .map(type -> fixture.ask("127.0.0.1", query("iot.home.arpa", type)).getRcode())
        .containsExactly(Rcode.NOERROR, Rcode.NOERROR, Rcode.REFUSED, Rcode.REFUSED);
  }

  @Test
  void aDsIsDeniedWhereTheParentIsElsewhere() {
    server.add(new Notary(true));
    assertThat(fixture.answers("home.arpa", Type.DS)).isEmpty();
  }

  @Test
  void aSignerThatCannotSignGivesServfail() {
    server.add(new Notary(false));
    Message response = fixture.ask(edns(query(LASER, Type.A), 1232, Edns.DO));
    assertThat(response.getRcode()).isEqualTo(Rcode.SERVFAIL);
  }

  @Test
  void whileTheSignerIsReplacedOnlyQueriesWithTheDoBitWait() {
    Notary first = new Notary(true);
    first.stalled = true;
    server.add(first);
    fixture.configure(Map.of("dnssec", true));
    fixture.send(CLIENT, edns(query(LASER, Type.A), 1232, Edns.DO).toWire());
    server.remove(first);
    fixture.send(CLIENT, edns(query(LASER, Type.AAAA), 1232, Edns.DO).toWire());
    fixture.clock.advance(1999);
    assertThat(fixture.answers(LASER, Type.A)).containsExactly(LASER_A);
    server.add(new Notary(true));
    assertThat(events).containsExactly("A in iot.home.arpa.", "AAAA in iot.home.arpa.");
    assertThat(fixture.sent).map(wire -> parse(wire).getRcode()).containsExactly(0, 0);
  }

  @Test
  void ifNoSignerComesAnswersGoUnsignedAndStatusSaysSo() {
    fixture.configure(Map.of("dnssec", true));
    fixture.send(CLIENT, edns(query(LASER, Type.A), 1232, Edns.DO).toWire());
    fixture.clock.advance(2000);
    assertThat(lines(parse(fixture.take()), Section.ANSWER)).containsExactly(LASER_A);
    assertThat(server.status().get(0).problems()).singleElement().asString().contains("not signed");
  }

  private final class Updates implements OpcodeHandler {
    private final boolean welcoming;
    private Consumer<byte[]> reply;

    Updates(boolean welcoming) {
      this.welcoming = welcoming;
    }

    @Override
    public int opcode() {
      return Opcode.UPDATE;
    }

    @Override
    public boolean welcomes(InetAddress stranger) {
      return welcoming;
    }

    @Override
    public Cancellable handle(byte[] request, Peer peer, Consumer<byte[]> replyTo) {
      events.add("update by " + peer.transport());
      reply = replyTo;
      return () -> events.add("cancelled");
    }
  }

  private final class Sessions implements SessionHandler, SessionHandler.Listener {
    private Session session;

    @Override
    public int opcode() {
      return Opcode.DSO;
    }

    @Override
    public Listener open(Session opened) {
      session = opened;
      session.takeOverTimers();
      return this;
    }

    @Override
    public void received(byte[] message) {
      events.add("received");
    }

    @Override
    public void receivedOther(byte[] message) {
      events.add("other");
    }

    @Override
    public void answeredOther() {
      events.add("answered");
    }

    @Override
    public void shuttingDown() {
      session.send(DSO);
    }

    @Override
    public void closed() {
      events.add("closed");
    }
  }

  private final class Notary implements Signer {
    private final boolean able;
    private boolean stalled;

    Notary(boolean able) {
      this.able = able;
    }

    @Override
    public List<Record> keys(Name apex) {
      return ZoneText.records(apex + " 10 DS 1 13 2 " + "ab".repeat(32));
    }

    @Override
    public Cancellable sign(
        Name apex, Query query, Sections unsigned, Consumer<Optional<Sections>> done) {
      if (stalled) {
        return Cancellable.DONE;
      }
      events.add(Type.string(query.type()) + " in " + apex);
      done.accept(Optional.of(unsigned).filter(sections -> able));
      return Cancellable.DONE;
    }
  }
}
