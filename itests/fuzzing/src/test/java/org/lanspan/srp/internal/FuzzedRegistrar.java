package org.lanspan.srp.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;

import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Worker;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.zone.Answer;
import org.lanspan.api.zone.Apex;
import org.lanspan.api.zone.Client;
import org.lanspan.api.zone.Query;
import org.lanspan.api.zone.ZoneHost;
import org.lanspan.fuzz.SharedInvariants;
import org.lanspan.srp.internal.registry.RegisteredHost;
import org.lanspan.srp.internal.registry.RegistryChange;
import org.lanspan.srp.internal.store.Journal;
import org.lanspan.srp.internal.store.JournalDisk;
import org.lanspan.srp.internal.store.JournalLine;
import org.lanspan.srp.internal.update.RegistrarSettings;
import org.lanspan.testkit.VirtualClock;
import org.lanspan.testkit.VirtualWorker;
import org.lanspan.wire.Names;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

/** A registrar on a virtual clock that stores nothing, with what must hold for its hosts. */
final class FuzzedRegistrar extends JournalDisk implements ZoneHost {
  private static final Instant NOW = Instant.ofEpochSecond(1_797_847_240);

  private static final Client CLIENT = new Client(Addresses.parse("192.168.1.10"), true);
  private static final RegistrarSettings DEFAULTS =
      SrpConfigReader.of(
          (SrpConfig)
              Proxy.newProxyInstance(
                  SrpConfig.class.getClassLoader(),
                  new Class<?>[] {SrpConfig.class},
                  (self, option, arguments) -> option.getDefaultValue()));

  final VirtualClock clock = new VirtualClock();
  final SrpRegistrar engine;

  /** Starts from what {@code file} holds. Signatures are checked on the lane that is given. */
  FuzzedRegistrar(Path file, Function<Worker.Lane, Worker.Lane> signatures) {
    Journal journal = new Journal(file, this, () -> NOW);
    SrpRegistrar.Lanes lanes = SrpRegistrar.Lanes.of(new VirtualWorker(clock));
    lanes = new SrpRegistrar.Lanes(signatures.apply(lanes.signatures()), lanes.disk());
    engine =
        new SrpRegistrar(
            clock, clock::isMemoryShort, () -> NOW, lanes, journal, journal.open(0), DEFAULTS);
    engine.zone.attach(this);
  }

  /** Every host survives storing, and every record can be served. */
  void check() {
    for (RegisteredHost host : engine.hosts()) {
      JournalLine line = new JournalLine(0, 0, RegistryChange.put(host));
      assertEquals(Optional.of(line), JournalLine.read(line.text()));
      assertNotNull(host.registration());
    }
    for (Record record : engine.zone.records(Type.ANY).toList()) {
      checkServed(record);
      for (Apex apex : engine.zone.apexes()) {
        Names.move(record.getName(), Names.LOCAL, apex.name()).ifPresent(name -> ask(apex, name));
      }
    }
    engine
        .status(Optional.empty())
        .forEach(item -> item.facts().values().forEach(SharedInvariants::printable));
  }

  private void ask(Apex apex, Name name) {
    for (int type : List.of(Type.ANY, Type.NSEC)) {
      engine.zone.answer(
          apex,
          new Query(name, type, CLIENT),
          answer -> {
            if (answer instanceof Answer.Found found) {
              found.records().forEach(FuzzedRegistrar::checkServed);
              found.additionals().forEach(FuzzedRegistrar::checkServed);
            }
          });
    }
  }

  private static void checkServed(Record record) {
    Message message = new Message(0);
    message.addRecord(record, Section.ANSWER);
    assertEquals(
        List.of(record), SharedInvariants.wellFormed(message.toWire()).getSection(Section.ANSWER));
  }

  void close() {
    engine.stop();
    SharedInvariants.noTimersLeft(clock);
  }

  @Override
  public void writeAt(Path file, long offset, byte[] data) {}

  @Override
  public void replace(Path file, byte[] data) {}

  @Override
  public Name domain() {
    return Names.parse("home.arpa");
  }

  @Override
  public Name hostname() {
    return Names.parse("gw.home.arpa");
  }

  @Override
  public void zoneChanged() {}

  @Override
  public List<Name> browseDomains(Client client) {
    return List.of();
  }

  @Override
  public Cancellable observeBrowseDomains(Runnable changed) {
    return Cancellable.DONE;
  }
}
