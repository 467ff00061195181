package org.lanspan.proxy.internal.querying;

import java.net.InetAddress;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Querier;
import org.lanspan.api.mdns.Querier.Inquiry;
import org.lanspan.api.mdns.Question;

/** Sends an mDNS question once, with no repeats, for a caller that has its own schedule. */
public final class SingleQuery implements Cancellable {
  private final Scheduler clock;
  private @Nullable Inquiry inquiry;
  private Cancellable timer = Cancellable.DONE;

  public SingleQuery(Scheduler clock) {
    this.clock = clock;
  }

  /** Does nothing while the last one waits for the link's budget. */
  public void send(Querier querier, Question question, InetAddress client) {
    if (inquiry == null) {
      querier.ask(question, client, this::cancel).ifPresent(this::await);
    }
  }

  void sendPlainly(Querier querier, Question question, InetAddress client) {
    if (inquiry == null) {
      querier.askPlainly(question, client, this::cancel).ifPresent(this::await);
    }
  }

  @Override
  public void cancel() {
    timer.cancel();
    if (inquiry != null) {
      inquiry.cancel();
      inquiry = null;
    }
  }

  /** The querier never sends a question whose answer has come meanwhile. */
  private void await(Inquiry opened) {
    inquiry = opened;
    timer = clock.after(LinkQuestion.LIMIT_MILLIS, this::cancel);
  }
}
