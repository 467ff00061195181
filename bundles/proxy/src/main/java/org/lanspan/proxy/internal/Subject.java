package org.lanspan.proxy.internal;

import org.lanspan.api.mdns.Question;
import org.lanspan.api.policy.Sight;
import org.xbill.DNS.Name;

/**
 * A question in the link's terms, and how its answer is to be shown. Clients with equal subjects
 * get equal answers.
 *
 * @param zone the apex that was asked
 */
record Subject(Question question, Name zone, boolean sameRealm, Sight sight) {}
