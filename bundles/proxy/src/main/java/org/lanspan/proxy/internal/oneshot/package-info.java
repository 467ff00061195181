/** Answers ordinary unicast DNS queries from a link (RFC 8766 §5.6). */
@NullMarked
package org.lanspan.proxy.internal.oneshot;

import org.jspecify.annotations.NullMarked;
