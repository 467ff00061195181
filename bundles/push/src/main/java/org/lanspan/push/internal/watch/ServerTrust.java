package org.lanspan.push.internal.watch;

import java.io.IOException;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Optional;
import org.lanspan.api.stream.Trust;
import org.lanspan.crypto.Pem;

/**
 * Decides which TLS certificate {@code lanspan watch} accepts from a DNS Push server. There is no
 * way to skip the check.
 *
 * @param issuers none for the Java runtime's own
 * @param ownIdentity the self-signed identity of an instance on this machine
 */
public record ServerTrust(
    Optional<X509Certificate> pinned, List<X509Certificate> issuers, Optional<Path> ownIdentity) {
  public static ServerTrust of(WatchOptions options, Optional<Path> stateFolder)
      throws IOException {
    return new ServerTrust(
        read(options.certificate()).stream().findFirst(),
        read(options.issuers()),
        stateFolder.map(folder -> folder.resolve("tls.pem")));
  }

  public Trust of(PushServerDiscovery.Target server) throws IOException {
    if (pinned.isPresent()) {
      return Trust.pinned(pinned.get());
    }
    if (issuers.isEmpty()
        && ownIdentity.filter(Files::isReadable).isPresent()
        && isThisMachine(server.address().getAddress())) {
      return Trust.pinned(read(ownIdentity).get(0));
    }
    return new Trust.Pkix(server.host(), issuers);
  }

  private static boolean isThisMachine(InetAddress address) throws IOException {
    return address.isLoopbackAddress() || NetworkInterface.getByInetAddress(address) != null;
  }

  private static List<X509Certificate> read(Optional<Path> file) throws IOException {
    return file.isPresent() ? Pem.certificates(file.get()) : List.of();
  }
}
