/** The registered hosts and services in memory, with their leases and limits. */
@NullMarked
package org.lanspan.srp.internal.registry;

import org.jspecify.annotations.NullMarked;
