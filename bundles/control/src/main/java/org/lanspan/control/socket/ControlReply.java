package org.lanspan.control.socket;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.ProtocolException;
import java.util.function.Consumer;

/**
 * Writes and reads a command's result on the control socket: lines, each with its stream and
 * length, then the exit status.
 */
record ControlReply(DataOutputStream out) {
  private static final int EXIT = 0;
  private static final int OUTPUT = 1;
  private static final int ERROR = 2;

  /** Hands over the lines as they come, and returns the exit status. */
  static int read(DataInputStream in, Consumer<String> output, Consumer<String> error)
      throws IOException {
    for (int kind = in.readUnsignedByte(); kind != EXIT; kind = in.readUnsignedByte()) {
      int length = in.readInt();
      if (kind > ERROR || length < 0) {
        throw new ProtocolException("not a reply");
      }
      byte[] line = in.readNBytes(length);
      if (line.length < length) {
        throw new EOFException();
      }
      (kind == OUTPUT ? output : error).accept(new String(line, UTF_8));
    }
    return in.readInt();
  }

  void print(String line) {
    byte[] bytes = line.getBytes(UTF_8);
    send(OUTPUT, bytes.length, bytes);
  }

  void error(String line) {
    byte[] bytes = line.getBytes(UTF_8);
    send(ERROR, bytes.length, bytes);
  }

  void exit(int status) {
    send(EXIT, status, new byte[0]);
  }

  private synchronized void send(int kind, int number, byte[] bytes) {
    try {
      out.writeByte(kind);
      out.writeInt(number);
      out.write(bytes);
      out.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
