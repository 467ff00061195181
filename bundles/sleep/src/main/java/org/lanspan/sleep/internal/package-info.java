/** The sleep proxy (draft-ietf-dnssd-srp-10 §5). */
@NullMarked
package org.lanspan.sleep.internal;

import org.jspecify.annotations.NullMarked;
