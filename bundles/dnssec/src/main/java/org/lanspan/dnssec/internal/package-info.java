/** Online signing of every zone. */
@NullMarked
package org.lanspan.dnssec.internal;

import org.jspecify.annotations.NullMarked;
