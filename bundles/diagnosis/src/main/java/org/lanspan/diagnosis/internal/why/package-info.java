/** Who sees which service, and why. It reasons on a copy, off the loop, and gives safe text. */
@NullMarked
package org.lanspan.diagnosis.internal.why;

import org.jspecify.annotations.NullMarked;
