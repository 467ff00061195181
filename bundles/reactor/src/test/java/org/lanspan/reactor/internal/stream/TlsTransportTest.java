package org.lanspan.reactor.internal.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.lanspan.api.stream.Tls.Version.TLS_1_3;
import static org.lanspan.reactor.internal.stream.LoopbackFixture.PATIENT;
import static org.lanspan.reactor.internal.stream.LoopbackFixture.read;
import static org.lanspan.reactor.internal.stream.LoopbackFixture.write;
import static org.lanspan.testkit.WireText.bytes;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lanspan.api.stream.StreamOptions;
import org.lanspan.api.stream.Streams;
import org.lanspan.api.stream.Tls;
import org.lanspan.api.stream.Trust;
import org.lanspan.testkit.TestIdentity;

class TlsTransportTest {
  /** Alerts (RFC 8446 §6). */
  private static final int HANDSHAKE_FAILURE = 40;

  private static final int PROTOCOL_VERSION = 70;

  private static TestIdentity gateway;
  private static TestIdentity relay;

  private LoopbackFixture net;
  private SSLContext peers;

  @BeforeAll
  static void makeIdentities(@TempDir Path folder) throws Exception {
    gateway = TestIdentity.make("gw.example", folder);
    relay = TestIdentity.make("relay.example", folder);
  }

  @BeforeEach
  void start() throws Exception {
    net = new LoopbackFixture(4 << 20);
    List<X509Certificate> both = List.of(gateway.certificate(), relay.certificate());
    peers = new TlsEngines(new Tls(relay, new Trust.Pkix("", both), TLS_1_3)).context();
  }

  @AfterEach
  void stop() throws IOException {
    net.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"TLSv1.3", "TLSv1.2"})
  void messagesOfAnySizeCrossAndTheCloseLeavesNothing(String version) throws IOException {
    SSLSocket peer = dial(serve(Tls.server(gateway)), version);
    List<String> messages = List.of("a", "x".repeat(65535), "", "y".repeat(16384));
    for (String message : messages) {
      write(peer, message);
    }
    for (String message : messages) {
      assertThat(read(peer)).isEqualTo(message);
    }
    LoopbackFixture.End end = net.accepted(0);
    assertThat(net.loop.call(end.stream::tls).orElseThrow().getProtocol()).isEqualTo(version);
    assertThat(net.status().gauges()).containsEntry("buffered_bytes", 0L);
    net.loop.run(end.stream::close);
    assertThat(peer.getInputStream().read()).isEqualTo(-1);
    peer.close();
    assertThat(end.reason()).isEqualTo("closed");
  }

  @ParameterizedTest
  @ValueSource(strings = {"TLSv1.3", "TLSv1.2"})
  void aResumedSessionIsCheckedAgain(String version) throws IOException {
    AtomicInteger checks = new AtomicInteger();
    Trust.Check count = (chain, remote) -> checks.incrementAndGet();
    InetSocketAddress server = serve(new Tls(gateway, count, Tls.Version.TLS_1_2));
    echo(dial(server, version));
    assertThat(checks).as("in and after the full handshake").hasValue(2);
    echo(dial(server, version));
    assertThat(checks).as("after the short one").hasValue(3);
  }

  @Test
  void anOlderVersionIsRefusedWithAnAlert() throws IOException {
    assertThat(alertFor(serve(new Tls(gateway, null, TLS_1_3)), "GCM_SHA256"))
        .isEqualTo(PROTOCOL_VERSION);
    assertThat(net.accepted(0).reason())
        .startsWith("TLS handshake failed: it does not speak TLSv1.3");
  }

  @Test
  void aCbcSuiteIsRefused() throws IOException {
    assertThat(alertFor(serve(Tls.server(gateway)), "CBC_SHA256")).isEqualTo(HANDSHAKE_FAILURE);
  }

  @Test
  void renegotiationEndsTheConnection() throws IOException {
    SSLSocket peer = echo(dial(serve(Tls.server(gateway)), "TLSv1.2"));
    peer.startHandshake();
    assertThat(net.accepted(0).reason()).contains("renegotiate");
  }

  @Test
  void aKeyUpdateIsFollowed() throws IOException {
    SSLSocket peer = echo(dial(serve(Tls.server(gateway)), "TLSv1.3"));
    peer.startHandshake();
    echo(peer);
  }

  @Test
  void cleartextIsNamedAsSuch() throws IOException {
    write(net.dial(serve(Tls.server(gateway))), "a query");
    assertThat(net.accepted(0).reason()).endsWith("the peer does not speak TLS");
  }

  @Test
  void aMessageThatTheRuntimeTripsOverIsThePeersFault() throws IOException {
    String clientHello =
        "16 0301 003f 01 00003b 0303"
            + "5a".repeat(32)
            + "00 0002 c02b 01 00 0010 000a 0004 0002 0017 000d 0004 0002 0403";
    String helloRequest = "16 0303 0004 00 000000";
    net.dial(serve(Tls.server(gateway)))
        .getOutputStream()
        .write(bytes(clientHello + helloRequest.repeat(2)));
    // Newer runtimes refuse it themselves, in their own words.
    assertThat(net.accepted(0).reason())
        .matches(
            "TLS handshake failed: (the peer sent an unexpected message.*"
                + "|.*Unexpected handshake message: hello_request)");
  }

  @Test
  void anEnginesUncheckedExceptionIsATlsFailure() throws Exception {
    // An engine that is neither client nor server throws one on every runtime.
    SSLEngine engine = SSLContext.getDefault().createSSLEngine();
    try (SocketChannel unconnected = SocketChannel.open()) {
      TlsRecords records = new TlsRecords(unconnected, new StreamBuffers(() -> false, 0));

      assertThatThrownBy(() -> records.unwrap(engine, ByteBuffer.allocate(0)))
          .isInstanceOf(SSLException.class)
          .hasMessage("the peer sent an unexpected message (IllegalStateException)");
    }
  }

  @Test
  void anUnfinishedHandshakeRunsOutOfTime() throws IOException {
    Streams secured = net.streams.with(Tls.server(gateway));
    net.dial(net.echo(secured, new StreamOptions(1000, 50))).getOutputStream().write(22);
    assertThat(net.accepted(0).reason()).isEqualTo("TLS handshake failed: it took too long");
    assertThat(net.status().counters()).containsEntry("handshakes_failed", 1L);
  }

  @Test
  void newCredentialsServeTheNextConnectionAndLeaveOpenOnes() throws IOException {
    AtomicReference<TestIdentity> current = new AtomicReference<>(gateway);
    InetSocketAddress server = serve(Tls.server(() -> current.get().credentials()));
    SSLSocket before = echo(dial(server, "TLSv1.3"));
    current.set(relay);
    connect(Tls.client(Trust.pinned(relay.certificate())), server).awaitEvent("hello");
    echo(before);
  }

  @Test
  void bothEndsProveThemselvesOffTheLoop() throws IOException {
    Set<String> threads = new CopyOnWriteArraySet<>();
    Trust.Check check =
        (chain, remote) -> {
          threads.add(Thread.currentThread().getName());
          Trust.pinned(relay.certificate()).verify(chain, remote);
        };
    InetSocketAddress server = serve(new Tls(gateway, check, TLS_1_3));
    connect(new Tls(relay, Trust.pinned(gateway.certificate()), TLS_1_3), server)
        .awaitEvent("hello");
    assertThat(threads).containsExactly("lanspan-worker");
  }

  @Test
  void aClientWithAWrongCertificateOrNoneIsNeverHeard() throws IOException {
    InetSocketAddress server = serve(new Tls(gateway, Trust.pinned(relay.certificate()), TLS_1_3));
    Trust trust = Trust.pinned(gateway.certificate());
    connect(new Tls(gateway, trust, TLS_1_3), server);
    assertThat(net.accepted(0).reason())
        .isEqualTo("TLS handshake failed: its certificate is not the pinned one");
    connect(Tls.client(trust), server);
    assertThat(net.accepted(1).reason())
        .startsWith("TLS handshake failed: it did not prove itself with a certificate");
    assertThat(net.accepted).allSatisfy(end -> assertThat(end.events).isEmpty());
  }

  @Test
  void pkixNeedsTheRightRootAndTheRightName() throws IOException {
    InetSocketAddress server = serve(Tls.server(gateway));
    connect(pkix("gw.example", gateway), server).awaitEvent("hello");
    assertThat(connect(pkix("other.example", gateway), server).reason())
        .startsWith("TLS handshake failed: its certificate is not valid for other.example");
    assertThat(connect(pkix("gw.example", relay), server).reason())
        .startsWith("TLS handshake failed: no trusted authority vouches for its certificate");
  }

  @Test
  void moreClientsThanPlacesAllGetThrough() throws IOException {
    InetSocketAddress server = serve(Tls.server(gateway));
    try (LoopbackFixture clients = new LoopbackFixture(4 << 20)) {
      Streams secured = clients.streams.with(Tls.client(Trust.pinned(gateway.certificate())));
      IntStream.range(0, TlsHandshakeQueue.PLACES + 16)
          .mapToObj(i -> clients.connect(secured, server, "hello"))
          .toList()
          .forEach(end -> end.awaitEvent("hello"));
    }
    assertThat(net.status().gauges()).containsEntry("handshakes", 0L);
  }

  private static Tls pkix(String name, TestIdentity root) {
    return Tls.client(new Trust.Pkix(name, List.of(root.certificate())));
  }

  private InetSocketAddress serve(Tls tls) throws IOException {
    return net.echo(net.streams.with(tls), PATIENT);
  }

  private LoopbackFixture.End connect(Tls tls, InetSocketAddress server) {
    return net.connect(net.streams.with(tls), server, "hello");
  }

  private SSLSocket dial(InetSocketAddress server, String version) throws IOException {
    SSLSocket socket =
        (SSLSocket)
            peers.getSocketFactory().createSocket(net.dial(server), "gw", server.getPort(), true);
    socket.setEnabledProtocols(new String[] {version});
    return socket;
  }

  /** The number of the fatal alert that answers a TLS 1.2 hello with one AES-128 suite. */
  private int alertFor(InetSocketAddress server, String mode) throws IOException {
    SSLEngine client = peers.createSSLEngine();
    client.setUseClientMode(true);
    client.setEnabledProtocols(new String[] {"TLSv1.2"});
    client.setEnabledCipherSuites(new String[] {"TLS_ECDHE_ECDSA_WITH_AES_128_" + mode});
    ByteBuffer hello = ByteBuffer.allocate(client.getSession().getPacketBufferSize());
    client.wrap(ByteBuffer.allocate(0), hello);
    Socket socket = net.dial(server);
    socket.getOutputStream().write(hello.array(), 0, hello.position());
    byte[] record = socket.getInputStream().readNBytes(7);
    assertThat(record).startsWith(bytes("15 0303 0002 02"));
    return record[6];
  }

  private static SSLSocket echo(SSLSocket peer) throws IOException {
    write(peer, "echo");
    assertThat(read(peer)).isEqualTo("echo");
    return peer;
  }
}
