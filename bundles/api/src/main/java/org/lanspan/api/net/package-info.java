/** IP addresses and subnets. */
@Export
@NullMarked
@Version("1.0.0")
package org.lanspan.api.net;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
