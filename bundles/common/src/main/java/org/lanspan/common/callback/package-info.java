/** How a bundle calls another's code without sharing in its failure. */
@Export
@NullMarked
@Version("1.0.0")
package org.lanspan.common.callback;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
