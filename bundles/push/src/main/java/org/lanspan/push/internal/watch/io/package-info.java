/** The command {@code lanspan watch}, with its resolver socket and its output. */
@NullMarked
package org.lanspan.push.internal.watch.io;

import org.jspecify.annotations.NullMarked;
