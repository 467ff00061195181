package org.lanspan.srp.internal;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.zone.Answer;
import org.lanspan.api.zone.Watcher;
import org.lanspan.dnssd.Visibility;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.ReverseMap;

/** Answers and follows questions about the registry, for its zone and its catalog. */
final class Answers implements Registry.Listener {
  private static final Answer NO_NAME =
      new Answer.NoData("nothing is registered by this name", true);
  private static final Answer NO_TYPE = new Answer.NoData("the name has no such record", false);

  private final long firstSerial;
  private final Registry registry;
  private final Supplier<Settings> settings;
  private final BrowseIndex index = new BrowseIndex();
  private final Watches watches;
  private long version;

  Answers(Scheduler clock, Registry registry, Supplier<Settings> settings, long firstSerial) {
    this.firstSerial = firstSerial;
    this.registry = registry;
    this.settings = settings;
    watches = new Watches(clock, this::read);
  }

  Answer answer(Question question, Visibility visibility) {
    long asOf = version;
    return answer(question, records(question.domain(), visibility), () -> version == asOf);
  }

  Cancellable watch(Question question, Supplier<Visibility> visibility, Watcher watcher) {
    return watches.add(question, visibility, watcher);
  }

  /** It moves with every change, and not with a refresh (RFC 9664 §5.3). */
  long serial() {
    return (firstSerial + version) & 0xFFFF_FFFFL;
  }

  /** In {@code .local}. */
  Stream<Record> everything() {
    return records(Names.LOCAL, ZoneRecords.OPERATOR).everything();
  }

  /** After a change that may alter any answer. */
  void reconsider() {
    version++;
    watches.touch(subject -> true);
  }

  void close() {
    version++;
    watches.close();
  }

  @Override
  public void changed(Name name, @Nullable Host before, @Nullable Host after) {
    if (before != null && after != null && HostCodec.alike(before, after)) {
      return;
    }
    version++;
    index.changed(before, after);
    if (watches.isEmpty()) {
      return;
    }
    Set<Name> touched = new HashSet<>(List.of(name, Names.TYPE_LIST));
    for (Host host : Stream.concat(Stream.ofNullable(before), Stream.ofNullable(after)).toList()) {
      host.addresses().forEach(address -> touched.add(ReverseMap.fromAddress(address)));
      for (Instance instance : host.instances()) {
        touched.add(instance.name());
        touched.addAll(instance.browseNames());
      }
    }
    watches.touch(touched::contains);
  }

  private static Answer answer(Question question, ZoneRecords records, BooleanSupplier current) {
    List<Record> all = records.at(question);
    List<Record> found = ZoneRecords.select(all, question);
    if (found.isEmpty()) {
      return all.isEmpty() ? NO_NAME : NO_TYPE;
    }
    return new Answer.Found(found, records.additionals(found), current);
  }

  private List<Record> read(Question question, Visibility visibility) {
    return ZoneRecords.select(records(question.domain(), visibility).at(question), question);
  }

  private ZoneRecords records(Name domain, Visibility visibility) {
    return new ZoneRecords(registry, index, settings.get(), domain, visibility);
  }
}
