package org.lanspan.lab;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The shipped tar.gz, unpacked outside the checkout on a host and run there without root. */
public final class Lanspan implements AutoCloseable {
  public static final int PORT = 5300;

  private static final String NOBODY = "65534";

  private final Host host;
  private final Path installed;
  private final Path state;
  private final Path file;
  private final List<String> capabilities = new ArrayList<>();
  private final List<String> serviceEnvironment = new ArrayList<>();
  private @Nullable Program running;

  /** Installs it. */
  public Lanspan(Host host) {
    this.host = host;
    installed = host.lab().newPath("installed");
    state = host.lab().newPath("state");
    file = host.lab().newPath("lanspan.conf");
    host.run("mkdir", installed.toString());
    host.run("tar", "-xzf", archive().toString(), "--strip-components=1", "-C" + installed);
    host.run("install", "-d", "-o", NOBODY, "-g", NOBODY, state.toString());
  }

  private static Path archive() {
    Path target = Lab.checkout().resolve("felix-runtime/target");
    return Unchecked.get(
        () -> {
          try (Stream<Path> files = Files.list(target)) {
            return files
                .filter(it -> it.getFileName().toString().matches("lanspan-[0-9][^-]*\\.tar\\.gz"))
                .max(Path::compareTo)
                .orElseThrow(() -> new IllegalStateException("no distribution in " + target));
          }
        });
  }

  /** The folder of the unpacked distribution. */
  public Path installed() {
    return installed;
  }

  public Path state() {
    return state;
  }

  /** Gives its later runs an ambient capability, named as in {@code net_raw}. */
  public Lanspan granting(String capability) {
    capabilities.addAll(List.of("--inh-caps=+" + capability, "--ambient-caps=+" + capability));
    return this;
  }

  /** Sets variables, written {@code NAME=VALUE}, for {@code run} and no other command. */
  public Lanspan serviceEnvironment(String... variables) {
    serviceEnvironment.addAll(List.of(variables));
    return this;
  }

  /** Runs it with that configuration file, and waits until it says that it is ready. */
  public Lanspan start(String configuration) {
    launch(configuration).awaitLog("lanspan: ready");
    return this;
  }

  /** Like {@link #start}, without waiting. */
  public Program launch(String configuration) {
    configure(configuration);
    return run("-c", file.toString());
  }

  /** Starts {@code lanspan run} with these arguments, without waiting. */
  public Program run(String... arguments) {
    Program started = host.start("lanspan", commandLine("run", arguments));
    AutoCloseable check = () -> requireNoFault(started.log());
    host.lab().own(check);
    running = started;
    return started;
  }

  /** The event loop outlives a callback that throws, so a test might pass in spite of one. */
  private static void requireNoFault(String log) {
    if (log.contains("a callback failed") || log.contains("OutOfMemoryError")) {
      throw new IllegalStateException("Lanspan logged a fault:\n" + log);
    }
  }

  /** Writes the configuration file, and gives its path. */
  public Path configure(String configuration) {
    return Unchecked.get(() -> Files.writeString(file, configuration));
  }

  /** Runs any other command to its end. */
  public Host.Result command(String command, String... arguments) {
    return host.attempt(commandLine(command, arguments));
  }

  /** Starts a command that goes on until it is stopped. */
  public Program begin(String command, String... arguments) {
    return host.start(command, commandLine(command, arguments));
  }

  public LanspanStatus status() {
    return new LanspanStatus(host.run(commandLine("status", "--json")));
  }

  /** The running JVM. */
  public Program process() {
    if (running == null) {
      throw new IllegalStateException("Lanspan was not started");
    }
    return running;
  }

  /** A line of the JVM's /proc/PID/status, such as {@code VmRSS} in kB: its first number. */
  public long kernelFigure(String key) {
    Path status = Path.of("/proc", Long.toString(process().pid()), "status");
    return Unchecked.get(() -> Files.readAllLines(status)).stream()
        .filter(line -> line.startsWith(key + ":"))
        .map(line -> Long.parseLong(line.split("\\s+", -1)[1]))
        .findFirst()
        .orElseThrow();
  }

  private String[] commandLine(String command, String... arguments) {
    Path java = Path.of(System.getProperty("java.home"));
    List<String> line = new ArrayList<>();
    // A change of user clears the signal that Program asked for.
    line.addAll(List.of("setpriv", "--reuid", NOBODY, "--regid", NOBODY, "--clear-groups"));
    line.addAll(capabilities);
    line.addAll(List.of("--pdeathsig", "KILL", "env", "JAVA_HOME=" + java));
    line.add("PATH=" + java.resolve("bin") + ":" + Prerequisites.PATH);
    line.addAll(command.equals("run") ? serviceEnvironment : List.of());
    line.addAll(List.of("LANSPAN_STATE=" + state, installed + "/bin/lanspan", command));
    line.addAll(List.of(arguments));
    return line.toArray(String[]::new);
  }

  /** Stops it as a service manager would. */
  @Override
  public void close() {
    if (running != null) {
      running.stop();
    }
  }
}
