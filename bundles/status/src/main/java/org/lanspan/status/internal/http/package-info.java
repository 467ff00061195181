/** As much of HTTP/1.1 as a read-only page needs: one GET or HEAD for each connection. */
@NullMarked
package org.lanspan.status.internal.http;

import org.jspecify.annotations.NullMarked;
