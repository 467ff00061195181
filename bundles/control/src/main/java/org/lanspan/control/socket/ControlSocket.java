package org.lanspan.control.socket;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;

/** Binds, or connects to, the control socket: a Unix-domain socket in the state folder. */
final class ControlSocket {
  /** A socket address holds 108 bytes on Linux and 104 on BSD. */
  private static final int MAX_PATH_BYTES = 100;

  private interface Opener<T> {
    T open(UnixDomainSocketAddress address) throws IOException;
  }

  private final Path folder;
  private final Path path;

  ControlSocket(Path state) {
    folder = state.toAbsolutePath().resolve("control");
    path = folder.resolve("socket");
  }

  SocketChannel connect() throws IOException {
    return open(SocketChannel::open);
  }

  /** Binds inside a private folder, so that nobody else can connect even for a moment. */
  ServerSocketChannel bind() throws IOException {
    Files.createDirectories(folder);
    Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
    if (isAnswered()) {
      throw new IOException("another instance is using " + path);
    }
    remove();
    ServerSocketChannel server = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
    try {
      open(server::bind);
      Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rw-------"));
      return server;
    } catch (IOException e) {
      server.close();
      throw e;
    }
  }

  void remove() throws IOException {
    Files.deleteIfExists(path);
  }

  private boolean isAnswered() {
    if (!Files.exists(path)) {
      return false;
    }
    try (SocketChannel channel = connect()) {
      return channel.isConnected();
    } catch (IOException e) {
      return false;
    }
  }

  /** A path that is too long for an address is reached through a short-lived symbolic link. */
  private <T> T open(Opener<T> opener) throws IOException {
    if (path.toString().getBytes(UTF_8).length <= MAX_PATH_BYTES) {
      return opener.open(UnixDomainSocketAddress.of(path));
    }
    Path temporary = Files.createTempDirectory("lanspan");
    Path link = temporary.resolve("s");
    try {
      Files.createSymbolicLink(link, folder);
      return opener.open(UnixDomainSocketAddress.of(link.resolve(path.getFileName())));
    } finally {
      Files.deleteIfExists(link);
      Files.delete(temporary);
    }
  }
}
