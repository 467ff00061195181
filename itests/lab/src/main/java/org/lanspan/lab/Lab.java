package org.lanspan.lab;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/**
 * A test network of hosts and links that exist only in Linux namespaces. It owns everything started
 * in it: closing it ends the processes, and the namespaces, which have no names, go with them.
 */
public final class Lab implements AutoCloseable {
  private final String name;
  private final Path folder;
  private final Deque<AutoCloseable> owned = new ArrayDeque<>();
  private final AtomicInteger serial = new AtomicInteger();
  private int links;

  /** The name says where in {@code target/lab} the logs and captures are left. */
  public Lab(String name) {
    this.name = name;
    // Outside the checkout, and open to the unprivileged user that runs Lanspan.
    folder = Unchecked.get(() -> Files.createTempDirectory("lanspan-lab-"));
    Unchecked.run(
        () -> Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x")));
    Runtime.getRuntime().addShutdownHook(new Thread(this::close));
  }

  /** The root of the source tree. */
  public static Path checkout() {
    return Path.of(System.getProperty("lanspan.checkout", ".")).toAbsolutePath().normalize();
  }

  /** A machine with nothing but loopback. */
  public Host host(String hostName) {
    return new Host(this, hostName);
  }

  /** A switch. The n-th link of a lab is 192.168.n.0/24 and fd00:n::/64. */
  public Link link(String linkName) {
    return new Link(host(linkName + "-switch"), linkName, ++links);
  }

  /** A path in the lab's folder that nothing else has. */
  public Path newPath(String suffix) {
    return folder.resolve("%03d-%s".formatted(serial.incrementAndGet(), suffix));
  }

  public Path write(String suffix, String text) {
    return Unchecked.get(() -> Files.writeString(newPath(suffix), text));
  }

  /** Copies one of this package's resources into the lab. */
  public Path resource(String resource) {
    Path path = newPath(resource);
    Unchecked.run(
        () -> {
          try (InputStream in = Objects.requireNonNull(Lab.class.getResourceAsStream(resource))) {
            Files.copy(in, path);
          }
        });
    return path;
  }

  /** Closes the thing with the lab, before everything older. */
  public synchronized <T extends AutoCloseable> T own(T thing) {
    owned.push(thing);
    return thing;
  }

  /** Where the logs and captures are once the lab is closed. */
  public Path logFolder() {
    return checkout().resolve("itests/lab/target/lab").resolve(name);
  }

  @Override
  public synchronized void close() {
    if (!Files.exists(folder)) {
      return;
    }
    IllegalStateException failure = new IllegalStateException("the lab did not close cleanly");
    while (!owned.isEmpty()) {
      try {
        owned.pop().close();
      } catch (Exception e) {
        failure.addSuppressed(e);
      }
    }
    try {
      Unchecked.run(this::keepEvidence);
    } finally {
      Unchecked.run(() -> delete(folder));
    }
    if (failure.getSuppressed().length > 0) {
      throw failure;
    }
  }

  private void keepEvidence() throws IOException {
    if (Files.exists(logFolder())) {
      delete(logFolder());
    }
    Files.createDirectories(logFolder());
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        if (Files.size(file) > 0) {
          Files.copy(file, logFolder().resolve(file.getFileName()), REPLACE_EXISTING);
        }
      }
    }
  }

  private static void delete(Path tree) throws IOException {
    List<Path> deepestFirst;
    try (Stream<Path> paths = Files.walk(tree)) {
      deepestFirst = paths.sorted(Comparator.reverseOrder()).toList();
    }
    for (Path path : deepestFirst) {
      Files.delete(path);
    }
  }
}
