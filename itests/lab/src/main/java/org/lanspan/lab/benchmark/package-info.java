/** The benchmark, with one class for each scenario. Run it with {@code itests/benchmark}. */
@NullMarked
package org.lanspan.lab.benchmark;

import org.jspecify.annotations.NullMarked;
