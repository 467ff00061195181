/** Follows the changes of a link's mDNS cache. */
@NullMarked
package org.lanspan.proxy.internal.cache;

import org.jspecify.annotations.NullMarked;
