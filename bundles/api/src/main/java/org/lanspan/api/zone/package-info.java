/** Sources of unicast DNS answers, and the server's view over all of them. */
@Export
@NullMarked
@Version("1.0.0")
package org.lanspan.api.zone;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
