/** The query budget of each link. */
@NullMarked
package org.lanspan.ratelimit.internal;

import org.jspecify.annotations.NullMarked;
