/** Turns what hnetd tells its hook into Config Admin configurations (RFC 7788 §7.4, §8). */
@NullMarked
package org.lanspan.hncp.internal;

import org.jspecify.annotations.NullMarked;
