package org.lanspan.srp.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Worker;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.server.Peer;
import org.lanspan.api.server.Transport;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.zone.Answer;
import org.lanspan.api.zone.Apex;
import org.lanspan.api.zone.Client;
import org.lanspan.api.zone.Query;
import org.lanspan.api.zone.Watcher;
import org.lanspan.api.zone.ZoneHost;
import org.lanspan.srp.internal.registry.RegisteredHost;
import org.lanspan.srp.internal.registry.RegistrationDomains;
import org.lanspan.srp.internal.store.Journal;
import org.lanspan.srp.internal.update.RegistrarSettings;
import org.lanspan.testkit.SrpDevice;
import org.lanspan.testkit.VirtualClock;
import org.lanspan.testkit.VirtualWorker;
import org.lanspan.wire.Names;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Record;

/** A registrar on the virtual clock, with a real file. */
public final class TestRegistrar implements ZoneHost {
  static final Instant START = Instant.ofEpochSecond(1_797_847_240);
  static final String SOURCE = "192.168.2.20";
  static final Client CLIENT = new Client(Addresses.parse("192.168.1.10"), true);

  /** The response to one update, once there is one. */
  static final class Exchange {
    Message response;
    int writesBeforeResponse;

    String rcode() {
      return response == null ? "none" : Rcode.string(response.getRcode());
    }

    /** The lease option's numbers. */
    List<Integer> lease() {
      ByteBuffer data = ByteBuffer.wrap(response.getOPT().getOptions(2).get(0).toWire());
      return IntStream.range(1, data.capacity() / 4).mapToObj(i -> data.getInt(4 * i)).toList();
    }
  }

  /** Keeps the data of each answer that it is told. */
  static final class Listener implements Watcher {
    final List<List<String>> heard = new ArrayList<>();
    Cancellable watch = Cancellable.DONE;

    @Override
    public void changed(List<Record> records) {
      heard.add(data(records));
    }

    @Override
    public void ended(Answer cause) {
      throw new AssertionError(cause);
    }
  }

  final Path file;
  final FaultyDisk disk = new FaultyDisk();
  final Map<String, Object> options = new HashMap<>();
  VirtualClock clock;
  SrpRegistrar engine;
  Instant wallClock = START;
  int zoneChanges;
  boolean checksSignatures = true;
  private Journal journal;
  private SrpRegistrar.Lanes lanes;

  public TestRegistrar(Path folder) {
    file = folder.resolve("srp/registrations");
    start();
  }

  /** Starts on the file as it is, and on a new monotonic clock: alone, that is a crash. */
  void start() {
    clock = new VirtualClock();
    clock.advance(12_345);
    journal = new Journal(file, disk, () -> wallClock);
    SrpRegistrar.Lanes real = SrpRegistrar.Lanes.of(new VirtualWorker(clock));
    lanes = new SrpRegistrar.Lanes(skippable(real.signatures()), real.disk());
    engine =
        new SrpRegistrar(
            clock,
            clock::isMemoryShort,
            () -> wallClock,
            lanes,
            journal,
            journal.open(clock.now()),
            settings());
    engine.zone.attach(this);
  }

  void stop() {
    List<RegisteredHost> hosts = engine.stop();
    lanes.disk().drain();
    lanes.close();
    journal.stop(hosts, clock.now());
  }

  /** Sets an option by its name in the configuration. */
  public TestRegistrar set(String option, Object value) {
    options.put(option, value);
    engine.zone.configure(settings());
    return this;
  }

  public void pass(long seconds) {
    wallClock = wallClock.plusSeconds(seconds);
    clock.advance(seconds * 1000);
  }

  /** Hands an update over, and runs nothing. */
  Exchange submit(byte[] update, String source, Transport transport) {
    Exchange exchange = new Exchange();
    engine.updates.handle(
        update,
        peer(source, transport),
        bytes -> {
          assertThat(exchange.response).as("an earlier response").isNull();
          exchange.response = parse(bytes);
          exchange.writesBeforeResponse = disk.writes;
        });
    return exchange;
  }

  Exchange exchange(byte[] update, String source, Transport transport) {
    Exchange exchange = submit(update, source, transport);
    clock.advance(0);
    return exchange;
  }

  Exchange exchange(SrpDevice.Draft update) {
    return exchange(update.signed(), SOURCE, Transport.TCP);
  }

  public Message respondTo(byte[] update) {
    return exchange(update, SOURCE, Transport.TCP).response;
  }

  String send(byte[] update) {
    return exchange(update, SOURCE, Transport.TCP).rcode();
  }

  String send(SrpDevice.Draft update) {
    return exchange(update).rcode();
  }

  public void register(SrpDevice.Draft update) {
    assertThat(send(update)).as(() -> status().toString()).isEqualTo("NOERROR");
  }

  /** Empty, or the reason for failing. */
  String release(String name) {
    List<String> result = new ArrayList<>();
    engine.release(Names.parse(name), () -> result.add(""), result::add);
    clock.advance(0);
    return result.get(0);
  }

  /** A name without a final dot is in {@code srp.home.arpa}. */
  Query query(String name, int type) {
    return new Query(
        Names.parse(name.endsWith(".") ? name : name + ".srp.home.arpa"), type, CLIENT);
  }

  Apex apex(Query query) {
    return engine.zone.apexes().stream()
        .filter(apex -> query.name().subdomain(apex.name()))
        .findFirst()
        .orElseThrow();
  }

  Answer answer(String name, int type) {
    List<Answer> answers = new ArrayList<>();
    Query query = query(name, type);
    engine.zone.answer(apex(query), query, answers::add);
    return answers.get(0);
  }

  Listener watch(Query query) {
    Listener listener = new Listener();
    listener.watch = engine.zone.watch(apex(query), query, listener);
    return listener;
  }

  List<Record> records(String name, int type) {
    return answer(name, type) instanceof Answer.Found found ? found.records() : List.of();
  }

  /** The records' data, without the zone. */
  public List<String> lookup(String name, int type) {
    return data(records(name, type));
  }

  static List<String> data(List<Record> records) {
    return records.stream()
        .map(record -> record.rdataToString().replace(".srp.home.arpa.", ""))
        .toList();
  }

  List<String> hostNames() {
    return engine.hosts().stream().map(host -> RegistrationDomains.text(host.name())).toList();
  }

  List<StatusItem> status() {
    return engine.status(Optional.empty());
  }

  long counter(String name) {
    return status().get(0).counters().get(name);
  }

  List<String> problems() {
    return status().get(0).problems();
  }

  String lastReason() {
    return status().get(status().size() - 1).facts().get("reason");
  }

  @Override
  public Name domain() {
    return Names.parse("home.arpa");
  }

  @Override
  public Name hostname() {
    return Names.parse("gw.home.arpa");
  }

  @Override
  public void zoneChanged() {
    zoneChanges++;
  }

  @Override
  public List<Name> browseDomains(Client client) {
    throw new UnsupportedOperationException();
  }

  @Override
  public Cancellable observeBrowseDomains(Runnable changed) {
    throw new UnsupportedOperationException();
  }

  private Worker.Lane skippable(Worker.Lane signatures) {
    return (Worker.Lane)
        Proxy.newProxyInstance(
            Worker.class.getClassLoader(),
            new Class<?>[] {Worker.Lane.class},
            (self, method, arguments) -> {
              if (!checksSignatures && method.getName().equals("submit")) {
                arguments[0] = (Callable<Boolean>) () -> true;
              }
              return method.invoke(signatures, arguments);
            });
  }

  private RegistrarSettings settings() {
    return SrpConfigReader.of(
        (SrpConfig)
            Proxy.newProxyInstance(
                SrpConfig.class.getClassLoader(),
                new Class<?>[] {SrpConfig.class},
                (self, method, arguments) -> {
                  Object value =
                      options.getOrDefault(
                          method.getName().replace("__", "_"), method.getDefaultValue());
                  return value instanceof String one && method.getReturnType().isArray()
                      ? new String[] {one}
                      : value;
                }));
  }

  private static Peer peer(String source, Transport transport) {
    Map<String, Object> known =
        Map.of("client", new Client(Addresses.parse(source), true), "transport", transport);
    return (Peer)
        Proxy.newProxyInstance(
            Peer.class.getClassLoader(),
            new Class<?>[] {Peer.class},
            (self, method, arguments) -> known.get(method.getName()));
  }

  private static Message parse(byte[] bytes) {
    try {
      return new Message(bytes);
    } catch (IOException e) {
      throw new AssertionError("the response is malformed", e);
    }
  }
}
