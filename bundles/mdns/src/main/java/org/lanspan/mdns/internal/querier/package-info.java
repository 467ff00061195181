/** Asks a link, and keeps the answers fresh (RFC 6762 §5, §7). */
@NullMarked
package org.lanspan.mdns.internal.querier;

import org.jspecify.annotations.NullMarked;
