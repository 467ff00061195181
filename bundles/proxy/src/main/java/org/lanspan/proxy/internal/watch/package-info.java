/** Keeps the answers of DNS Push and LLQ subscriptions current (RFC 8766 §5.6). */
@NullMarked
package org.lanspan.proxy.internal.watch;

import org.jspecify.annotations.NullMarked;
