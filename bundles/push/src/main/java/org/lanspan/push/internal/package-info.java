/** DNS Push Notifications (RFC 8765): the server, and the messages that it shares with watch. */
@NullMarked
package org.lanspan.push.internal;

import org.jspecify.annotations.NullMarked;
