/** Keeps the registry on disk, and ends its leases on time. */
@NullMarked
package org.lanspan.srp.internal.store;

import org.jspecify.annotations.NullMarked;
