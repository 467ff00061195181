/** Answers DNS questions from the registry, as far as policy lets each client see it. */
@NullMarked
package org.lanspan.srp.internal.zone;

import org.jspecify.annotations.NullMarked;
