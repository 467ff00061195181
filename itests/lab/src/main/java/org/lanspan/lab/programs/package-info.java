/** Real programs of other makers, started on a lab's hosts. */
@NullMarked
package org.lanspan.lab.programs;

import org.jspecify.annotations.NullMarked;
