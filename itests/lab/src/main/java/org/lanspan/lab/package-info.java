/** Test networks made of Linux namespaces, and Lanspan running in them. See docs/testing.md. */
@NullMarked
package org.lanspan.lab;

import org.jspecify.annotations.NullMarked;
