/** Reads a link's mDNS cache, and asks the link for what is missing or about to expire. */
@NullMarked
package org.lanspan.proxy.internal.querying;

import org.jspecify.annotations.NullMarked;
