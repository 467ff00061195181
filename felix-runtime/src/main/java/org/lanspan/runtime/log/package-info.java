/** The slf4j provider: one line an event, on standard error. */
@NullMarked
package org.lanspan.runtime.log;

import org.jspecify.annotations.NullMarked;
