/** The limit on each link's rate of mDNS queries. */
@NullMarked
package org.lanspan.ratelimit.internal;

import org.jspecify.annotations.NullMarked;
