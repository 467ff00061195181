/** Many clients at once: floods, subscribers, registrations and steady queries. */
@NullMarked
package org.lanspan.lab.load;

import org.jspecify.annotations.NullMarked;
