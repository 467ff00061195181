/** Browses every link for DNS-SD services (RFC 6763 §4), as {@code lanspan browse} does. */
@NullMarked
package org.lanspan.diagnosis.internal.browse;

import org.jspecify.annotations.NullMarked;
