/** Parses DNS requests and encodes responses. */
@NullMarked
package org.lanspan.dns.internal.message;

import org.jspecify.annotations.NullMarked;
