/** Takes a DNS request from its arrival to its response, within the limits. */
@NullMarked
package org.lanspan.dns.internal.request;

import org.jspecify.annotations.NullMarked;
