package org.lanspan.status.internal.http;

import java.net.InetAddress;
import java.util.function.Consumer;

/** Answers HTTP requests, on the event loop. */
public interface HttpHandler {
  /** Replies once, now or later. A reply to a client that has gone is dropped. */
  void answer(HttpRequest request, InetAddress client, Consumer<HttpResponse> reply);
}
