package org.lanspan.wire.dso;

import java.util.function.Consumer;
import org.lanspan.api.server.Session;
import org.lanspan.api.stream.Stream;

/** The TCP or TLS connection on which a DSO session sends its messages. */
public record DsoChannel(Consumer<byte[]> send, Runnable close, Consumer<String> abort) {
  /** A stream that carries nothing else. */
  public static DsoChannel of(Stream stream) {
    return new DsoChannel(stream::send, stream::close, stream::abort);
  }

  /** A stream that is shared with the DNS server. */
  public static DsoChannel of(Session session) {
    return new DsoChannel(session::send, session::close, session::abort);
  }
}
