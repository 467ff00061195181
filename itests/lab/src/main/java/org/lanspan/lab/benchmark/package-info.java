/** The benchmark: one class a scene. Run it with {@code itests/benchmark}. */
@NullMarked
package org.lanspan.lab.benchmark;

import org.jspecify.annotations.NullMarked;
