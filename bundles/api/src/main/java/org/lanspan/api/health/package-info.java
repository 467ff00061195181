/** The status report of the whole gateway, and the typed state of what it lists. */
@Export
@NullMarked
@Version("1.0.0")
package org.lanspan.api.health;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
