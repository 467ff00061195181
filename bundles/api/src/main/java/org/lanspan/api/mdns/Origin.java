package org.lanspan.api.mdns;

/**
 * The key checksum and time of receipt that a proxy puts in the TSR option of a device's records
 * (draft-ietf-dnssd-tsr).
 *
 * @param keyChecksum the sum of the 32-bit words of the owner's public key
 * @param receivedAt when the owner sent them, on the scheduler's clock
 */
public record Origin(int keyChecksum, long receivedAt) {}
