/** The control socket's protocol and its two ends. The launcher runs the shipped client. */
@NullMarked
package org.lanspan.control.socket;

import org.jspecify.annotations.NullMarked;
