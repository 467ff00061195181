package org.lanspan.status.internal.http;

import java.net.InetAddress;
import java.util.function.Consumer;

/** Answers requests, on the loop. */
public interface Handler {
  /** Replies once, now or later. A reply to a client that has gone is dropped. */
  void answer(Request request, InetAddress client, Consumer<Response> reply);
}
