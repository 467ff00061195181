package org.lanspan.push.internal.watch;

import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.stream.Stream;
import org.lanspan.push.internal.PushTlv;
import org.lanspan.wire.RecordWriter;
import org.lanspan.wire.dso.DsoClient;
import org.lanspan.wire.dso.DsoMessage;
import org.lanspan.wire.dso.Timeouts;
import org.lanspan.wire.dso.Tlv;
import org.lanspan.wire.dso.Usage;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Name;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Record;
import org.xbill.DNS.WireParseException;

/**
 * A DNS Push client (RFC 8765) for one subscription, which reconnects when its session ends. It
 * gives up only if it never succeeded, since then the operator has something to mend.
 */
public final class PushSubscriber {
  /** Somebody is looking at the screen, so a dead server should not take an hour to show. */
  private static final Timeouts WANTED = new Timeouts(15_000, 30_000);

  /**
   * Time for a restarted server to ask its link six times (RFC 6762 §5.2). It is longer than a
   * running server waits for a sleeping device after a short outage.
   */
  private static final long UNCONFIRMED_MILLIS = 32_000;

  private static final long FIRST_PAUSE_MILLIS = 500;
  private static final long LONGEST_PAUSE_MILLIS = 8_000;

  /** A place to subscribe, and the way to open an authenticated stream to it. */
  public record Server(InetSocketAddress address, Function<Stream.Handler, Stream> connect) {}

  /** Finds the servers, best first. It calls one of the two once, on the loop. */
  public interface ServerFinder {
    void find(Consumer<List<Server>> found, Consumer<String> failed);
  }

  /** Is told of the subscription's records and of its state. */
  public interface Listener {
    void subscribed(InetSocketAddress server);

    void added(Record record);

    void removed(Record record);

    /** The subscription is lost, and will be made again. */
    void interrupted(String reason);

    /** The last call. */
    void failed(String reason);
  }

  private final Scheduler clock;
  private final Name name;
  private final int type;
  private final ServerFinder finder;
  private final Listener listener;
  private final SubscribedRecords records;
  private final Deque<Server> untried = new ArrayDeque<>();
  private final Map<InetSocketAddress, Long> retryAfter = new HashMap<>();
  private final List<String> firstFailures = new ArrayList<>();
  private @Nullable DsoClient session;
  private Cancellable timer = Cancellable.DONE;
  private long pauseMillis = FIRST_PAUSE_MILLIS;
  private String lastReason = "";
  private boolean everSubscribed;
  private boolean stopped;

  public PushSubscriber(
      Scheduler clock, Name name, int type, ServerFinder finder, Listener listener) {
    this.clock = clock;
    this.name = name;
    this.type = type;
    this.finder = finder;
    this.listener = listener;
    records = new SubscribedRecords(name, type, listener);
  }

  /** Each round looks for the servers anew (RFC 8765 §6.1). */
  public void start() {
    retryAfter.values().removeIf(until -> until <= clock.now());
    finder.find(
        servers -> {
          servers.stream().filter(s -> !retryAfter.containsKey(s.address())).forEach(untried::add);
          tryNext(lastReason);
        },
        this::tryNext);
  }

  public void stop() {
    stopped = true;
    timer.cancel();
    if (session != null) {
      session.close();
    }
  }

  private void tryNext(String failure) {
    if (stopped) {
      return;
    }
    timer.cancel();
    if (!everSubscribed && !failure.isEmpty()) {
      firstFailures.add(failure);
    }
    Server server = untried.poll();
    if (server != null) {
      new Attempt(server).open();
    } else if (!everSubscribed) {
      fail(String.join("; ", firstFailures));
    } else {
      if (!failure.equals(lastReason)) {
        listener.interrupted(failure);
      }
      lastReason = failure;
      timer = clock.after(nextPause(), this::start);
    }
  }

  /** Another server may be found meanwhile, so even a long Retry Delay does not stop the search. */
  private long nextPause() {
    long pause = pauseMillis;
    pauseMillis = Math.min(2 * pause, LONGEST_PAUSE_MILLIS);
    long away = retryAfter.values().stream().min(Long::compare).orElse(clock.now()) - clock.now();
    return Math.max(pause, Math.min(away, LONGEST_PAUSE_MILLIS));
  }

  private void fail(String reason) {
    stop();
    listener.failed(reason);
  }

  /** One session with one server. */
  private final class Attempt implements DsoClient.Listener {
    private final Server server;
    private @Nullable DsoClient dso;

    Attempt(Server server) {
      this.server = server;
    }

    void open() {
      dso = DsoClient.open(clock, WANTED, DsoClient.PATIENCE_MILLIS, this, server.connect());
      session = dso;
    }

    @Override
    public void established() {
      RecordWriter question = new RecordWriter(0, true);
      question.question(name, type, DClass.IN);
      Objects.requireNonNull(dso)
          .subscribe(this::answered, Tlv.of(PushTlv.SUBSCRIBE, question.toBytes()));
    }

    private void answered(DsoMessage response) {
      int rcode = response.rcode();
      if (rcode != Rcode.NOERROR) {
        Objects.requireNonNull(dso).close();
        long delay = response.retryDelayMillis().orElse(PushTlv.retryDelayMillis(rcode));
        ended(explain(rcode), OptionalLong.of(delay));
        return;
      }
      everSubscribed = true;
      lastReason = "";
      untried.clear();
      listener.subscribed(server.address());
      records.markAllUnconfirmed();
      timer =
          clock.after(
              UNCONFIRMED_MILLIS,
              () -> {
                pauseMillis = FIRST_PAUSE_MILLIS;
                records.removeUnconfirmed();
              });
    }

    @Override
    public Usage usage(int tlv) {
      return switch (tlv) {
        case PushTlv.PUSH -> Usage.UNIDIRECTIONAL;
        case PushTlv.SUBSCRIBE, PushTlv.UNSUBSCRIBE, PushTlv.RECONFIRM -> Usage.FORBIDDEN;
        default -> Usage.UNKNOWN;
      };
    }

    @Override
    public void received(DsoMessage push) throws WireParseException {
      PushReader.read(push).forEach(records::apply);
      if (records.isOverfull()) {
        fail("the answer has more than " + SubscribedRecords.MAX_RECORDS + " records");
      }
    }

    @Override
    public void ended(String reason, OptionalLong retryDelayMillis) {
      retryDelayMillis.ifPresent(delay -> retryAfter.put(server.address(), clock.now() + delay));
      tryNext(Addresses.text(server.address()) + ": " + reason);
    }
  }

  private static String explain(int rcode) {
    return switch (rcode) {
      case Rcode.NOTAUTH -> "the name is in none of its zones (NOTAUTH)";
      case Rcode.REFUSED -> "it does not show the name to this client (REFUSED)";
      case Rcode.SERVFAIL -> "it is full, or the zone is failing (SERVFAIL)";
      case DsoMessage.DSOTYPENI -> "it does not offer DNS Push (DSOTYPENI)";
      default -> "it answered the subscription with " + Rcode.string(rcode);
    };
  }
}
