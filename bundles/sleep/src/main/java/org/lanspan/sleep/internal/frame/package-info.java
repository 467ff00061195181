/** Reads and writes the Ethernet frames of ARP, Neighbor Discovery and Wake-on-LAN. */
@NullMarked
package org.lanspan.sleep.internal.frame;

import org.jspecify.annotations.NullMarked;
