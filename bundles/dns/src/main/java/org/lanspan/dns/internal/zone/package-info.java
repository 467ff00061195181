/** Finds the zone for a question, and makes the records that no zone holds. */
@NullMarked
package org.lanspan.dns.internal.zone;

import org.jspecify.annotations.NullMarked;
