package org.lanspan.sleep.internal.linux;

import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.NativeLong;
import com.sun.jna.Pointer;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The C library's socket calls. The only class that knows JNA. */
final class Libc implements AutoCloseable {
  private final NativeLibrary library;

  /** Throws LinkageError if JNA's native part cannot be loaded. */
  Libc() {
    // Otherwise JNA unpacks that part into the home folder, which may be flash, and runs ldconfig.
    System.getProperties().putIfAbsent("jna.tmpdir", System.getProperty("java.io.tmpdir"));
    System.getProperties().putIfAbsent("jna.platform.library.path", "");
    library = NativeLibrary.getProcess();
  }

  /** A zeroed C structure. */
  static ByteBuffer struct(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.nativeOrder());
  }

  /** A {@code size_t}. */
  static Object size(int value) {
    return new NativeLong(value);
  }

  /** Gives the function's result, or minus the error number if it fails. */
  int call(String function, Object... arguments) {
    int result = library.getFunction(function).invokeInt(arguments);
    return result < 0 ? -Native.getLastError() : result;
  }

  int require(String function, Object... arguments) throws IOException {
    return checked(function, call(function, arguments));
  }

  int checked(String what, int result) throws IOException {
    if (result < 0) {
      Pointer text = library.getFunction("strerror").invokePointer(new Object[] {-result});
      throw new IOException(what + ": " + text.getString(0));
    }
    return result;
  }

  /** Sets an option whose value is a count and a pointer, as {@code struct sock_fprog} is. */
  int setArrayOption(int socket, int level, int option, int count, byte[] array) {
    int head = 2 * Native.POINTER_SIZE;
    try (Memory memory = new Memory((long) head + array.length)) {
      memory.clear();
      memory.setShort(0, (short) count);
      memory.setPointer(Native.POINTER_SIZE, memory.share(head));
      memory.write(head, array, 0, array.length);
      return call("setsockopt", socket, level, option, memory, head);
    }
  }

  /** Lets JNA's cleaner thread end. */
  @Override
  public void close() {
    library.close();
  }
}
