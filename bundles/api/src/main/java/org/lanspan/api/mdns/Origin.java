package org.lanspan.api.mdns;

/**
 * Whose records a proxy publishes, and how fresh they are (draft-ietf-dnssd-tsr).
 *
 * @param keyChecksum the sum of the 32-bit words of the owner's public key
 * @param receivedAt when the owner sent them, on the scheduler's clock
 */
public record Origin(int keyChecksum, long receivedAt) {}
