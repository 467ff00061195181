/** Parses, authenticates and applies SRP Updates (RFC 9665 §3.3). */
@NullMarked
package org.lanspan.srp.internal.update;

import org.jspecify.annotations.NullMarked;
