package org.lanspan.api.stream;

/**
 * The send queue limit and the time-out of a {@link Stream}. Reaching one aborts it.
 *
 * @param maxQueuedBytes how much may wait to be sent
 * @param patienceMillis how long the peer may take to connect, to finish a message that it has
 *     begun, to take any of what is queued, or to close after we have
 */
public record StreamOptions(int maxQueuedBytes, long patienceMillis) {}
