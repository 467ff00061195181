package org.lanspan.testkit;

import org.lanspan.api.server.Session;
import org.lanspan.api.server.Transport;
import org.lanspan.api.zone.Client;

/**
 * A fake {@link Session} of the DNS server, on any transport, which records what a handler sends.
 */
public final class RecordingSession extends RecordingStream implements Session {
  private final Transport transport;
  private boolean timersTaken;
  private int outstanding;

  public RecordingSession(String remote, Transport transport) {
    super(remote);
    this.transport = transport;
  }

  public boolean timersTaken() {
    return timersTaken;
  }

  public void setOutstanding(int requests) {
    outstanding = requests;
  }

  @Override
  public Client client() {
    return new Client(remote().getAddress(), true);
  }

  @Override
  public Transport transport() {
    return transport;
  }

  @Override
  public boolean isOpen() {
    return state() == State.OPEN;
  }

  @Override
  public void takeOverTimers() {
    timersTaken = true;
  }

  @Override
  public int outstanding() {
    return outstanding;
  }
}
