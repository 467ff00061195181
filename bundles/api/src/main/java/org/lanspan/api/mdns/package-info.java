/**
 * The Multicast DNS cache, querier and responder of one link, and its answers for shared services.
 */
@Export
@NullMarked
@Version("1.1.0")
package org.lanspan.api.mdns;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
