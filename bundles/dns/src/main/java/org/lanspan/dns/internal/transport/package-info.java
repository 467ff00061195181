/** DNS over UDP, TCP and TLS, above the sockets. */
@NullMarked
package org.lanspan.dns.internal.transport;

import org.jspecify.annotations.NullMarked;
