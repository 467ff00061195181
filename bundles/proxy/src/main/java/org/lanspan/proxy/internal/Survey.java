package org.lanspan.proxy.internal;

import java.util.function.Consumer;
import org.lanspan.api.mdns.Question;
import org.lanspan.api.policy.Share;
import org.lanspan.api.policy.Sight;
import org.lanspan.api.zone.Answer;
import org.lanspan.api.zone.Client;
import org.lanspan.api.zone.Query;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Type;

/**
 * Browses what is shared with a client that asks for a host by name, as a saved print queue does.
 * Until a service of the host is in the cache, the host is hidden.
 */
final class Survey {
  /** Time for the list of types, their instances and those SRVs. */
  static final long MILLIS = 1500;

  static final int MAX_TYPES = 64;

  private final Link link;
  private final Memo<Name> browsed;

  Survey(Link link) {
    this.link = link;
    this.browsed = new Memo<>(link.clock);
  }

  void runFor(Subject subject, Client client) {
    if (Sieve.needsServices(subject) && subject.sight() instanceof Sight.Through sight) {
      for (Share share : sight.shares()) {
        if (share.types().isEmpty()) {
          browse(LinkNames.TYPE_LIST, client, types -> browseEach(types, client));
        }
        share.types().forEach(type -> browse(type, client, instances -> {}));
      }
    }
  }

  private void browseEach(Answer types, Client client) {
    if (types instanceof Answer.Found found) {
      found.records().stream()
          .filter(PTRRecord.class::isInstance)
          .map(record -> ((PTRRecord) record).getTarget())
          .filter(LinkNames::listsInstances)
          .limit(MAX_TYPES)
          .forEach(type -> browse(type, client, instances -> {}));
    }
  }

  private void browse(Name name, Client client, Consumer<Answer> done) {
    if (!browsed.holds(name)) {
      browsed.put(name, link.clock.now() + Lookup.COMPLETE_MILLIS);
      Subject subject = new Subject(new Question(name, Type.PTR), Names.LOCAL, true, Sight.ALL);
      new Lookup(link, () -> subject, new Query(name, Type.PTR, client), done).refresh();
    }
  }

  void forget() {
    browsed.clear();
  }
}
