/** Hard cases from real networks, each played through a share and through avahi's reflector. */
@NullMarked
package org.lanspan.lab.cases;

import org.jspecify.annotations.NullMarked;
