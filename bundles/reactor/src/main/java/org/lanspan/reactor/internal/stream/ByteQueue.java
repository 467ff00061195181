package org.lanspan.reactor.internal.stream;

import java.nio.ByteBuffer;

/**
 * A queue of a stream's unread or unsent bytes. It holds no memory while it is empty, as most are.
 */
final class ByteQueue {
  private static final byte[] NONE = {};

  private byte[] bytes = NONE;
  private int start;
  private int end;

  int size() {
    return end - start;
  }

  int capacity() {
    return bytes.length;
  }

  void add(ByteBuffer from) {
    int length = from.remaining();
    makeRoom(length);
    from.get(bytes, end, length);
    end += length;
  }

  void addMessage(byte[] message) {
    makeRoom(2 + message.length);
    bytes[end++] = (byte) (message.length >> 8);
    bytes[end++] = (byte) message.length;
    add(ByteBuffer.wrap(message));
  }

  boolean hasMessage() {
    return size() >= 2 && size() >= 2 + messageLength();
  }

  byte[] takeMessage() {
    byte[] message = new byte[messageLength()];
    System.arraycopy(bytes, start + 2, message, 0, message.length);
    drop(2 + message.length);
    return message;
  }

  /** Copies as much as fits, and keeps it. */
  ByteBuffer peek(ByteBuffer into) {
    return into.put(bytes, start, Math.min(size(), into.remaining()));
  }

  /** The bytes themselves, until the next change. */
  ByteBuffer view() {
    return ByteBuffer.wrap(bytes, start, size()).slice();
  }

  void drop(int count) {
    start += count;
    if (start == end) {
      bytes = NONE;
      start = 0;
      end = 0;
    }
  }

  private int messageLength() {
    return (bytes[start] & 0xFF) << 8 | (bytes[start + 1] & 0xFF);
  }

  private void makeRoom(int more) {
    if (end + more > bytes.length) {
      int size = size();
      byte[] larger = new byte[size + Math.max(more, size / 2)];
      System.arraycopy(bytes, start, larger, 0, size);
      bytes = larger;
      start = 0;
      end = size;
    }
  }
}
