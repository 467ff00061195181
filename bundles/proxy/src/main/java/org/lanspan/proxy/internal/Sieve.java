package org.lanspan.proxy.internal;

import java.util.List;
import java.util.stream.Stream;
import org.lanspan.api.mdns.Question;
import org.lanspan.api.policy.Sight;
import org.lanspan.proxy.internal.Reading.Item;
import org.lanspan.wire.Names;
import org.xbill.DNS.CNAMERecord;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Type;

/**
 * Takes out what the policy hides from a client. A hidden record is treated as one that does not
 * exist, so that not even the time of an answer tells them apart.
 */
record Sieve(Sight sight, Reading reading, HostIndex hosts) {
  /** False if the name alone rules out any answer, so that the link need not be asked. */
  static boolean mayShow(Sight sight, Question question) {
    Name name = question.name();
    if (sight instanceof Sight.All || !LinkNames.isService(name)) {
      return true;
    }
    return name.equals(Names.TYPE_LIST)
        || (LinkNames.listsInstances(name)
            && (LinkNames.isShared(question) ? sight.coversType(name) : sight.shows(name)));
  }

  /** Whether the answer rests on services that the client has not asked about. */
  static boolean needsServices(Subject subject) {
    Name name = subject.question().name();
    return subject.sight() instanceof Sight.Through
        && (!LinkNames.isService(name) || name.equals(Names.TYPE_LIST));
  }

  /** What is visible of the items that answer a question for this name. */
  List<Item> apply(Name name, List<Item> items) {
    if (sight instanceof Sight.All) {
      return items;
    }
    Stream<Item> reached = items.stream().takeWhile(item -> !leadsOutOfSight(item));
    if (LinkNames.isHost(name)) {
      return hidesHost(name) ? List.of() : reached.toList();
    }
    return reached
        .filter(
            item ->
                item.record() instanceof PTRRecord ptr
                    ? showsTarget(name, ptr.getTarget())
                    : LinkNames.listsInstances(name) && sight.shows(name))
        .toList();
  }

  /** A host is visible only through a visible service. */
  boolean hidesHost(Name name) {
    if (sight instanceof Sight.All || !LinkNames.isHost(name)) {
      return false;
    }
    reading.consulted().add(LinkCache.ANY_SERVICE);
    return hosts.servicesOf(name).stream().noneMatch(sight::shows);
  }

  /** An alias may give a visible host another name, and opens nothing else. */
  private boolean leadsOutOfSight(Item item) {
    if (!(item.record() instanceof CNAMERecord alias) || !LinkNames.isLocal(alias.getTarget())) {
      return false;
    }
    return LinkNames.isHost(alias.getTarget())
        ? LinkNames.isService(alias.getName())
        : !sight.shows(alias.getTarget());
  }

  private boolean showsTarget(Name owner, Name target) {
    if (!LinkNames.isLocal(owner)) {
      return LinkNames.isHost(target) && !hidesHost(target);
    }
    if (!owner.equals(Names.TYPE_LIST)) {
      return LinkNames.listsInstances(target) && sight.shows(target);
    }
    return LinkNames.listsInstances(target)
        && sight.coversType(target)
        && !apply(target, reading.set(target, Type.PTR)).isEmpty();
  }
}
