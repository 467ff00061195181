/** The command {@code lanspan srp register}, with its connections and its clock. */
@NullMarked
package org.lanspan.srp.internal.client.io;

import org.jspecify.annotations.NullMarked;
