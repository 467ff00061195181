package org.lanspan.fuzz;

import org.lanspan.api.stream.Stream;
import org.lanspan.testkit.RecordingStream;

/** The server's end of a DSO client's latest connection. */
public final class FakeDsoServer {
  private RecordingStream stream;
  private Stream.Handler handler;
  private boolean opened;

  public Stream answer(Stream.Handler client) {
    stream = new RecordingStream("192.0.2.1:853");
    handler = client;
    opened = false;
    return stream;
  }

  /** Delivers the message if the client still listens. What it sent must be well-formed. */
  public void say(byte[] message) {
    if (stream != null && stream.state() == RecordingStream.State.OPEN) {
      RecordingStream current = stream;
      if (!opened) {
        opened = true;
        handler.opened();
      }
      handler.received(message);
      current.take().forEach(SharedInvariants::wellFormedDso);
    }
  }
}
