/** The SRP registrar (RFC 9665). Inside it every name is under {@code local.}. */
@NullMarked
package org.lanspan.srp.internal;

import org.jspecify.annotations.NullMarked;
