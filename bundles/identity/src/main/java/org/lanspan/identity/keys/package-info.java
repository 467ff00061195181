/** The instance's key files, which the launcher also reads while no instance runs. */
@NullMarked
package org.lanspan.identity.keys;

import org.jspecify.annotations.NullMarked;
