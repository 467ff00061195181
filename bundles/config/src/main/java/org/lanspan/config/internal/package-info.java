/** Writes the configuration file to Config Admin, at the start and on a reload. */
@NullMarked
package org.lanspan.config.internal;

import org.jspecify.annotations.NullMarked;
