/**
 * DNS Stateful Operations (RFC 8490) for both roles. The package keeps the session, its timers and
 * the three base TLVs; a protocol built on it supplies its own TLVs as {@link Operations}.
 */
@Export
@NullMarked
@Version("1.1.0")
package org.lanspan.wire.dso;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
