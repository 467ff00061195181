package org.lanspan.api.stream;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.function.Function;
import org.lanspan.api.loop.Cancellable;
import org.osgi.annotation.versioning.ProviderType;

/**
 * Opens and accepts {@link Stream} connections. Their buffers share one budget, and past it the
 * fullest stream is aborted.
 */
@ProviderType
public interface Streams {
  /**
   * Accepts connections until cancelled, which leaves the accepted ones open. The acceptor hears of
   * each before anything is read from it, and may abort it there and then.
   */
  Cancellable listen(
      InetSocketAddress local, StreamOptions options, Function<Stream, Stream.Handler> acceptor)
      throws IOException;

  /** Starts to connect. What is sent meanwhile is queued, and a failure is reported as a close. */
  Stream connect(InetSocketAddress remote, StreamOptions options, Stream.Handler handler);
}
