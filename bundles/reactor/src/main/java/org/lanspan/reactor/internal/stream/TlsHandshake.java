package org.lanspan.reactor.internal.stream;

import java.io.EOFException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.Callable;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLEngineResult.HandshakeStatus;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.loop.Worker;

/**
 * Carries out one TLS handshake. The loop moves its records and the worker does its arithmetic,
 * never both.
 */
final class TlsHandshake implements TlsHandshakeQueue.Participant {
  /** What the handshakes with one TLS configuration share. */
  record Resources(
      Scheduler clock, TlsHandshakeQueue queue, Worker.Lane lane, TlsEngines engines) {}

  private enum Phase {
    NEW,
    WAITING,
    EXCHANGING,
    CHECKING,
    OVER
  }

  private static final long OUR_TURN = Long.MAX_VALUE;

  private final Resources resources;
  private final InetSocketAddress remote;
  private final boolean client;
  private final TlsRecords records;
  private final Runnable wake;
  private Phase phase = Phase.NEW;
  private @Nullable SSLEngine engine;
  private @Nullable Exception failure;
  private Cancellable work = Cancellable.DONE;
  private boolean working;
  private long awaitsPeerSince = OUR_TURN;

  TlsHandshake(
      Resources resources,
      InetSocketAddress remote,
      boolean client,
      TlsRecords records,
      Runnable wake) {
    this.resources = resources;
    this.remote = remote;
    this.client = client;
    this.records = records;
    this.wake = wake;
  }

  /** Goes as far as it can, and gives the engine once the handshake is complete. */
  @Nullable SSLEngine advance(StreamBuffers buffers) throws IOException {
    if (failure != null) {
      throw new IOException(failure.getMessage(), failure);
    }
    // A client takes no place, and has no engine, until it has sent a whole record.
    if (phase == Phase.NEW && (client || awaitRecord())) {
      phase = Phase.WAITING;
      resources.queue().enter(this);
    }
    if (phase == Phase.EXCHANGING && engine != null && !working) {
      exchange(engine, buffers);
    }
    records.flush();
    if (phase != Phase.CHECKING || working || failure != null) {
      return null;
    }
    end(true);
    return engine;
  }

  boolean wantsInput() {
    return phase == Phase.NEW || (phase == Phase.EXCHANGING && !working);
  }

  void end(boolean success) {
    if (phase != Phase.OVER) {
      phase = Phase.OVER;
      work.cancel();
      resources.queue().leave(this, success);
    }
  }

  @Override
  public InetAddress address() {
    return remote.getAddress();
  }

  @Override
  public void admitted() {
    phase = Phase.EXCHANGING;
    offLoop(() -> resources.engines().begin(remote, client));
  }

  @Override
  public long awaitsPeerSince() {
    return awaitsPeerSince;
  }

  @Override
  public void displaced() {
    fail(new SSLException("the peer stalled while others were waiting"));
  }

  private void exchange(SSLEngine tls, StreamBuffers buffers) throws IOException {
    try {
      records.wrapOwn(tls);
      while (tls.getHandshakeStatus() == HandshakeStatus.NEED_UNWRAP && awaitRecord()) {
        records.unwrap(tls, buffers.scratch());
        records.wrapOwn(tls);
      }
    } catch (SSLException e) {
      throw TlsFailureText.explain(e, tls, sendAlert(tls, e));
    }
    if (tls.getHandshakeStatus() == HandshakeStatus.NEED_TASK) {
      offLoop(() -> runTasks(tls));
    } else if (tls.isInboundDone() || tls.isOutboundDone()) {
      throw new EOFException("the peer closed the session");
    } else if (tls.getHandshakeStatus() == HandshakeStatus.NOT_HANDSHAKING) {
      phase = Phase.CHECKING;
      if (resources.engines().checksPeer()) {
        offLoop(
            () -> {
              resources.engines().checkPeer(tls, remote);
              return tls;
            });
      }
    } else if (awaitsPeerSince == OUR_TURN) {
      awaitsPeerSince = resources.clock().now();
    }
  }

  private boolean awaitRecord() throws IOException {
    boolean whole = records.fill();
    if (!whole && records.ended()) {
      throw new EOFException("the peer closed the connection");
    }
    return whole;
  }

  private int sendAlert(SSLEngine tls, SSLException cause) {
    int alert = TlsRecords.NO_ALERT;
    try {
      alert = records.wrapAlert(tls);
      records.flush();
    } catch (IOException e) {
      cause.addSuppressed(e);
    }
    return alert;
  }

  /** A task that fails leaves its exception for the next wrap. */
  private static SSLEngine runTasks(SSLEngine tls) {
    for (Runnable task = tls.getDelegatedTask(); task != null; task = tls.getDelegatedTask()) {
      task.run();
    }
    return tls;
  }

  private void offLoop(Callable<SSLEngine> job) {
    working = true;
    awaitsPeerSince = OUR_TURN;
    work = resources.lane().submit(job, this::workDone, this::fail);
  }

  private void workDone(SSLEngine result) {
    engine = result;
    working = false;
    wake.run();
  }

  private void fail(Exception cause) {
    failure = cause;
    wake.run();
  }
}
