/** What limits are measured against: how much each client holds, and whether memory is short. */
@Export
@NullMarked
@Version("1.0.0")
package org.lanspan.common.limit;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
