/** The Advertising Proxy (draft-ietf-dnssd-advertising-proxy). */
@NullMarked
package org.lanspan.advertise.internal;

import org.jspecify.annotations.NullMarked;
