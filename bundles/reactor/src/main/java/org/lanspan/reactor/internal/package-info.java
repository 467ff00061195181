/** The event loop. */
@NullMarked
package org.lanspan.reactor.internal;

import org.jspecify.annotations.NullMarked;
