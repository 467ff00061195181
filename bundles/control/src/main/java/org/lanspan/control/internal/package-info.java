/** The command socket and the commands that look at the whole instance. */
@NullMarked
package org.lanspan.control.internal;

import org.jspecify.annotations.NullMarked;
