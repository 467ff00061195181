package org.lanspan.reactor.internal.stream;

import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.lanspan.api.status.StatusItem;
import org.lanspan.common.limit.MemoryBudget;

/**
 * Holds the scratch buffers that all TCP and TLS streams share, and aborts the fullest stream when
 * together they keep too many bytes.
 */
final class StreamBuffers {
  /** Room for a whole TLS record. */
  static final int SCRATCH_BYTES = 17 * 1024;

  /** The budget while memory is short. */
  private static final int FLOOR_BYTES = 512 * 1024;

  private final ByteBuffer scratch = ByteBuffer.allocate(SCRATCH_BYTES);
  private final ByteBuffer cipherScratch = ByteBuffer.allocate(SCRATCH_BYTES);
  private final Map<FramedStream, Integer> held = new HashMap<>();
  private final MemoryBudget memory;
  private final int budget;
  private long total;
  private long evicted;

  StreamBuffers(MemoryBudget memory, int budget) {
    this.memory = memory;
    this.budget = budget;
  }

  /** Empty, and the caller's until it calls anything outside its own transport. */
  ByteBuffer scratch() {
    return scratch.clear();
  }

  /** The same, for what is encrypted. */
  ByteBuffer cipherScratch() {
    return cipherScratch.clear();
  }

  /** Notes what an open stream holds, and aborts the fullest while the total is too high. */
  void hold(FramedStream stream, int bytes) {
    Integer before = held.put(stream, bytes);
    total += bytes - (before == null ? 0 : before);
    while (total > budget || (total > FLOOR_BYTES && memory.isShort())) {
      evicted++;
      Collections.max(held.entrySet(), Map.Entry.comparingByValue())
          .getKey()
          .abort("it held the most when stream buffers ran out");
    }
  }

  void release(FramedStream stream) {
    Integer before = held.remove(stream);
    total -= before == null ? 0 : before;
  }

  List<FramedStream> streams() {
    return List.copyOf(held.keySet());
  }

  long total() {
    return total;
  }

  void report(StatusItem.Builder status) {
    status.gauge("open", held.size()).gauge("buffered_bytes", total);
    status.counter("aborted_for_memory", evicted);
  }
}
