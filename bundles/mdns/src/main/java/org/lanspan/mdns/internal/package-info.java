/** One link's Multicast DNS cache, querier and responder (RFC 6762). */
@NullMarked
package org.lanspan.mdns.internal;

import org.jspecify.annotations.NullMarked;
