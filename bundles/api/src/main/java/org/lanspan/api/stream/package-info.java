/** Connections that carry messages, each after a two-byte length (RFC 1035 §4.2.2). */
@Export
@NullMarked
@Version("1.0.0")
package org.lanspan.api.stream;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
