/** Sample devices. */
@NullMarked
package org.lanspan.demo.internal;

import org.jspecify.annotations.NullMarked;
