/** The defaults of options that several bundles read. */
@Export
@NullMarked
@Version("1.0.0")
package org.lanspan.common.options;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
