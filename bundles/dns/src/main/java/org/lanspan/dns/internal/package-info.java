/** The unicast DNS server, put together and run as a component. */
@NullMarked
package org.lanspan.dns.internal;

import org.jspecify.annotations.NullMarked;
