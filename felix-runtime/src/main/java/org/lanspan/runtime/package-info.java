/** The command line. */
@NullMarked
package org.lanspan.runtime;

import org.jspecify.annotations.NullMarked;
