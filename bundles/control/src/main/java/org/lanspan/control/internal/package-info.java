/** The command socket, and the status report of the whole instance. */
@NullMarked
package org.lanspan.control.internal;

import org.jspecify.annotations.NullMarked;
