/** What components need of the OSGi framework. Not for protocol logic. */
@Export
@NullMarked
@Version("1.0.0")
package org.lanspan.common.osgi;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
