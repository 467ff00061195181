/** This instance's TLS identity, and the command that prints its public keys. */
@NullMarked
package org.lanspan.identity.internal;

import org.jspecify.annotations.NullMarked;
