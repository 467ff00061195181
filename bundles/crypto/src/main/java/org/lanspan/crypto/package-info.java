/**
 * Signatures and keys. A library with no state. Its calls take long or touch the disk, so they do
 * not belong on the event loop.
 */
@Export
@NullMarked
@Version("1.0.0")
package org.lanspan.crypto;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
