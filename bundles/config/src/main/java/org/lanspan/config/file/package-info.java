/** The configuration file, read and checked, for this bundle and for the launcher. */
@NullMarked
package org.lanspan.config.file;

import org.jspecify.annotations.NullMarked;
