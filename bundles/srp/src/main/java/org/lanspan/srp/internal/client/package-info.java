/**
 * {@code lanspan srp register}: an SRP requester (RFC 9665 §3.2). It runs on its command's thread.
 */
@NullMarked
package org.lanspan.srp.internal.client;

import org.jspecify.annotations.NullMarked;
