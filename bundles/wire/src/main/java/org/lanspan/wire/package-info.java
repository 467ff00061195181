/** Reads and writes DNS messages, with small helpers for those who serve them. */
@Export
@NullMarked
@Version("1.1.0")
package org.lanspan.wire;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
