/** Commands that an operator sends to a running instance. Nothing here is called on the loop. */
@Export
@NullMarked
@Version("1.0.0")
package org.lanspan.api.command;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
