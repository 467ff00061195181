/** The configuration file, checked and written to Config Admin. */
@NullMarked
package org.lanspan.config.internal;

import org.jspecify.annotations.NullMarked;
