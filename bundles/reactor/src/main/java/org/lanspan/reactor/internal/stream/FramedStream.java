package org.lanspan.reactor.internal.stream;

import static java.nio.channels.SelectionKey.OP_CONNECT;
import static java.nio.channels.SelectionKey.OP_READ;
import static java.nio.channels.SelectionKey.OP_WRITE;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.EventLoop;
import org.lanspan.api.stream.Stream;
import org.lanspan.api.stream.StreamOptions;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends and receives length-prefixed messages (RFC 1035 §4.2.2) over a TCP or TLS {@link
 * ByteTransport}. Every call to the handler happens in {@link #step}.
 */
final class FramedStream implements Stream {
  private static final Logger LOG = LoggerFactory.getLogger(FramedStream.class);

  /** Keeps a stalled peer from hiding megabytes in the kernel. */
  private static final int SOCKET_SEND_BYTES = 64 * 1024;

  /** A whole TLS record, so nothing is gained by waiting for more. */
  private static final int WRITE_AT_BYTES = 16 * 1024;

  private final EventLoop loop;
  private final StreamBuffers buffers;
  private final StreamOptions options;
  private final ByteTransport.Factory transports;
  private final InetSocketAddress remote;
  private final ByteQueue input = new ByteQueue();
  private final ByteQueue output = new ByteQueue();
  private final WaitTimeout reading;
  private final WaitTimeout writing;
  private InetSocketAddress local = new InetSocketAddress(0);
  private @Nullable SocketChannel channel;
  private EventLoop.@Nullable Registration registration;
  private @Nullable ByteTransport transport;
  private @Nullable Handler handler;
  private boolean open;
  private boolean paused;
  private boolean stepDue;
  private boolean socketFull;
  private boolean drainUnreported;
  private boolean inputEnded;
  private boolean endReported;
  private boolean closing;
  private boolean outputEnded;
  private boolean closed;

  FramedStream(
      EventLoop loop,
      StreamBuffers buffers,
      StreamOptions options,
      ByteTransport.Factory transports,
      InetSocketAddress remote) {
    this.loop = loop;
    this.buffers = buffers;
    this.options = options;
    this.transports = transports;
    this.remote = remote;
    reading = new WaitTimeout(loop, options.patienceMillis(), this::tooSlow);
    writing =
        new WaitTimeout(loop, options.patienceMillis(), () -> abort("the peer does not read"));
  }

  void accept(SocketChannel accepted, Function<Stream, Handler> acceptor) {
    endOnFailure(
        () -> {
          adopt(accepted, 0);
          local = (InetSocketAddress) accepted.getLocalAddress();
          handler = acceptor.apply(this);
          step();
        });
  }

  Stream connect(Handler user) {
    handler = user;
    endOnFailure(
        () -> {
          SocketChannel opened = SocketChannel.open();
          adopt(opened, OP_CONNECT);
          if (opened.connect(remote)) {
            wake();
          }
        });
    return this;
  }

  private void adopt(SocketChannel socket, int operations) throws IOException {
    channel = socket;
    registration = loop.register(socket, operations, ready -> step());
    socket.setOption(StandardSocketOptions.TCP_NODELAY, true);
    socket.setOption(StandardSocketOptions.SO_SNDBUF, SOCKET_SEND_BYTES);
    buffers.hold(this, 0);
    reading.waiting(true);
  }

  @Override
  public InetSocketAddress remote() {
    return remote;
  }

  @Override
  public InetSocketAddress local() {
    return local;
  }

  @Override
  public Optional<SSLSession> tls() {
    return open && transport != null ? transport.tls() : Optional.empty();
  }

  @Override
  public void send(byte[] message) {
    if (message.length > MAX_MESSAGE_BYTES) {
      throw new IllegalArgumentException(message.length + " bytes do not fit in one message");
    }
    if (closing || closed) {
      return;
    }
    if (output.size() + 2 + message.length > options.maxQueuedBytes()) {
      abort("its send queue is full");
      return;
    }
    output.addMessage(message);
    drainUnreported = true;
    if (open && !socketFull && output.size() >= WRITE_AT_BYTES) {
      // Or a burst within one turn of the loop would look like a peer that does not read.
      endOnFailure(() -> write(Objects.requireNonNull(transport)));
    }
    if (!closed) {
      reportHeldBytes();
      wake();
    }
  }

  @Override
  public int queuedBytes() {
    return output.size();
  }

  @Override
  public void pause(boolean pause) {
    if (paused != pause) {
      paused = pause;
      wake();
    }
  }

  @Override
  public void close() {
    if (!open && output.size() == 0) {
      end("closed");
    } else if (!closing) {
      closing = true;
      wake();
    }
  }

  @Override
  public void abort(String reason) {
    if (!closed && channel != null) {
      try {
        channel.setOption(StandardSocketOptions.SO_LINGER, 0);
      } catch (IOException e) {
        LOG.debug("closing without a reset", e);
      }
    }
    end(reason);
  }

  private void tooSlow() {
    boolean handshaking = !open && transport != null;
    abort(handshaking ? "TLS handshake failed: it took too long" : "the peer was too slow");
  }

  /** Deferring the step lets the messages of one turn of the loop share a packet. */
  private void wake() {
    if (!stepDue && !closed) {
      stepDue = true;
      loop.execute(this::step);
    }
  }

  private void step() {
    stepDue = true;
    endOnFailure(
        () -> {
          if (!closed && handler != null && channel != null && channel.finishConnect()) {
            if (transport == null) {
              local = (InetSocketAddress) channel.getLocalAddress();
              transport = transports.open(channel, () -> loop.execute(this::step));
            }
            transfer(transport, handler);
          }
        });
    stepDue = false;
  }

  private void transfer(ByteTransport bytes, Handler user) throws IOException {
    if (!open) {
      if (!bytes.establish()) {
        Objects.requireNonNull(registration).interest(bytes.handshakeInterest());
        reportHeldBytes();
        return;
      }
      open = true;
      reading.waiting(false);
      user.opened();
    }
    if (!closed && wantsInput()) {
      read(bytes);
    }
    deliver(user);
    if (!closed && drainUnreported && write(bytes) && !closing) {
      drainUnreported = false;
      user.drained();
    }
    if (!closed) {
      updateInterestAndTimeouts(bytes);
    }
  }

  private boolean wantsInput() {
    return !inputEnded && (closing || (!paused && !input.hasMessage()));
  }

  /** Reads once, so that a busy peer takes its turn with the others. */
  private void read(ByteTransport bytes) throws IOException {
    ByteBuffer scratch = buffers.scratch();
    inputEnded = bytes.read(scratch) < 0;
    if (!closing) {
      input.add(scratch.flip());
    }
  }

  private void deliver(Handler user) {
    while (deliverable()) {
      if (input.hasMessage()) {
        reading.waiting(false);
        user.received(input.takeMessage());
      } else {
        endReported = true;
        user.inputEnded();
      }
    }
  }

  private boolean deliverable() {
    return !closed && !closing && !paused && (input.hasMessage() || (inputEnded && !endReported));
  }

  private boolean write(ByteTransport bytes) throws IOException {
    while (output.size() > 0) {
      int written = bytes.write(output.peek(buffers.scratch()).flip());
      socketFull = written == 0;
      if (socketFull) {
        return false;
      }
      output.drop(written);
      writing.waiting(false);
    }
    return true;
  }

  private void updateInterestAndTimeouts(ByteTransport bytes) throws IOException {
    boolean unsent = !bytes.flush() || output.size() > 0;
    if (closing && !unsent && !outputEnded) {
      outputEnded = bytes.finish();
      unsent = !outputEnded;
    }
    // Closing with unread input would reset the connection and lose what we have just sent.
    if (outputEnded && inputEnded) {
      end("closed");
      return;
    }
    boolean midMessage = input.size() > 0 || bytes.holdsInput();
    reading.waiting(outputEnded || (!closing && wantsInput() && midMessage));
    writing.waiting(unsent);
    int wanted = (wantsInput() ? OP_READ : 0) | (unsent ? OP_WRITE : 0);
    Objects.requireNonNull(registration).interest(wanted);
    reportHeldBytes();
    if (deliverable() || (!closed && wantsInput() && bytes.readable())) {
      loop.execute(this::step);
    }
  }

  private void reportHeldBytes() {
    buffers.hold(
        this,
        input.capacity() + output.capacity() + (transport == null ? 0 : transport.heldBytes()));
  }

  private void end(String reason) {
    if (closed) {
      return;
    }
    closed = true;
    reading.waiting(false);
    writing.waiting(false);
    input.drop(input.size());
    output.drop(output.size());
    buffers.release(this);
    if (transport != null) {
      transport.release();
    }
    if (registration != null) {
      registration.close();
    } else if (channel != null) {
      endOnFailure(channel::close);
    }
    loop.execute(
        () -> {
          if (handler != null) {
            handler.closed(reason);
          }
        });
  }

  private interface IoAction {
    void run() throws IOException;
  }

  private void endOnFailure(IoAction action) {
    try {
      action.run();
    } catch (IOException e) {
      end(Objects.requireNonNullElse(e.getMessage(), e.toString()));
    } catch (RuntimeException | LinkageError e) {
      LOG.error("a stream's handler failed", e);
      abort("its handler failed");
    }
  }
}
