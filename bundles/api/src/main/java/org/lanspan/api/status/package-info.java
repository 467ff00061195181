/** The items that components report to {@code lanspan status}. */
@Export
@NullMarked
@Version("1.0.0")
package org.lanspan.api.status;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
