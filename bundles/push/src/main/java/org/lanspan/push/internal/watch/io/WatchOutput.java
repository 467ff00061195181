package org.lanspan.push.internal.watch.io;

import static org.lanspan.api.control.ControlCommand.DONE;
import static org.lanspan.api.control.ControlCommand.FAILED;

import java.net.InetSocketAddress;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import org.lanspan.api.control.Invocation;
import org.lanspan.api.net.Addresses;
import org.lanspan.push.internal.watch.PushSubscriber;
import org.lanspan.push.internal.watch.RecordText;
import org.lanspan.push.internal.watch.SubscribedRecords;
import org.lanspan.push.internal.watch.WatchOptions;
import org.lanspan.wire.Names;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/**
 * Prints for {@code lanspan watch} on the command's own thread, which also does whatever else would
 * block the event loop.
 */
final class WatchOutput implements PushSubscriber.Listener, Executor {
  private static final int RUNNING = -1;

  private final BlockingQueue<Runnable> tasks =
      new LinkedBlockingQueue<>(2 * SubscribedRecords.MAX_RECORDS);
  private final Invocation out;
  private final WatchOptions options;
  private volatile boolean overflowed;
  private long printed;
  private int status = RUNNING;

  WatchOutput(Invocation out, WatchOptions options) {
    this.out = out;
    this.options = options;
  }

  /** Works until the watch is over, and gives the exit status. */
  int run() throws InterruptedException {
    while (status == RUNNING) {
      tasks.take().run();
      if (overflowed) {
        end("changes come faster than the output takes them");
      }
    }
    return status;
  }

  @Override
  public void execute(Runnable task) {
    if (!tasks.offer(task)) {
      overflowed = true;
    }
  }

  @Override
  public void subscribed(InetSocketAddress server) {
    String question = Names.text(options.name()) + " " + Type.string(options.type());
    execute(() -> out.error("lanspan: watching " + question + " at " + Addresses.text(server)));
  }

  @Override
  public void added(Record record) {
    execute(() -> print(true, record));
  }

  @Override
  public void removed(Record record) {
    execute(() -> print(false, record));
  }

  @Override
  public void interrupted(String reason) {
    execute(() -> out.error("lanspan: " + reason + "; trying again"));
  }

  @Override
  public void failed(String reason) {
    boolean untrusted = reason.contains("TLS handshake failed") && options.certificate().isEmpty();
    String hint =
        "; to pin it, give --certificate the output of its 'lanspan identity --certificate'";
    execute(() -> end(untrusted ? reason + hint : reason));
  }

  private void print(boolean added, Record record) {
    out.print(RecordText.line(added, record, out.json()));
    if (++printed == options.count()) {
      status = DONE;
    }
  }

  private void end(String reason) {
    out.error("lanspan: " + reason);
    status = FAILED;
  }
}
