/** The DNS-SD model (RFC 6763), and the one decision on who sees what. A library with no state. */
@Export
@NullMarked
@Version("1.0.0")
package org.lanspan.dnssd;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
