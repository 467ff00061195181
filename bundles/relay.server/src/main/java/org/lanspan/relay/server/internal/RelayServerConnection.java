package org.lanspan.relay.server.internal;

import java.net.InetAddress;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import javax.net.ssl.SSLPeerUnverifiedException;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.xbill.DNS.Rcode;

/**
 * One TLS connection to the relay, from its acceptance through client authentication to its end
 * (§4).
 */
final class RelayServerConnection implements Stream.Handler {
  /** How long a client has to establish its session (RFC 8490 §6.2). */
  static final long ESTABLISH_MILLIS = 15_000;

  private static final Logger LOG = LoggerFactory.getLogger(RelayServerConnection.class);

  private final RelayServer relay;
  private final Scheduler clock;
  private final Stream stream;
  private @Nullable RelaySession session;
  private Cancellable timer = Cancellable.DONE;
  private long heardAt;
  private boolean over;

  RelayServerConnection(RelayServer relay, Scheduler clock, Stream stream) {
    this.relay = relay;
    this.clock = clock;
    this.stream = stream;
    heardAt = clock.now();
  }

  InetAddress address() {
    return stream.remote().getAddress();
  }

  /** Null until the client is authenticated. */
  @Nullable RelaySession session() {
    return session;
  }

  boolean isOf(AllowedClient client) {
    return session != null && session.client().name().equals(client.name());
  }

  long heardAt() {
    return heardAt;
  }

  /** Checks the client again after the allow list or the links' identifiers have changed. */
  void reauthorize() {
    if (session == null) {
      return;
    }
    try {
      AllowedClient now = identify();
      if (isOf(now)) {
        session.reauthorize(now);
      } else {
        shutDown(Rcode.NOERROR, 0, "its relay_client was renamed");
      }
    } catch (CertificateException e) {
      shutDown(Rcode.REFUSED, 0, String.valueOf(e.getMessage()));
    }
  }

  /** Closes with a Retry Delay (RFC 8490 §6.6.1). */
  void shutDown(int rcode, long retryDelayMillis, String reason) {
    if (session == null) {
      stream.abort(reason);
    } else {
      session.dso.shutDown(rcode, retryDelayMillis);
    }
    end(reason);
  }

  void refuse(String cause) {
    stream.abort(cause);
    closed(cause);
  }

  @Override
  public void opened() {
    try {
      // Again, since the allow list may have changed during the handshake.
      RelaySession begun = relay.admit(identify(), stream);
      if (begun == null) {
        refuse("the relay has its " + RelayServer.MAX_SESSIONS + " connections");
        return;
      }
      session = begun;
      heardAt = clock.now();
      timer = clock.after(ESTABLISH_MILLIS, () -> requireEstablished(begun));
      LOG.info("{} connected", describe(begun));
    } catch (CertificateException e) {
      refuse(String.valueOf(e.getMessage()));
    }
  }

  @Override
  public void received(byte[] message) {
    heardAt = clock.now();
    if (session != null) {
      session.dso.received(message);
    }
  }

  @Override
  public void inputEnded() {
    stream.close();
    closed("it closed the connection");
  }

  @Override
  public void closed(String reason) {
    if (session != null) {
      session.dso.closed();
    } else if (!over) {
      relay.refusals.connection(address(), reason);
    }
    end(reason);
  }

  private AllowedClient identify() throws CertificateException {
    try {
      Certificate shown = stream.tls().orElseThrow().getPeerCertificates()[0];
      return relay.identify(shown, address());
    } catch (SSLPeerUnverifiedException e) {
      throw new CertificateException("it showed no certificate", e);
    }
  }

  private static void requireEstablished(RelaySession begun) {
    if (!begun.dso.isEstablished()) {
      begun.dso.abort("it established no session");
    }
  }

  private void end(String reason) {
    if (over) {
      return;
    }
    over = true;
    timer.cancel();
    relay.forget(this);
    if (session != null) {
      session.release();
      LOG.info("{} is gone: {}", describe(session), reason);
    }
  }

  private String describe(RelaySession of) {
    return "relay_client '" + of.client().name() + "' at " + Addresses.text(address());
  }
}
