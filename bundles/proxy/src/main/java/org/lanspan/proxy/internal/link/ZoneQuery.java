package org.lanspan.proxy.internal.link;

import java.util.Optional;
import java.util.function.Supplier;
import org.lanspan.api.mdns.Question;
import org.lanspan.api.policy.Sight;
import org.lanspan.api.zone.Query;
import org.lanspan.proxy.internal.querying.ProxiedQuestions;
import org.lanspan.wire.Names;
import org.lanspan.wire.ReverseZones;
import org.xbill.DNS.Name;

/**
 * A client's unicast query at one of the link's zones, and the mDNS question that it becomes.
 *
 * @param zone the apex that it came to
 * @param sight what its client may see at the moment
 */
public record ZoneQuery(Query query, Question question, Name zone, Supplier<Sight> sight) {
  /** Empty if no device could answer a question of that type for the query's name. */
  public static Optional<ZoneQuery> of(Query query, int type, Name zone, Supplier<Sight> sight) {
    Name asked = query.name();
    Optional<Name> onLink =
        ReverseZones.isReverse(asked) ? Optional.of(asked) : Names.move(asked, zone, Names.LOCAL);
    return onLink
        .map(name -> new Question(name, type))
        .filter(ProxiedQuestions::mayExist)
        .map(question -> new ZoneQuery(query, question, zone, sight));
  }

  public ScopedQuestion scoped() {
    return new ScopedQuestion(question, zone, query.client().sameRealm(), sight.get());
  }
}
