package org.lanspan.control.internal;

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
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.lanspan.api.control.ControlCommand;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs each command on a thread of its own, apart from the event loop: commands call the framework,
 * and must still work when the loop's bundle does not.
 */
final class ControlServer implements AutoCloseable {
  static final int MAX_CONNECTIONS = 16;

  private static final Logger LOG = LoggerFactory.getLogger(ControlServer.class);

  private record Connection(SocketChannel channel, Thread thread) {}

  private final ControlSocket socket;
  private final ServerSocketChannel server;
  private final Function<String, Optional<ControlCommand>> commands;
  private final Deque<Connection> connections = new ArrayDeque<>();
  private volatile long dropped;

  ControlServer(Path state, Function<String, Optional<ControlCommand>> commands)
      throws IOException {
    this.commands = commands;
    socket = new ControlSocket(state);
    server = socket.bind();
    thread("lanspan-control", this::accept).start();
  }

  /** How many connections were closed to make room for a newer one. */
  long dropped() {
    return dropped;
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
      connection.channel().shutdownInput();
    } catch (IOException e) {
      LOG.debug("a client had left already: {}", e.toString());
    }
  }

  /** The oldest gives way, so that clients that hang can never lock the operator out. */
  private void admit(SocketChannel channel) throws IOException {
    connections.removeIf(connection -> !connection.thread().isAlive());
    if (connections.size() == MAX_CONNECTIONS) {
      long before = dropped;
      dropped = before + 1;
      connections.removeFirst().channel().close();
    }
    Thread thread = thread("lanspan-command", () -> serve(channel));
    connections.addLast(new Connection(channel, thread));
    thread.start();
  }

  private void serve(SocketChannel channel) {
    try (channel) {
      Reply reply =
          new Reply(
              new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(channel))));
      DataInputStream in =
          new DataInputStream(new BufferedInputStream(Channels.newInputStream(channel)));
      try {
        reply.exit(run(Request.read(in), reply));
      } catch (ProtocolException e) {
        reply.error("lanspan: " + e.getMessage());
        reply.exit(ControlCommand.FAILED);
      }
    } catch (IOException | UncheckedIOException e) {
      LOG.debug("a client hung up: {}", e.getMessage());
    }
  }

  private int run(Request request, Reply reply) {
    Optional<ControlCommand> command = commands.apply(request.command());
    if (command.isEmpty()) {
      reply.error("lanspan: no running bundle offers '" + request.command() + "'");
      return ControlCommand.FAILED;
    }
    try {
      return command.get().run(new Call(request, reply::print, reply::error));
    } catch (InterruptedException | RuntimeException e) {
      // If the cause is that the client left, this throws again and nothing is logged.
      reply.error("lanspan: " + request.command() + " failed: " + e);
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
