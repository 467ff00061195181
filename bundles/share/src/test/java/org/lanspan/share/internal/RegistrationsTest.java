package org.lanspan.share.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.srp.RegisteredService;
import org.lanspan.api.srp.Registrar;
import org.lanspan.api.srp.Registration;
import org.lanspan.common.service.CurrentService;
import org.lanspan.share.internal.source.RegistrySource;
import org.lanspan.testkit.ZoneText;
import org.lanspan.wire.Names;
import org.xbill.DNS.KEYRecord;
import org.xbill.DNS.Name;
import org.xbill.DNS.SRVRecord;
import org.xbill.DNS.TXTRecord;

/** A share from {@code srp}. */
class RegistrationsTest extends ShareFixture implements Registrar {
  private static final List<String> DEPARTURE = goodbyes(PTR, TYPE, SRV, TXT, ADDRESS);

  private final List<Registration> stored = new ArrayList<>(List.of(registration("10.0.2.20")));
  private final RegistrySource registry = gateway.sharing.registry;
  private final Cancellable attachment = registry.attach(this);

  @BeforeEach
  void shareThem() {
    gateway.apply(share("srp", "guest", "_ipp._tcp"));
    assertEquals(lent(PTR, TYPE, SRV, TXT, ADDRESS, DENIAL), saidWithin(5000));
    skip(HOUR);
  }

  @Test
  void aRegistrationIsAnsweredForAndARefreshSendsNothing() {
    registry.changed(registration("10.0.2.20"));
    assertEquals(List.of(), saidWithin(5000));
    guest.ask(CLIENT, BROWSE);

    assertEquals(lent(PTR, SRV, TXT, ADDRESS, DENIAL), saidWithin(100));
  }

  @Test
  void aNewAddressIsAnnounced() {
    registry.changed(registration("10.0.2.21"));

    assertEquals(lent("laser.local. 120 A 10.0.2.21", DENIAL), saidWithin(5000));
  }

  @Test
  void aRemovalIsAGoodbye() {
    registry.removed(Names.parse("laser.local"));

    assertEquals(DEPARTURE, saidWithin(0));
  }

  @Test
  void aRegistrarThatIsReplacedCostsNothingAndOneThatStaysAwayEndsIt() {
    attachment.cancel();
    clock.advance(CurrentService.REGISTRAR_SUCCESSOR_MILLIS - 1);
    Cancellable successor = registry.attach(this);
    assertEquals(List.of(), saidWithin(MINUTE));
    successor.cancel();

    assertEquals(DEPARTURE, saidWithin(CurrentService.REGISTRAR_SUCCESSOR_MILLIS));
  }

  @Override
  public List<Registration> registrations() {
    return stored;
  }

  @Override
  public void conflict(Name host, String reason) {
    throw new AssertionError("a share has no say in a registration");
  }

  @Override
  public void withdraw(Name host, String reason) {
    conflict(host, reason);
  }

  private static Registration registration(String address) {
    return new Registration(
        Names.parse("laser.local"),
        (KEYRecord) ZoneText.record("laser.local. 120 KEY 0 3 13 AAAA"),
        List.of(Addresses.parse(address)),
        List.of(),
        List.of(
            new RegisteredService(
                (SRVRecord) ZoneText.record(SRV),
                List.of((TXTRecord) ZoneText.record(TXT)),
                List.of(Names.parse("_ipp._tcp.local")),
                0)),
        Addresses.parse(address),
        Optional.empty(),
        0,
        2 * HOUR);
  }
}
