package org.lanspan.control.socket;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.ProtocolException;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Function;
import org.lanspan.api.control.ControlCommand;
import org.lanspan.api.status.StatusItem;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Accepts connections on the control socket and runs the commands that they ask for. Each has a
 * thread of its own, apart from the event loop: commands call the framework, and must still work
 * when the loop's bundle does not.
 */
public final class ControlServer implements AutoCloseable {
  static final int MAX_CONNECTIONS = 16;

  private static final Logger LOG = LoggerFactory.getLogger(ControlServer.class);

  private final class Connection {
    final SocketChannel channel;
    final Thread thread = thread("lanspan-command", () -> serve(this));

    /** False while it waits for its client, to say what it wants or to take a line. */
    volatile boolean working;

    Connection(SocketChannel channel) {
      this.channel = channel;
    }

    Consumer<String> awaitingClient(Consumer<String> output) {
      return line -> {
        working = false;
        output.accept(line);
        working = true;
      };
    }
  }

  private final ControlSocket socket;
  private final ServerSocketChannel server;
  private final Function<String, Optional<ControlCommand>> commands;
  private final Deque<Connection> connections = new ArrayDeque<>();
  private final AtomicLong displaced = new AtomicLong();
  private final AtomicLong rejected = new AtomicLong();

  public ControlServer(Path state, Function<String, Optional<ControlCommand>> commands)
      throws IOException {
    this.commands = commands;
    socket = new ControlSocket(state);
    server = socket.bind();
    thread("lanspan-control", this::accept).start();
  }

  public StatusItem status() {
    return StatusItem.of("server", "control")
        .counter("connections_displaced", displaced.get())
        .counter("connections_rejected", rejected.get())
        .build();
  }

  /** Commands under way finish, since one of them may be what is replacing this bundle. */
  @Override
  public void close() throws IOException {
    server.close();
    socket.remove();
  }

  private void accept() {
    while (server.isOpen()) {
      try {
        admit(server.accept());
      } catch (IOException e) {
        if (server.isOpen()) {
          LOG.warn("cannot accept a command: {}", e.getMessage());
          LockSupport.parkNanos(SECONDS.toNanos(1));
        }
      }
    }
    connections.forEach(ControlServer::stopReading);
  }

  /** Ends the thread of a client that has yet to say what it wants. */
  private static void stopReading(Connection connection) {
    try {
      connection.channel.shutdownInput();
    } catch (IOException e) {
      LOG.debug("a client had left already: {}", e.toString());
    }
  }

  /**
   * A client that hangs gives way, so that it can never lock the operator out. A command at work
   * does not: its thread would go on, and its outcome would be lost.
   */
  private void admit(SocketChannel channel) throws IOException {
    connections.removeIf(connection -> !connection.thread.isAlive());
    if (connections.size() == MAX_CONNECTIONS) {
      Connection idle = connections.stream().filter(it -> !it.working).findFirst().orElse(null);
      if (idle == null) {
        reject(channel);
        return;
      }
      displaced.incrementAndGet();
      connections.remove(idle);
      idle.channel.close();
    }
    Connection connection = new Connection(channel);
    connections.addLast(connection);
    connection.thread.start();
  }

  private void reject(SocketChannel channel) {
    rejected.incrementAndGet();
    try (channel) {
      ControlReply reply = replyOn(channel);
      reply.error("lanspan: " + MAX_CONNECTIONS + " commands are under way; try again");
      reply.exit(ControlCommand.FAILED);
    } catch (IOException | UncheckedIOException e) {
      LOG.debug("a client hung up: {}", e.getMessage());
    }
  }

  private static ControlReply replyOn(SocketChannel channel) {
    return new ControlReply(
        new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(channel))));
  }

  private void serve(Connection connection) {
    try (SocketChannel channel = connection.channel) {
      ControlReply reply = replyOn(channel);
      DataInputStream in =
          new DataInputStream(new BufferedInputStream(Channels.newInputStream(channel)));
      try {
        ControlRequest request = ControlRequest.read(in);
        connection.working = true;
        Consumer<String> output = connection.awaitingClient(reply::print);
        Consumer<String> errors = connection.awaitingClient(reply::error);
        int status = run(new RequestInvocation(request, output, errors));
        connection.working = false;
        reply.exit(status);
      } catch (ProtocolException e) {
        reply.error("lanspan: " + e.getMessage());
        reply.exit(ControlCommand.FAILED);
      }
    } catch (IOException | UncheckedIOException e) {
      LOG.debug("a client hung up: {}", e.getMessage());
    }
  }

  private int run(RequestInvocation call) {
    ControlRequest request = call.request();
    Optional<ControlCommand> command = commands.apply(request.command());
    if (command.isEmpty()) {
      call.error("lanspan: no running bundle offers '" + request.command() + "'");
      return ControlCommand.FAILED;
    }
    try {
      return command.get().run(call);
    } catch (InterruptedException | RuntimeException e) {
      // If the cause is that the client left, this throws again and nothing is logged.
      call.error("lanspan: " + request.command() + " failed: " + e);
      LOG.warn("{} failed", request.command(), e);
      return ControlCommand.FAILED;
    }
  }

  private static Thread thread(String name, Runnable task) {
    Thread thread = new Thread(task, name);
    thread.setDaemon(true);
    return thread;
  }
}
