/** Rewrites records from {@code .local} into a unicast zone (RFC 8766 §5.5). */
@NullMarked
package org.lanspan.proxy.internal.translate;

import org.jspecify.annotations.NullMarked;
