/** The Discovery Relay. Section numbers are those of draft-ietf-dnssd-mdns-relay-04. */
@NullMarked
package org.lanspan.relay.server.internal;

import org.jspecify.annotations.NullMarked;
