/** Where shared records come from, and how a link is asked for them. */
@NullMarked
package org.lanspan.share.internal.source;

import org.jspecify.annotations.NullMarked;
