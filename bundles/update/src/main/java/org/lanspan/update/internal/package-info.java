/** The {@code bundle} commands: what they check, and how they swap bundles and undo that. */
@NullMarked
package org.lanspan.update.internal;

import org.jspecify.annotations.NullMarked;
