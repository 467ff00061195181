package org.lanspan.testkit;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.zone.Answer;
import org.lanspan.api.zone.Apex;
import org.lanspan.api.zone.Authority;
import org.lanspan.api.zone.Client;
import org.lanspan.api.zone.Query;
import org.lanspan.api.zone.Watcher;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/**
 * A fake {@link Authority} for one zone, whose records the test sets. Watchers of one question get
 * the same lists.
 */
public final class ScriptedAuthority implements Authority {
  private record Question(Name name, int type) {}

  private record Watch(Question question, Watcher watcher) {}

  private final Apex apex;
  private final List<Watch> watches = new ArrayList<>();
  private final List<Record> reconfirmed = new ArrayList<>();
  private Map<Question, List<Record>> answers = new HashMap<>();
  private List<Record> records = List.of();
  private @Nullable Answer failure;

  public ScriptedAuthority(String apex) {
    this.apex = new Apex(Name.fromConstantString(apex), Apex.Role.SERVICES, List.of());
  }

  /** Replaces the whole zone with these lines of {@link ZoneText}. */
  public void set(String lines) {
    set(ZoneText.records(lines));
  }

  /** Replaces the whole zone, and tells the watchers whose answers change. */
  public void set(List<Record> zone) {
    Map<Question, List<Record>> before = answers;
    answers = new HashMap<>();
    records = List.copyOf(zone);
    Map<Question, Boolean> differs = new HashMap<>();
    for (Watch watch : List.copyOf(watches)) {
      List<Record> now = answerTo(watch.question());
      List<Record> old = before.getOrDefault(watch.question(), List.of());
      if (watches.contains(watch)
          && differs.computeIfAbsent(
              watch.question(), asked -> !ZoneText.lines(now).equals(ZoneText.lines(old)))) {
        watch.watcher().changed(now);
      }
    }
  }

  /** Ends every watch, and each new one at once, with this cause. */
  public void fail(Answer cause) {
    failure = cause;
    while (!watches.isEmpty()) {
      watches.remove(0).watcher().ended(cause);
    }
  }

  public void recover() {
    failure = null;
  }

  public int openWatches() {
    return watches.size();
  }

  public List<Record> reconfirmed() {
    return List.copyOf(reconfirmed);
  }

  /** What a fresh query returns. */
  public List<Record> lookup(Name name, int type) {
    return answerTo(new Question(name, type));
  }

  @Override
  public List<Apex> apexes(Client client) {
    return apexes();
  }

  @Override
  public List<Apex> apexes() {
    return List.of(apex);
  }

  @Override
  public Optional<Apex> apexOf(Name name) {
    return name.subdomain(apex.name()) ? Optional.of(apex) : Optional.empty();
  }

  /** The additionals are the SRV records of the instances in the answer. */
  @Override
  public Cancellable answer(Query query, Consumer<Answer> reply) {
    List<Record> found = lookup(query.name(), query.type());
    List<Record> additionals = new ArrayList<>();
    for (Record record : found) {
      if (record instanceof org.xbill.DNS.PTRRecord pointer) {
        additionals.addAll(lookup(pointer.getTarget(), Type.SRV));
      }
    }
    reply.accept(
        found.isEmpty() ? new Answer.NoData("none", false) : new Answer.Found(found, additionals));
    return Cancellable.DONE;
  }

  @Override
  public Cancellable watch(Query query, Watcher watcher) {
    if (failure != null) {
      watcher.ended(failure);
      return Cancellable.DONE;
    }
    Watch watch = new Watch(new Question(query.name(), query.type()), watcher);
    watches.add(watch);
    watcher.changed(answerTo(watch.question()));
    return () -> watches.remove(watch);
  }

  @Override
  public void reconfirm(Record record, Client client) {
    reconfirmed.add(record);
  }

  private List<Record> answerTo(Question question) {
    return answers.computeIfAbsent(
        question,
        asked ->
            records.stream()
                .filter(record -> record.getName().equals(asked.name()))
                .filter(record -> asked.type() == Type.ANY || record.getType() == asked.type())
                .toList());
  }
}
