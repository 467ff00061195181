package org.lanspan.reactor.internal.stream;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.cert.X509Certificate;
import java.util.List;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLEngineResult.HandshakeStatus;
import javax.net.ssl.SSLException;
import org.lanspan.api.stream.Identity;
import org.lanspan.api.stream.Tls;
import org.lanspan.api.stream.Trust;
import org.lanspan.crypto.Pem;
import org.lanspan.fuzz.SeedSamples;

/** A TLS client in memory. */
final class TlsPeer {
  private final SSLEngine engine;
  private final ByteBuffer scratch = ByteBuffer.allocate(StreamBuffers.SCRATCH_BYTES);

  TlsPeer(String protocol) throws IOException, GeneralSecurityException {
    Trust.Check anyone = (chain, remote) -> {};
    engine = new TlsEngines(Tls.client(anyone)).context().createSSLEngine("192.0.2.1", 853);
    engine.setUseClientMode(true);
    engine.setEnabledProtocols(new String[] {protocol});
  }

  /** Those of a server with the sample identity. */
  static TlsEngines serverEngines() {
    byte[] sample = SeedSamples.stored("identity", "org/lanspan/identity/keys/tls-v1.pem");
    try {
      Pem pem = Pem.of(new String(sample, ISO_8859_1));
      List<X509Certificate> chain = pem.certificates();
      var credentials = new Identity.Credentials(pem.privateKey(chain.get(0)), chain);
      return new TlsEngines(Tls.server(() -> credentials));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  void shakeHands(Echo server) throws SSLException {
    engine.beginHandshake();
    ByteBuffer heard = ByteBuffer.allocate(0);
    while (engine.getHandshakeStatus() != HandshakeStatus.NOT_HANDSHAKING || heard.hasRemaining()) {
      if (engine.getHandshakeStatus() == HandshakeStatus.NEED_TASK) {
        engine.getDelegatedTask().run();
      } else if (engine.getHandshakeStatus() == HandshakeStatus.NEED_WRAP) {
        byte[] more = server.hear(wrap(ByteBuffer.allocate(0)), Pieces.whole());
        heard = ByteBuffer.allocate(heard.remaining() + more.length).put(heard).put(more).flip();
      } else {
        unwrap(heard);
      }
    }
  }

  /** A record for each piece. */
  byte[] seal(byte[] plain, Pieces pieces) throws SSLException {
    ByteArrayOutputStream records = new ByteArrayOutputStream();
    ByteBuffer from = ByteBuffer.wrap(plain);
    while (from.position() < plain.length) {
      from.limit(from.position() + pieces.next(plain.length - from.position()));
      records.writeBytes(wrap(from));
    }
    return records.toByteArray();
  }

  byte[] open(byte[] records) throws SSLException {
    ByteArrayOutputStream plain = new ByteArrayOutputStream();
    ByteBuffer from = ByteBuffer.wrap(records);
    while (from.hasRemaining()) {
      unwrap(from);
      plain.write(scratch.array(), 0, scratch.position());
    }
    return plain.toByteArray();
  }

  private void unwrap(ByteBuffer from) throws SSLException {
    if (engine.unwrap(from, scratch.clear()).bytesConsumed() == 0) {
      throw new AssertionError("the server has not sent a whole record");
    }
  }

  private byte[] wrap(ByteBuffer from) throws SSLException {
    byte[] record = new byte[engine.wrap(from, scratch.clear()).bytesProduced()];
    scratch.flip().get(record);
    return record;
  }
}
