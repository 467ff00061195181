/** Streams of length-prefixed messages over TCP and TLS. */
@NullMarked
package org.lanspan.reactor.internal.stream;

import org.jspecify.annotations.NullMarked;
