/** What is shared from one source to one link. */
@NullMarked
package org.lanspan.share.internal.route;

import org.jspecify.annotations.NullMarked;
