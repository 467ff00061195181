/** The records that a link's hosts have sent (RFC 6762 §10). */
@NullMarked
package org.lanspan.mdns.internal.cache;

import org.jspecify.annotations.NullMarked;
