/** Which clients the DNS server serves, and at which addresses they reach it. */
@NullMarked
package org.lanspan.dns.internal.access;

import org.jspecify.annotations.NullMarked;
