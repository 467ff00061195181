@NullMarked
package org.lanspan.reactor.internal.stream;

import org.jspecify.annotations.NullMarked;
