/** What queries and subscriptions share: the link, and which of its records a client may see. */
@NullMarked
package org.lanspan.proxy.internal.link;

import org.jspecify.annotations.NullMarked;
