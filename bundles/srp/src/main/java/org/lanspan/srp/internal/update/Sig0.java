package org.lanspan.srp.internal.update;

import static org.lanspan.srp.internal.registry.UpdateRejection.Cause.SIGNATURE;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import org.lanspan.crypto.Algorithm;
import org.lanspan.srp.internal.registry.UpdateRejection;
import org.lanspan.wire.MessageReader.Entry;
import org.xbill.DNS.DNSInput;
import org.xbill.DNS.KEYRecord;
import org.xbill.DNS.Name;
import org.xbill.DNS.WireParseException;

/** Parses a SIG(0) record, and verifies it over the bytes as received (RFC 2931 §3.1). */
public final class Sig0 {
  /** A clock that shows less than 2026 has not been set, and cannot judge a signature's dates. */
  public static final Instant EARLIEST_TRUE_TIME = Instant.ofEpochSecond(1_767_225_600);

  private static final int FIXED_BYTES = 18;
  private static final int ADDITIONAL_COUNT_AT = 10;

  private final Entry record;
  private final ByteBuffer fixed;
  private final Name signer;
  private final byte[] signature;

  /** Takes the message's last record. */
  Sig0(Entry record) throws WireParseException {
    this.record = record;
    DNSInput in = record.input(0);
    fixed = ByteBuffer.wrap(in.readByteArray(FIXED_BYTES));
    signer = new Name(in);
    signature = in.readByteArray();
  }

  /**
   * Checks the type, algorithm and dates, but not the signature itself. The key tag is only a hint,
   * and OpenThread leaves it zero.
   */
  void check(KEYRecord key, Instant now) throws UpdateRejection {
    if (fixed.getShort(0) != 0) {
      throw SIGNATURE.because("the SIG record is not a SIG(0)");
    }
    if ((fixed.get(2) & 0xFF) != key.getAlgorithm()) {
      throw SIGNATURE.because("the signature and the key have different algorithms");
    }
    int expiration = fixed.getInt(8);
    int inception = fixed.getInt(12);
    if ((expiration == 0 && inception == 0) || now.isBefore(EARLIEST_TRUE_TIME)) {
      return;
    }
    // Serial number arithmetic, so that the year 2106 needs no care (RFC 4034 §3.1.5).
    int time = (int) now.getEpochSecond();
    if (time - inception < 0 || expiration - time < 0) {
      throw SIGNATURE.because("the signature's dates do not cover now; check both clocks");
    }
  }

  /** Slow, so not for the loop. SRP clients sign the signer's name as is, others in lower case. */
  boolean isBy(KEYRecord key) {
    Algorithm algorithm = Algorithm.of(key.getAlgorithm()).orElseThrow();
    byte[] asSent = signer.toWire();
    byte[] lowerCase = signer.toWireCanonical();
    return algorithm.verify(key.getKey(), signed(asSent), signature)
        || (!Arrays.equals(asSent, lowerCase)
            && algorithm.verify(key.getKey(), signed(lowerCase), signature));
  }

  private byte[] signed(byte[] signerName) {
    int messageAt = FIXED_BYTES + signerName.length;
    ByteBuffer data = ByteBuffer.allocate(messageAt + record.at());
    data.put(fixed.array()).put(signerName).put(record.message(), 0, record.at());
    int countAt = messageAt + ADDITIONAL_COUNT_AT;
    return data.putShort(countAt, (short) (data.getShort(countAt) - 1)).array();
  }
}
