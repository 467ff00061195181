package org.lanspan.proxy.internal.link;

import org.lanspan.api.mdns.Question;
import org.lanspan.api.policy.Sight;
import org.xbill.DNS.Name;

/**
 * An mDNS question together with the zone asked and what the client may see. Clients with equal
 * ones get equal answers.
 *
 * @param zone the apex that was asked
 */
public record ScopedQuestion(Question question, Name zone, boolean sameRealm, Sight sight) {}
