/** Answers with copies of the records of devices on other links, and gives way to local hosts. */
@NullMarked
package org.lanspan.mdns.internal.lender;

import org.jspecify.annotations.NullMarked;
