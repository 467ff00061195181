package org.lanspan.share.internal.source;

import java.util.List;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;

/**
 * The records that the link that is shared from is to be asked for.
 *
 * @param name an instance, a host or a reverse name
 * @param type what a client asked for, or ANY for all that resolves the name
 * @param pointers cached PTRs to it that are wanted too
 * @param known whether it has been heard before, so that silence may only mean sleep
 */
public record WantedRecords(Name name, int type, List<Record> pointers, boolean known) {}
