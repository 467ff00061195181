/** Devices and clients that send exactly what a test tells them to. */
@NullMarked
package org.lanspan.lab.scripted;

import org.jspecify.annotations.NullMarked;
