/**
 * The sleep proxy (draft-ietf-dnssd-srp-10 §5): answers ARP and Neighbor Discovery for sleeping
 * hosts, and wakes them.
 */
@NullMarked
package org.lanspan.sleep.internal;

import org.jspecify.annotations.NullMarked;
