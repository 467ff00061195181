/** {@code lanspan watch}: a DNS Push client. */
@NullMarked
package org.lanspan.push.internal.watch;

import org.jspecify.annotations.NullMarked;
