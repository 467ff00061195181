/** The TLVs of the Discovery Relay (draft-ietf-dnssd-mdns-relay-04 §8), for both of its ends. */
@Export
@NullMarked
@Version("1.0.0")
package org.lanspan.wire.relay;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
