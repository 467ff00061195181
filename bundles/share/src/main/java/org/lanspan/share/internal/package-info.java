/** Shows chosen services of one link in {@code .local} on another. No packet is forwarded. */
@NullMarked
package org.lanspan.share.internal;

import org.jspecify.annotations.NullMarked;
