/**
 * The Advertising Proxy (draft-ietf-dnssd-advertising-proxy), which announces SRP registrations in
 * Multicast DNS.
 */
@NullMarked
package org.lanspan.advertise.internal;

import org.jspecify.annotations.NullMarked;
