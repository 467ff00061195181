@NullMarked
package org.lanspan.dns.internal;

import org.jspecify.annotations.NullMarked;
