package org.lanspan.api.mdns;

import org.xbill.DNS.Name;

/** An mDNS question: a name and a record type, in class IN. Names compare without ASCII case. */
public record Question(Name name, int type) {}
