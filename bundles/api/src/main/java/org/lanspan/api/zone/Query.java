package org.lanspan.api.zone;

import org.xbill.DNS.Name;

/**
 * A unicast DNS question in class IN, with the client that asks it. The name has the client's
 * letter case.
 */
public record Query(Name name, int type, Client client) {}
