/** Who sees which services. One policy holds for every zone, every transport and {@code .local}. */
@Export
@NullMarked
@Version("1.0.0")
package org.lanspan.api.policy;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
