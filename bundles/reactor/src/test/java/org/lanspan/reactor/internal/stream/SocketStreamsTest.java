package org.lanspan.reactor.internal.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.lanspan.reactor.internal.stream.LoopbackFixture.PATIENT;
import static org.lanspan.reactor.internal.stream.LoopbackFixture.read;
import static org.lanspan.reactor.internal.stream.LoopbackFixture.write;

import java.io.IOException;
import java.net.Socket;
import java.net.SocketException;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.lanspan.api.stream.StreamOptions;

class SocketStreamsTest {
  private LoopbackFixture net;

  @BeforeEach
  void start() throws IOException {
    net = new LoopbackFixture(900_000);
  }

  @AfterEach
  void stop() throws IOException {
    net.close();
  }

  @Test
  void messagesAreWholeHoweverTheyAreSplit() throws IOException {
    Socket peer = dial(PATIENT);
    peer.getOutputStream().write(new byte[] {0, 1, 'a', 0, 0, 0});
    assertThat(List.of(read(peer), read(peer))).containsExactly("a", "");
    peer.getOutputStream().write(new byte[] {2, 'b', 'c'});
    write(peer, "x".repeat(65535));
    assertThat(List.of(read(peer), read(peer))).containsExactly("bc", "x".repeat(65535));
  }

  @Test
  void closingSendsWhatIsQueuedAndLeavesNothing() throws IOException {
    Socket peer = dial(PATIENT);
    write(peer, "last");
    peer.shutdownOutput();
    assertThat(read(peer)).isEqualTo("last");
    assertThat(peer.getInputStream().read()).isEqualTo(-1);
    assertThat(net.accepted(0).reason()).isEqualTo("closed");
    assertThat(net.status().gauges()).containsEntry("open", 0L).containsEntry("buffered_bytes", 0L);
  }

  @Test
  void aHandlerThatThrowsHasItsConnectionReset() throws IOException {
    Socket peer = dial(PATIENT);
    write(peer, "throw");
    assertThatThrownBy(() -> read(peer)).isInstanceOf(SocketException.class);
    assertThat(net.accepted(0).reason()).isEqualTo("its handler failed");
  }

  @Test
  void aPeerThatStallsInMidMessageIsCutOff() throws IOException {
    dial(new StreamOptions(1000, 50)).getOutputStream().write(0);
    assertThat(net.accepted(0).reason()).isEqualTo("the peer was too slow");
  }

  @Test
  void aPeerThatDoesNotReadIsCutOff() throws IOException {
    dial(new StreamOptions(1 << 20, 50));
    flood(net.accepted(0), 8);
    assertThat(net.accepted(0).reason()).isEqualTo("the peer does not read");
  }

  @Test
  void aFullQueueAbortsTheStream() throws IOException {
    dial(new StreamOptions(100_000, 60_000));
    flood(net.accepted(0), 8);
    assertThat(net.accepted(0).reason()).isEqualTo("its send queue is full");
  }

  @Test
  void aBurstInOneTurnDoesNotCountAsQueuedWhileTheSocketHasRoom() throws IOException {
    Socket peer = dial(new StreamOptions(20_000, 60_000));
    LoopbackFixture.End end = net.accepted(0);
    net.loop.run(() -> IntStream.range(0, 50).forEach(i -> end.stream.send(new byte[1000])));

    for (int i = 0; i < 50; i++) {
      assertThat(read(peer)).hasSize(1000);
    }
  }

  @Test
  void whatIsWrittenAtOnceIsReportedAsDrainedToo() throws IOException {
    dial(PATIENT);
    LoopbackFixture.End end = net.accepted(0);
    net.loop.run(() -> end.stream.send(new byte[20_000]));

    assertThat(end.queuedWhenDrained).succeedsWithin(Duration.ofSeconds(30)).isEqualTo(0);
  }

  @Test
  void whenTheSharedBudgetRunsOutTheFullestStreamGoes() throws IOException {
    Socket modest = dial(PATIENT);
    net.accepted(0);
    dial(new StreamOptions(2 << 20, 60_000));
    flood(net.accepted(1), 24);
    assertThat(net.accepted(1).reason()).contains("buffers ran out");
    write(modest, "still here");
    assertThat(read(modest)).isEqualTo("still here");
  }

  @Test
  void aPausedStreamDeliversOnlyOnceResumed() throws IOException {
    Socket peer = dial(PATIENT);
    LoopbackFixture.End end = net.accepted(0);
    net.loop.run(() -> end.stream.pause(true));
    write(peer, "held");
    net.loop.run(() -> end.stream.send(new byte[0]));
    assertThat(read(peer)).isEmpty();
    assertThat(end.events).containsExactly("opened");
    net.loop.run(() -> end.stream.pause(false));
    assertThat(read(peer)).isEqualTo("held");
  }

  @Test
  void whatIsSentWhileConnectingArrives() throws IOException {
    LoopbackFixture.End client = net.connect(net.streams, net.echo(net.streams, PATIENT), "early");
    await().until(() -> client.events.equals(List.of("opened", "early")));
  }

  @Test
  void aFailureToConnectIsReportedAsAClose() throws IOException {
    assertThat(net.connect(net.streams, LoopbackFixture.freeEndpoint(), "").reason())
        .contains("refused");
  }

  private Socket dial(StreamOptions options) throws IOException {
    return net.dial(net.echo(net.streams, options));
  }

  private void flood(LoopbackFixture.End end, int messages) {
    net.loop.run(
        () -> IntStream.range(0, messages).forEach(i -> end.stream.send(new byte[60_000])));
  }
}
