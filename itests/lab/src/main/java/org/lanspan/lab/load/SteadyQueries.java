package org.lanspan.lab.load;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import org.lanspan.api.net.Family;
import org.lanspan.lab.HomeNetwork;
import org.lanspan.lab.Lanspan;
import org.lanspan.lab.UdpSocket;
import org.lanspan.lab.Unchecked;
import org.lanspan.lab.Wait;
import org.lanspan.lab.scripted.RawClient;
import org.xbill.DNS.Message;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;

/** A client that sends a hundred DNS queries a second, never retries, and records each outcome. */
public final class SteadyQueries implements AutoCloseable {
  private static final int PACE_MILLIS = 10;

  /** A question, and data that its answer must hold. */
  public record Check(String name, int type, String data) {}

  public enum Fate {
    UNANSWERED,
    RIGHT,
    SERVFAIL,
    WRONG
  }

  public record Sent(Check check, long millis, Fate fate) {}

  private final List<Check> checks;
  private final String server;
  private final UdpSocket socket;
  private final List<Sent> sent = new ArrayList<>();
  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();

  @SuppressWarnings("FutureReturnValueIgnored")
  public SteadyQueries(HomeNetwork home, List<Check> checks) {
    this.checks = checks;
    server = home.lan().v4(1);
    socket = new UdpSocket(home.client(), home.lan(), Family.IPV4, 0, this::received);
    timer.scheduleWithFixedDelay(this::send, 0, PACE_MILLIS, MILLISECONDS);
  }

  /** The number of queries so far. */
  public synchronized int mark() {
    return sent.size();
  }

  public synchronized List<Sent> between(int from, int to) {
    return List.copyOf(sent.subList(from, to));
  }

  /** Waits until every check has been asked anew and answered rightly. */
  public void awaitAllRight() {
    int from = mark();
    Wait.until(
        "right answers to " + checks,
        () ->
            between(from, mark()).stream()
                    .filter(query -> query.fate() == Fate.RIGHT)
                    .map(Sent::check)
                    .distinct()
                    .count()
                == checks.size());
  }

  @Override
  public void close() {
    timer.shutdownNow();
    socket.close();
  }

  private void send() {
    Message query;
    synchronized (this) {
      Check check = checks.get(sent.size() % checks.size());
      query = Message.newQuery(RawClient.question(check.name(), check.type()));
      query.getHeader().setID(sent.size() & 0xFFFF);
      sent.add(new Sent(check, System.nanoTime() / 1_000_000, Fate.UNANSWERED));
    }
    socket.send(UdpSocket.ANY, server, Lanspan.PORT, query.toWire(), Duration.ZERO);
  }

  private synchronized void received(byte[] bytes) {
    Message reply = Unchecked.get(() -> new Message(bytes));
    int last = sent.size() - 1;
    int index = last - ((last - reply.getHeader().getID()) & 0xFFFF);
    Sent query = sent.get(index);
    boolean right =
        reply.getSection(Section.ANSWER).stream()
            .map(Record::rdataToString)
            .anyMatch(query.check().data()::equals);
    Fate failure = reply.getRcode() == Rcode.SERVFAIL ? Fate.SERVFAIL : Fate.WRONG;
    sent.set(index, new Sent(query.check(), query.millis(), right ? Fate.RIGHT : failure));
  }
}
