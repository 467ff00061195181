/** What a reload of the configuration file needs of other bundles. */
@Export
@NullMarked
@Version("1.0.0")
package org.lanspan.api.reload;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
