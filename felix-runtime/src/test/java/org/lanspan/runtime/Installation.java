package org.lanspan.runtime;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.lanspan.runtime.container.Distribution;

/** The tar.gz, unpacked under an awkward name and started through a symbolic link. */
final class Installation implements AutoCloseable {
  private static final int PATIENCE_SECONDS = 90;

  /** A started command. */
  record Run(Process process, Path output, Path errors) {
    String out() throws IOException {
      return Files.readString(output);
    }

    String err() throws IOException {
      return Files.readString(errors);
    }

    Run awaitOut(String text) throws IOException {
      await()
          .atMost(Duration.ofSeconds(PATIENCE_SECONDS))
          .until(() -> out().contains(text) || !process.isAlive());
      assertThat(out()).as(err()).contains(text);
      return this;
    }

    void awaitErr(String text) {
      await()
          .atMost(Duration.ofSeconds(PATIENCE_SECONDS))
          .untilAsserted(() -> assertThat(err()).contains(text));
    }

    Run exits(int status) throws IOException, InterruptedException {
      assertThat(process.waitFor(PATIENCE_SECONDS, SECONDS)).as("ended").isTrue();
      assertThat(process.exitValue()).as(out() + err()).isEqualTo(status);
      return this;
    }

    Run signal(String name) throws IOException, InterruptedException {
      new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid()).start().waitFor();
      return this;
    }
  }

  private final Path folder;
  private final Path home;
  private final List<Process> started = new ArrayList<>();
  private String javaOptions = "";

  Installation(Path folder) throws IOException, InterruptedException {
    this.folder = folder;
    home = Files.createDirectory(folder.resolve("100% a+b #1"));
    Path archive = Path.of(System.getProperty("lanspan.archive"));
    start(List.of("tar", "-xzf", archive.toString(), "--strip-components=1", "-C", home.toString()))
        .exits(0);
    Files.createSymbolicLink(folder.resolve("lanspan"), home.resolve("bin/lanspan"));
    Files.createDirectory(scratch());
  }

  static String freeEndpoint() throws IOException {
    try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
      return "127.0.0.1:" + socket.getLocalPort();
    }
  }

  Run lanspan(String... arguments) throws IOException {
    return start(Stream.concat(Stream.of("./lanspan"), Stream.of(arguments)).toList());
  }

  void write(String file, String text) throws IOException {
    Files.writeString(folder.resolve(file), text);
  }

  /** Removes Lanspan's bundles, except those whose short name matches. */
  void keepOnly(String pattern) throws IOException {
    for (Path jar : new Distribution(home).bundles()) {
      if (jar.getFileName().toString().matches("org\\.lanspan\\.(?!(" + pattern + ")\\.jar).*")) {
        Files.delete(jar);
      }
    }
  }

  /** For the commands that are started from now on. */
  void javaOptions(String options) {
    javaOptions = options;
  }

  Path bundle(String shortName) {
    return home.resolve("bundles/org.lanspan." + shortName + ".jar");
  }

  Path scratch() {
    return folder.resolve("scratch");
  }

  private Run start(List<String> command) throws IOException {
    Path output = folder.resolve(started.size() + ".out");
    Path errors = folder.resolve(started.size() + ".err");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectOutput(output.toFile())
            .redirectError(errors.toFile());
    builder.environment().keySet().retainAll(List.of("PATH"));
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().put("LANSPAN_STATE", "state");
    builder.environment().put("JAVA_OPTS", "-Dorg.lanspan.scratch=scratch " + javaOptions);
    Process process = builder.start();
    started.add(process);
    return new Run(process, output, errors);
  }

  @Override
  public void close() {
    started.forEach(process -> process.destroyForcibly().onExit().join());
  }
}
