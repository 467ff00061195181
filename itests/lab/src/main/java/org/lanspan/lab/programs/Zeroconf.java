package org.lanspan.lab.programs;

import java.util.stream.Stream;
import org.lanspan.lab.Host;
import org.lanspan.lab.Prerequisites;
import org.lanspan.lab.Program;

/** python3-zeroconf on a host. */
public final class Zeroconf {
  private Zeroconf() {}

  /** Publishes in the address's family alone. {@link Program#stop} makes it say goodbye. */
  public static Program publish(
      Host host, String address, String instance, String type, int port, String... txt) {
    return start(
        host,
        Stream.concat(
            Stream.of("publish", instance, type, Integer.toString(port), host.name(), address),
            Stream.of(txt)));
  }

  /** Logs {@code resolved NAME HOST PORT ADDRESS...} and {@code removed NAME}. */
  public static Program browse(Host host, String type) {
    return start(host, Stream.of("browse", type));
  }

  private static Program start(Host host, Stream<String> arguments) {
    String script = host.lab().resource("zeroconf_peer.py").toString();
    Stream<String> command =
        Stream.concat(Stream.of(Prerequisites.PYTHON, "-I", script), arguments);
    return host.start("zeroconf", command.toArray(String[]::new)).awaitLog("running");
  }
}
