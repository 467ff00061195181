/** Probes, announces and answers on a link (RFC 6762 §6, §8, §9). */
@NullMarked
package org.lanspan.mdns.internal.responder;

import org.jspecify.annotations.NullMarked;
