/** The Discovery Proxy (RFC 8766). */
@NullMarked
package org.lanspan.proxy.internal;

import org.jspecify.annotations.NullMarked;
