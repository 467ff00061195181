/** Linux packet sockets, reached through JNA. */
@NullMarked
package org.lanspan.sleep.internal.linux;

import org.jspecify.annotations.NullMarked;
