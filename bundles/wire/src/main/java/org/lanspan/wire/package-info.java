/** DNS on the wire. A library with no state. */
@Export
@NullMarked
@Version("1.1.0")
package org.lanspan.wire;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
