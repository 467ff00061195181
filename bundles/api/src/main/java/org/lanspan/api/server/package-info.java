/** The services by which other bundles add protocols to the DNS server. */
@Export
@NullMarked
@Version("1.0.0")
package org.lanspan.api.server;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
