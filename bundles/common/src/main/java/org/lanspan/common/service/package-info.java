/** How a component keeps working while an update replaces a service that it uses. */
@Export
@NullMarked
@Version("1.0.0")
package org.lanspan.common.service;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
