package org.lanspan.dns.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.mdns.Question;
import org.lanspan.api.policy.Sight;
import org.lanspan.api.zone.Answer;
import org.lanspan.api.zone.Apex;
import org.lanspan.api.zone.Client;
import org.lanspan.api.zone.Query;
import org.lanspan.api.zone.Watcher;
import org.lanspan.api.zone.Zone;
import org.lanspan.api.zone.ZoneHost;
import org.lanspan.common.service.ResumableWatcher;
import org.lanspan.testkit.ZoneText;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;

/** A zone that serves given records, at once or when released. */
public final class FakeZone implements Zone {
  public final List<Apex> apexes = new ArrayList<>();
  public final List<Runnable> held = new ArrayList<>();
  public final List<Runnable> watches = new ArrayList<>();
  public final List<Record> inherited = new ArrayList<>();
  public final List<Record> doubted = new ArrayList<>();
  public Predicate<Client> admits = client -> true;
  public Predicate<Name> covers = name -> true;
  public List<Record> additionals = List.of();
  public ZoneHost host;
  public boolean slow;
  public int asked;
  public long serial;

  private List<Record> records = List.of();
  private int version;

  public FakeZone(String apex, Apex.Role role, String... fellows) {
    apexes.add(
        new Apex(Names.parse(apex), role, List.of(fellows).stream().map(Names::parse).toList()));
  }

  public FakeZone serve(String lines) {
    records = ZoneText.records(lines);
    version++;
    List.copyOf(watches).forEach(Runnable::run);
    return this;
  }

  public void release() {
    while (!held.isEmpty()) {
      held.remove(held.size() - 1).run();
    }
  }

  @Override
  public Cancellable attach(ZoneHost server) {
    host = server;
    return () -> host = null;
  }

  @Override
  public List<Apex> apexes() {
    return apexes;
  }

  @Override
  public boolean covers(Apex apex, Name name) {
    return covers.test(name);
  }

  @Override
  public boolean admits(Client client) {
    return admits.test(client);
  }

  @Override
  public long serial(Client client) {
    return serial;
  }

  @Override
  public Cancellable answer(Apex apex, Query query, Consumer<Answer> reply) {
    asked++;
    Runnable answer = () -> reply.accept(answer(query));
    if (!slow) {
      answer.run();
      return Cancellable.DONE;
    }
    held.add(answer);
    return () -> held.remove(answer);
  }

  @Override
  public Cancellable watch(Apex apex, Query query, Watcher watcher) {
    Runnable tell = () -> watcher.changed(matching(query));
    watches.add(tell);
    tell.run();
    ResumableWatcher resumable = (ResumableWatcher) watcher;
    resumable.takeKept().ifPresent(last -> inherited.addAll(last.records()));
    return () -> {
      watches.remove(tell);
      Question question = new Question(query.name(), query.type());
      resumable.keep(
          new ResumableWatcher.LastAnswer(question, Sight.ALL, matching(query), Map.of()));
    };
  }

  @Override
  public void reconfirm(Apex apex, Record record, Client client) {
    doubted.add(record);
  }

  private Answer answer(Query query) {
    int given = version;
    List<Record> found = matching(query);
    return found.isEmpty()
        ? new Answer.NoData("nobody answered", true)
        : new Answer.Found(found, additionals, () -> version == given);
  }

  /** A client of another realm sees the first record only, so that answers differ by client. */
  private List<Record> matching(Query query) {
    return records.stream()
        .filter(record -> record.getName().equals(query.name()) && record.getType() == query.type())
        .limit(query.client().sameRealm() ? Long.MAX_VALUE : 1)
        .toList();
  }
}
