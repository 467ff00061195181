/** The Discovery Relay's client. Section numbers are those of draft-ietf-dnssd-mdns-relay-04. */
@NullMarked
package org.lanspan.relay.client.internal;

import org.jspecify.annotations.NullMarked;
