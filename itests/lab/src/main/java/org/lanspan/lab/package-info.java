/** Networks made of namespaces, with real programs on them. See docs/testing.md. */
@NullMarked
package org.lanspan.lab;

import org.jspecify.annotations.NullMarked;
