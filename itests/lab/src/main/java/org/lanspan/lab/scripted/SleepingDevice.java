package org.lanspan.lab.scripted;

import java.time.Duration;
import org.lanspan.lab.Host;
import org.lanspan.lab.Link;
import org.lanspan.lab.Prerequisites;
import org.lanspan.lab.Program;

/** A TCP server on a host that can be put to sleep, and then hears nothing but its magic packet. */
public final class SleepingDevice {
  private static final int PORT = 7000;
  private static final String CONNECT =
      """
      import socket, sys
      print(socket.create_connection((sys.argv[1], %d), 30).makefile().readline(), end='')
      """
          .formatted(PORT);

  private final String mac;
  private final Program program;
  private int sleeps;

  /** The password is empty, or in hex with colons. */
  public SleepingDevice(Host host, Link link, String password, Duration timeToWake) {
    mac = macOf(host, link);
    String magic = ("ff".repeat(6) + mac.repeat(16) + password).replace(":", "");
    String script = host.lab().resource("sleeper.py").toString();
    program =
        host.start(
                "sleeper",
                Prerequisites.PYTHON,
                "-IS",
                script,
                link.name(),
                "" + PORT,
                magic,
                "" + timeToWake.toMillis() / 1000.0)
            .awaitLog("serving");
  }

  public static String macOf(Host host, Link link) {
    return host.run("cat", "/sys/class/net/" + link.name() + "/address").strip();
  }

  /** Connects once to the server at that address, and gives its greeting: {@code hello}. */
  public static String greeting(Host client, String address) {
    return client.run(Prerequisites.PYTHON, "-IS", "-c", CONNECT, address).strip();
  }

  public String mac() {
    return mac;
  }

  public void sleep() {
    program.writeLine("");
    program.awaitLog("asleep " + ++sleeps);
  }

  /** Whether its card has seen the magic packet since it last went to sleep. */
  public boolean gotMagicPacket() {
    return program.log().contains("magic packet " + sleeps);
  }
}
