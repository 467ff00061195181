/** What devices have registered by SRP (RFC 9665), for the bundles that act on their behalf. */
@Export
@NullMarked
@Version("1.0.0")
package org.lanspan.api.srp;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
