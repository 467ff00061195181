/** Felix, and the folders that it runs in. */
@NullMarked
package org.lanspan.runtime.container;

import org.jspecify.annotations.NullMarked;
