/** Turns shares and the subnets of links into the rules in force. */
@NullMarked
package org.lanspan.policy.internal;

import org.jspecify.annotations.NullMarked;
