/** The DNS server's configuration. */
@NullMarked
package org.lanspan.dns.internal.settings;

import org.jspecify.annotations.NullMarked;
