package org.lanspan.runtime;

import static org.lanspan.api.control.ControlCommand.DONE;
import static org.lanspan.api.control.ControlCommand.FAILED;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.lanspan.api.net.Addresses;
import org.lanspan.config.file.ConfigSource;
import org.lanspan.control.socket.ControlRequest;
import org.lanspan.runtime.container.BootBundles;
import org.lanspan.runtime.container.Distribution;
import org.lanspan.runtime.container.ScratchFolder;
import org.lanspan.runtime.log.LineLogProvider;

/** {@code lanspan demo}: an instance on loopback, in which the demo bundle gives the tour. */
final class DemoCommand implements CliCommand {
  private static final CommandFlag ONCE = CommandFlag.of("[--once]: Exit after showing the result");
  private static final CommandFlag STATE =
      CommandFlag.of("[--state DIR]: State folder; default $LANSPAN_STATE, else a temporary one");

  private static final String LOOPBACK = "127.0.0.1";
  private static final int FIRST_PORT = 5300;
  private static final int FIRST_TLS_PORT = 8853;
  private static final int PORTS = 50;

  private static final String CONFIGURATION =
      """
      config dns
      \tlist listen '%s'
      \tlist listen_tls '%s'

      config link 'demo'
      \toption interface '%s'
      \toption medium 'wired'
      """;

  @Override
  public CommandUsage syntax() {
    return new CommandUsage(
        "demo", "", "Discover sample devices on loopback; needs no root", List.of(ONCE, STATE));
  }

  @Override
  public int run(ParsedArguments arguments) throws IOException {
    System.setProperty(LineLogProvider.DEFAULT_LEVEL, "warn");
    List<Path> bundles = bundles();
    String server = freeEndpoint(FIRST_PORT);
    String tls = freeEndpoint(FIRST_TLS_PORT);
    try (ScratchFolder scratch = ScratchFolder.create()) {
      Path file = scratch.path().resolve("lanspan.conf");
      Files.writeString(file, CONFIGURATION.formatted(server, tls, loopbackInterface()));
      ConfigSource source = new ConfigSource(Optional.of(file), List.of(), List.of());
      boolean chosen = arguments.has(STATE) || System.getenv("LANSPAN_STATE") != null;
      Path state = chosen ? arguments.state() : scratch.path().resolve("state");
      try (RunningInstance instance = new RunningInstance(state, scratch)) {
        instance.start(BootBundles.fixed(bundles), source, List.of("demo"));
        if (!instance.awaitReady()) {
          return instance.endWith(FAILED);
        }
        int status = instance.send(ControlRequest.of("demo", server));
        if (status != DONE || arguments.has(ONCE)) {
          return status;
        }
        suggestCommands(state, server);
        return instance.awaitEnd();
      }
    }
  }

  private static void suggestCommands(Path state, String server) {
    String lanspan = Main.asTyped();
    String watch = "watch _ipp._tcp.demo.home.arpa --resolver " + server;
    for (String command : List.of("browse", "status", watch)) {
      System.out.println("  " + lanspan + " " + command + " --state " + state);
    }
    System.out.println();
    System.out.println(
        "Ctrl-C stops the demo. For a real network: " + lanspan + " run --link IFACE");
  }

  private static List<Path> bundles() throws IOException {
    Distribution distribution = Distribution.installed();
    if (distribution.demoBundles().isEmpty()) {
      throw new IOException("this installation leaves out the demo; the tar.gz has it");
    }
    List<Path> bundles = new ArrayList<>(distribution.bundles());
    bundles.addAll(distribution.demoBundles());
    return bundles;
  }

  private static String freeEndpoint(int first) throws IOException {
    int last = first + PORTS - 1;
    return IntStream.rangeClosed(first, last)
        .mapToObj(port -> new InetSocketAddress(Addresses.parse(LOOPBACK), port))
        .filter(endpoint -> PortCheck.obstacle(endpoint).isEmpty())
        .findFirst()
        .map(Addresses::text)
        .orElseThrow(() -> new IOException("ports " + first + " to " + last + " are all in use"));
  }

  private static String loopbackInterface() throws IOException {
    NetworkInterface loopback = NetworkInterface.getByInetAddress(Addresses.parse(LOOPBACK));
    if (loopback == null || !loopback.isUp()) {
      throw new IOException("loopback is down; bring it up with: ip link set lo up");
    }
    return loopback.getName();
  }
}
