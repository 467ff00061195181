package org.lanspan.control.socket;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.lanspan.api.control.ControlCommand;
import org.lanspan.api.control.Invocation;

@Timeout(60)
class ControlServerTest {
  private final class Echo implements ControlCommand {
    @Override
    public String name() {
      return "echo";
    }

    @Override
    public int run(Invocation invocation) throws InterruptedException {
      if (invocation.has("--hold")) {
        holding.release();
        release.await();
      }
      while (invocation.has("--for-ever")) {
        invocation.print("x".repeat(1000));
      }
      if (invocation.has("--throw")) {
        throw new IllegalStateException("as asked");
      }
      invocation.arguments().forEach(invocation::print);
      invocation.option("--error").forEach(invocation::error);
      return 7;
    }
  }

  private final Semaphore holding = new Semaphore(0);
  private final CountDownLatch release = new CountDownLatch(1);
  private final List<String> output = new ArrayList<>();
  private final List<String> errors = new ArrayList<>();
  @TempDir private Path state;

  @Test
  void carriesWordsThereAndBothStreamsAndTheStatusBack() throws IOException {
    try (ControlServer server = serve()) {
      assertThat(send("echo", List.of("Café", ""), Map.of("--error", List.of("a", "b"))))
          .isEqualTo(7);
    }
    assertThat(output).containsExactly("Café", "");
    assertThat(errors).containsExactly("a", "b");
  }

  @Test
  void worksInAFolderTooDeepForASocketAddress() throws IOException {
    state = state.resolve("deep".repeat(40));
    try (ControlServer server = serve()) {
      assertThat(echo()).isEqualTo(7);
    }
  }

  @Test
  void onlyItsUserMayConnect() throws IOException {
    try (ControlServer server = serve()) {
      assertThat(Files.getPosixFilePermissions(state.resolve("control")))
          .isEqualTo(PosixFilePermissions.fromString("rwx------"));
    }
  }

  @Test
  void aCommandThatThrowsFailsAlone() throws IOException {
    try (ControlServer server = serve()) {
      assertThat(send("echo", List.of(), Map.of("--throw", List.of("")))).isEqualTo(1);
      assertThat(errors).singleElement().asString().contains("echo failed", "as asked");
      assertThat(echo()).isEqualTo(7);
    }
  }

  @Test
  void anUnknownCommandIsNamed() throws IOException {
    try (ControlServer server = serve()) {
      assertThat(send("srp list", List.of(), Map.of())).isEqualTo(1);
    }
    assertThat(errors).containsExactly("lanspan: no running bundle offers 'srp list'");
  }

  @Test
  void aCommandThatIsTooLongIsRefused() throws IOException {
    try (ControlServer server = serve()) {
      String word = "x".repeat(ControlRequest.MAX_CHARACTERS);
      assertThat(send("echo", List.of(word.repeat(10)), Map.of())).isEqualTo(2);
      try (SocketChannel unchecked = new ControlSocket(state).connect()) {
        DataOutputStream out = new DataOutputStream(Channels.newOutputStream(unchecked));
        out.writeByte(1);
        out.writeUTF("echo");
        out.writeShort(10);
        out.writeUTF(word);
        assertThat(exitStatus(unchecked)).as("without waiting for the rest").isEqualTo(1);
      }
      assertThat(send("echo", List.of(word.substring(6)), Map.of())).isEqualTo(7);
    }
    assertThat(errors)
        .hasSize(2)
        .containsOnly("lanspan: the command is too long; it may have 16384 characters");
  }

  @Test
  void commandsAtWorkKeepTheirPlacesAndFurtherOnesAreRefused() throws Exception {
    List<SocketChannel> working = new ArrayList<>();
    try (ControlServer server = serve()) {
      for (int i = 0; i < ControlServer.MAX_CONNECTIONS; i++) {
        working.add(begin("--hold"));
        holding.acquire();
      }

      for (int i = 0; i < 9 * ControlServer.MAX_CONNECTIONS; i++) {
        assertThat(echo()).isEqualTo(1);
      }
      release.countDown();

      assertThat(errors).containsOnly("lanspan: 16 commands are under way; try again");
      assertThat(server.status().counters()).containsEntry("connections_rejected", 144L);
      for (SocketChannel channel : working) {
        try (channel) {
          assertThat(exitStatus(channel)).isEqualTo(7);
        }
      }
      assertThat(echo()).isEqualTo(7);
    }
  }

  @Test
  void clientsThatDoNotReadCannotLockTheOperatorOut() throws IOException {
    List<SocketChannel> stalled = new ArrayList<>();
    try (ControlServer server = serve()) {
      for (int i = 0; i < ControlServer.MAX_CONNECTIONS; i++) {
        stalled.add(begin("--for-ever"));
      }

      // Until their sockets are full, they may all be at work.
      int status;
      do {
        status = echo();
      } while (status != 7);
      assertThat(server.status().counters()).containsEntry("connections_displaced", 1L);
    } finally {
      for (SocketChannel channel : stalled) {
        channel.close();
      }
    }
  }

  @Test
  void silentClientsCannotLockTheOperatorOut() throws IOException {
    List<SocketChannel> silent = new ArrayList<>();
    try (ControlServer server = serve()) {
      for (int i = 0; i < 10 * ControlServer.MAX_CONNECTIONS; i++) {
        silent.add(new ControlSocket(state).connect());
      }
      assertThat(echo()).isEqualTo(7);
      assertThat(silent.get(0).read(ByteBuffer.allocate(1))).isEqualTo(-1);
      assertThat(server.status().counters()).containsEntry("connections_displaced", 145L);
    } finally {
      for (SocketChannel channel : silent) {
        channel.close();
      }
    }
  }

  @Test
  void closingLetsGoOfASilentClient() throws IOException {
    ControlServer server = serve();
    try (SocketChannel silent = new ControlSocket(state).connect()) {
      // Connections are taken in order, so the silent one has been by now.
      echo();
      server.close();

      assertThat(silent.read(ByteBuffer.allocate(1))).isEqualTo(-1);
    }
  }

  @Test
  void takesOverADeadSocketButNotALiveOne() throws IOException {
    new ControlSocket(state).bind().close();
    try (ControlServer server = serve()) {
      assertThatIOException().isThrownBy(this::serve).withMessageContaining("another instance");
      assertThat(echo()).isEqualTo(7);
    }
  }

  @Test
  void aStoppedInstanceIsSaidNotToRun() throws IOException {
    serve().close();

    assertThat(echo()).isEqualTo(1);
    assertThat(errors).singleElement().asString().contains("not running", state.toString());
  }

  private ControlServer serve() throws IOException {
    return new ControlServer(
        state, name -> Optional.<ControlCommand>of(new Echo()).filter(c -> c.name().equals(name)));
  }

  private SocketChannel begin(String option) throws IOException {
    SocketChannel channel = new ControlSocket(state).connect();
    new ControlRequest("echo", List.of(), Map.of(option, List.of("")))
        .write(new DataOutputStream(Channels.newOutputStream(channel)));
    return channel;
  }

  private int exitStatus(SocketChannel channel) throws IOException {
    return ControlReply.read(
        new DataInputStream(Channels.newInputStream(channel)), output::add, errors::add);
  }

  private int echo() {
    return send("echo", List.of(), Map.of());
  }

  private int send(String command, List<String> arguments, Map<String, List<String>> options) {
    return new ControlClient(state)
        .send(new ControlRequest(command, arguments, options), output::add, errors::add);
  }
}
