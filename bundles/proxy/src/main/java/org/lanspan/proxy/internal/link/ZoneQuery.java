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
 * A client's unicast query at one of the link's zones, which it turns into the mDNS question.
 *
 * @param zone the apex that it came to
 * @param sight what its client may see at the moment
 */
public record ZoneQuery(Query query, Name zone, Supplier<Sight> sight) {
  /** The question for the link, or empty if no device could answer it. */
  public Optional<Question> onLink(int type) {
    Name asked = query.name();
    return (ReverseZones.isReverse(asked)
            ? Optional.of(asked)
            : Names.move(asked, zone, Names.LOCAL))
        .map(name -> new Question(name, type))
        .filter(ProxiedQuestions::mayExist);
  }

  public ScopedQuestion scoped(Question question) {
    return new ScopedQuestion(question, zone, query.client().sameRealm(), sight.get());
  }
}
