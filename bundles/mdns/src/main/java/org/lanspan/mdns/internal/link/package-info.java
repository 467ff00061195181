/** A link as the querier and the responder share it: its state, its budget and their timers. */
@NullMarked
package org.lanspan.mdns.internal.link;

import org.jspecify.annotations.NullMarked;
