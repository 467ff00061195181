/** Long-Lived Queries over UDP (RFC 8764). */
@NullMarked
package org.lanspan.llq.internal;

import org.jspecify.annotations.NullMarked;
