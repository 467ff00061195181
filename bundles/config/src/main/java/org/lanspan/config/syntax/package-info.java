/** OpenWrt's UCI syntax, and the reporting of mistakes in a file. */
@NullMarked
package org.lanspan.config.syntax;

import org.jspecify.annotations.NullMarked;
