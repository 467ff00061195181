package org.lanspan.lab.programs;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.lanspan.lab.Host;
import org.lanspan.lab.Lab;
import org.lanspan.lab.Prerequisites;
import org.lanspan.lab.Program;
import org.lanspan.lab.scripted.ServiceRecords;

/** The programs that itests/lab/peers/install fetches: npm packages, and nss-mdns. */
public final class FetchedPrograms {
  private static final Path FOLDER = Lab.checkout().resolve("itests/lab/peers");
  private static final Path NSS_MDNS = FOLDER.resolve("nss-mdns/libnss_mdns4_minimal.so.2");

  /** It changes only the host's own mount namespace. */
  private static final String MOUNT_NSS =
      """
      set -e
      install -D -t /run/nss "$1"
      printf 'passwd: files\\ngroup: files\\nhosts: files mdns4_minimal\\n' >/run/nsswitch.conf
      mount --bind /run/nsswitch.conf /etc/nsswitch.conf
      mount -t tmpfs tmpfs /var/cache/ldconfig
      ldconfig -X -C /run/ld.so.cache /run/nss
      mount --bind /run/ld.so.cache /etc/ld.so.cache
      """;

  private FetchedPrograms() {}

  /** Why they cannot run here; empty when they can. */
  public static Optional<String> whyUnavailable() {
    if (node().isEmpty()) {
      return Optional.of("the lab's peers need Node.js 20.19 or later on the PATH");
    }
    if (!Files.exists(FOLDER.resolve("node_modules/@matter/main")) || !Files.exists(NSS_MDNS)) {
      return Optional.of("the lab's peers are missing; run itests/lab/peers/install");
    }
    return Prerequisites.lacking("cupsd", "lp", "lpadmin", "ippeveprinter", "ippfind");
  }

  /** One browse by bonjour-service. It logs a {@link #bonjourLine} for each service. */
  public static Program bonjourBrowse(Host host, String type) {
    return script(host, "bonjour-browse", type).awaitLog("running");
  }

  /** What bonjour-service logs if the first packet about the service held all of it. */
  public static String bonjourLine(ServiceRecords service) {
    return "up %s %s.local 631 txtvers %s"
        .formatted(service.instance(), service.host(), service.address());
  }

  /** A matter.js light, which logs {@code the light is on} and {@code the light is off}. */
  public static Program matterLight(Host host) {
    return matter(host, "light").awaitLog("the light is ready");
  }

  /** A matter.js controller, which commissions the light and then logs {@code toggled twice}. */
  public static Program matterController(Host host) {
    return matter(host, "controller");
  }

  /** Has the host's C library ask its avahi for names in .local, and nobody else. */
  public static void useNssMdns(Host host) {
    host.run("sh", "-c", MOUNT_NSS, "sh", NSS_MDNS.toString());
  }

  private static Program matter(Host host, String role) {
    return script(host, "matter", role, "--storage-path=" + host.lab().newPath(role));
  }

  private static Program script(Host host, String name, String... arguments) {
    Stream<String> start =
        Stream.of(node().orElseThrow(), FOLDER.resolve(name + ".js")).map(Path::toString);
    return host.start(name, Stream.concat(start, Stream.of(arguments)).toArray(String[]::new));
  }

  /** Debian's own is too old, so it may be anywhere on the caller's path. */
  private static Optional<Path> node() {
    return Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1))
        .map(folder -> Path.of(folder, "node").toAbsolutePath())
        .filter(Files::isExecutable)
        .findFirst();
  }
}
