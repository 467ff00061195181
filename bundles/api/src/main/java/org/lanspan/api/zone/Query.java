package org.lanspan.api.zone;

import org.xbill.DNS.Name;

/** A client's question in class IN. The name has the client's letter case. */
public record Query(Name name, int type, Client client) {}
