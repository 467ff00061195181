/** Multicast DNS sockets on a local interface. */
@NullMarked
package org.lanspan.link.internal;

import org.jspecify.annotations.NullMarked;
