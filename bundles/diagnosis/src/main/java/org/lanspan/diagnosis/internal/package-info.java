/** Shows the operator which services there are, and why a client does or does not see one. */
@NullMarked
package org.lanspan.diagnosis.internal;

import org.jspecify.annotations.NullMarked;
