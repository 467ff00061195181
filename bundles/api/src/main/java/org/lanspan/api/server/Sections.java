package org.lanspan.api.server;

import java.util.List;
import org.xbill.DNS.Record;

/**
 * The answer, authority and additional sections of a DNS response. A denial has no answers, and the
 * SOA as its authority.
 */
public record Sections(List<Record> answers, List<Record> authority, List<Record> additionals) {}
