/** Annotations with which a bundle declares its options in the configuration file. */
@Export
@NullMarked
@Version("1.0.0")
package org.lanspan.api.options;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
