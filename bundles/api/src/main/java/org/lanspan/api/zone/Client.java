package org.lanspan.api.zone;

import java.net.InetAddress;

/**
 * For whom an answer is.
 *
 * @param sameRealm whether this site's private addresses mean something to it (RFC 8766 §5.5.2)
 */
public record Client(InetAddress address, boolean sameRealm) {}
