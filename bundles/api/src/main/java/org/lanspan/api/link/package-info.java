/** A link that carries Multicast DNS, wherever it is attached, and its query budget. */
@Export
@NullMarked
@Version("1.0.0")
package org.lanspan.api.link;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
