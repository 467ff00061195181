package org.lanspan.control.socket;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.BindException;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.lanspan.api.control.ControlCommand;

/** Has the running instance carry out a command, by way of the control socket. */
public record ControlClient(Path state) {

  /** Whether an instance listens, even if this user may not talk to it. */
  public boolean isRunning() {
    try (SocketChannel channel = new ControlSocket(state).connect()) {
      return true;
    } catch (IOException e) {
      return isDenied(e);
    }
  }

  /** Runs a command in the instance and returns its exit status. Not reaching it is a failure. */
  public int send(ControlRequest request, Consumer<String> output, Consumer<String> error) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      request.write(new DataOutputStream(bytes));
    } catch (IOException e) {
      error.accept("lanspan: " + e.getMessage());
      return ControlCommand.WRONG_USAGE;
    }
    SocketChannel channel;
    try {
      channel = new ControlSocket(state).connect();
    } catch (IOException e) {
      error.accept(unreachable(e));
      return ControlCommand.FAILED;
    }
    try (channel) {
      try {
        bytes.writeTo(Channels.newOutputStream(channel));
      } catch (IOException closedUnread) {
        // An instance that is busy says so and hangs up, so there may be a reply all the same.
      }
      return ControlReply.read(
          new DataInputStream(new BufferedInputStream(Channels.newInputStream(channel))),
          output,
          error);
    } catch (IOException e) {
      error.accept("lanspan: the instance hung up before '" + request.command() + "' was done");
      return ControlCommand.FAILED;
    }
  }

  /** Java reports EACCES as a BindException, also when connecting. */
  private static boolean isDenied(IOException cause) {
    return cause instanceof BindException;
  }

  private String unreachable(IOException cause) {
    return isDenied(cause)
        ? "lanspan: " + state + " belongs to another user; run this as that user"
        : "lanspan: not running with the state folder " + state + "; start it, or give --state DIR";
  }
}
