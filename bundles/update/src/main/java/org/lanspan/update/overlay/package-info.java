/**
 * The updates as they are stored. The launcher runs the shipped copy of these classes, so an
 * updated bundle must go on writing a format that the shipped one reads.
 */
@NullMarked
package org.lanspan.update.overlay;

import org.jspecify.annotations.NullMarked;
