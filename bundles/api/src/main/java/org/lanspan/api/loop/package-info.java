/**
 * The one event loop that owns all protocol state. Unless a method says otherwise, every Lanspan
 * service is called on the loop and calls back on it.
 */
@Export
@NullMarked
@Version("1.0.0")
package org.lanspan.api.loop;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
