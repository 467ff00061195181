/** The DNS server's UDP sockets. */
@NullMarked
package org.lanspan.dns.internal.io;

import org.jspecify.annotations.NullMarked;
