package org.lanspan.container;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.xbill.DNS.Message;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

/** Clients that keep asking: one for a cached name, the others for names that are new each time. */
final class ContinuousQueries implements AutoCloseable {
  private static final int CLIENTS = 6;
  private static final Duration PACE = Duration.ofMillis(2);

  private final LoopbackDnsClient client;
  private final AnsweringLink link;
  private final List<Thread> threads;
  private final AtomicInteger names = new AtomicInteger();
  private final Queue<String> lost = new ConcurrentLinkedQueue<>();
  private volatile boolean running = true;

  ContinuousQueries(LoopbackDnsClient client, AnsweringLink link) {
    this.client = client;
    this.link = link;
    threads = IntStream.range(0, CLIENTS).mapToObj(n -> new Thread(() -> run(n == 0))).toList();
    threads.forEach(Thread::start);
  }

  /** Waits until that many more names have been asked for. */
  void awaitNewNames(int count) {
    int goal = names.get() + count;
    FelixTestBase.eventually(() -> assertThat(names.get() >= goal || !lost.isEmpty()).isTrue());
  }

  /** Waits for the open queries, and fails if any query got no answer or a wrong one. */
  @Override
  public void close() throws InterruptedException {
    running = false;
    for (Thread thread : threads) {
      thread.join();
    }
    assertThat(List.copyOf(lost)).as("lost queries").isEmpty();
  }

  private void run(boolean cached) {
    while (running && lost.isEmpty()) {
      String host = cached ? "first" : "host-" + names.incrementAndGet();
      ask(host + "." + link.linkName() + ".home.arpa.");
      LockSupport.parkNanos(PACE.toNanos());
    }
  }

  private void ask(String name) {
    try {
      Message reply = client.ask(name, Type.A);
      List<String> data =
          reply.getSection(Section.ANSWER).stream().map(Record::rdataToString).toList();
      if (!data.equals(List.of(link.deviceAddress()))) {
        lost.add(reply.toString());
      }
    } catch (IOException | RuntimeException e) {
      lost.add(name + ": " + e);
    }
  }
}
