/** The event loop, its timers, the worker threads and the memory budget. */
@NullMarked
package org.lanspan.reactor.internal;

import org.jspecify.annotations.NullMarked;
