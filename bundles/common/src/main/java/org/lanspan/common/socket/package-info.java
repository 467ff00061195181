/** Sockets on the event loop. */
@Export
@NullMarked
@Version("1.0.0")
package org.lanspan.common.socket;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
