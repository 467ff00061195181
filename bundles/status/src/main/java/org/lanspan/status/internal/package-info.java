/** The status page and {@code /metrics}. */
@NullMarked
package org.lanspan.status.internal;

import org.jspecify.annotations.NullMarked;
