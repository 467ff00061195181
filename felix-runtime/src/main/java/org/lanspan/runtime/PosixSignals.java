package org.lanspan.runtime;

import java.lang.reflect.Proxy;

/**
 * Installs handlers for POSIX signals such as SIGHUP. Java's one supported way, a shutdown hook,
 * cannot go on after SIGHUP; and {@code sun.misc.Signal} is in a module that a trimmed runtime
 * lacks. The start script exports this one.
 */
final class PosixSignals {
  private PosixSignals() {}

  /** Runs the action, on a new thread, each time that the signal arrives. */
  static void on(String name, Runnable action) {
    try {
      Class<?> signal = Class.forName("jdk.internal.misc.Signal");
      Class<?> handler = Class.forName("jdk.internal.misc.Signal$Handler");
      Object proxy =
          Proxy.newProxyInstance(
              PosixSignals.class.getClassLoader(),
              new Class<?>[] {handler},
              (self, method, arguments) -> {
                if (method.getDeclaringClass() == Object.class) {
                  return method.invoke(action, arguments);
                }
                action.run();
                return null;
              });
      signal
          .getMethod("handle", signal, handler)
          .invoke(null, signal.getConstructor(String.class).newInstance(name), proxy);
    } catch (ReflectiveOperationException e) {
      System.err.println("lanspan: cannot handle SIG" + name + ": " + e);
    }
  }
}
