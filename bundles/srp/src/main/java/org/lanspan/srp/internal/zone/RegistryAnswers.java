package org.lanspan.srp.internal.zone;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.zone.Answer;
import org.lanspan.api.zone.Watcher;
import org.lanspan.dnssd.Visibility;
import org.lanspan.srp.internal.registry.ChangeCodec;
import org.lanspan.srp.internal.registry.RegisteredHost;
import org.lanspan.srp.internal.registry.RegisteredInstance;
import org.lanspan.srp.internal.registry.Registry;
import org.lanspan.srp.internal.update.RegistrarSettings;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.ReverseMap;

/** Answers DNS questions from the SRP registry, and tells watchers when an answer changes. */
final class RegistryAnswers {
  private static final Answer NO_NAME =
      new Answer.NoData("nothing is registered by this name", true);
  private static final Answer NO_TYPE = new Answer.NoData("the name has no such record", false);

  private final long firstSerial;
  private final Registry registry;
  private final Supplier<RegistrarSettings> settings;
  private final RegistryWatches watches;
  private long version;

  RegistryAnswers(
      Scheduler clock, Registry registry, Supplier<RegistrarSettings> settings, long firstSerial) {
    this.firstSerial = firstSerial;
    this.registry = registry;
    this.settings = settings;
    watches = new RegistryWatches(clock, this::read);
    registry.listen(this::changed);
  }

  Answer answer(RegistryQuestion question, Visibility visibility) {
    VisibleRecords records = records(question.domain(), visibility);
    List<Record> all = records.at(question);
    List<Record> found = VisibleRecords.select(all, question);
    if (found.isEmpty()) {
      return all.isEmpty() ? NO_NAME : NO_TYPE;
    }
    long asOf = version;
    return new Answer.Found(found, records.additionals(found), () -> version == asOf);
  }

  Cancellable watch(RegistryQuestion question, Supplier<Visibility> visibility, Watcher watcher) {
    return watches.add(question, visibility, watcher);
  }

  /** It moves with every change, and not with a refresh (RFC 9664 §5.3). */
  long serial() {
    return (firstSerial + version) & 0xFFFF_FFFFL;
  }

  /** In {@code .local}. */
  Stream<Record> everything() {
    return records(Names.LOCAL, VisibleRecords.OPERATOR).everything();
  }

  /** Call after a change that may alter any answer. */
  void invalidateAll() {
    version++;
    watches.invalidate(subject -> true);
  }

  void close() {
    version++;
    watches.close();
  }

  private void changed(Name name, @Nullable RegisteredHost before, @Nullable RegisteredHost after) {
    if (before != null && after != null && ChangeCodec.sameButForRefresh(before, after)) {
      return;
    }
    version++;
    if (watches.isEmpty()) {
      return;
    }
    Set<Name> touched = new HashSet<>(List.of(name, Names.TYPE_LIST));
    for (RegisteredHost host :
        Stream.concat(Stream.ofNullable(before), Stream.ofNullable(after)).toList()) {
      host.addresses().forEach(address -> touched.add(ReverseMap.fromAddress(address)));
      for (RegisteredInstance instance : host.instances()) {
        touched.add(instance.name());
        touched.addAll(instance.browseNames());
      }
    }
    watches.invalidate(touched::contains);
  }

  private List<Record> read(RegistryQuestion question, Visibility visibility) {
    return VisibleRecords.select(records(question.domain(), visibility).at(question), question);
  }

  private VisibleRecords records(Name domain, Visibility visibility) {
    return new VisibleRecords(registry, settings.get(), domain, visibility);
  }
}
