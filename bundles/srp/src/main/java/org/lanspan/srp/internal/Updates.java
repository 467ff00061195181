package org.lanspan.srp.internal;

import static org.lanspan.srp.internal.Rejection.Cause.BUSY;
import static org.lanspan.srp.internal.Rejection.Cause.FAILED;
import static org.lanspan.srp.internal.Rejection.Cause.MALFORMED;
import static org.lanspan.srp.internal.Rejection.Cause.NAME_TAKEN;
import static org.lanspan.srp.internal.Rejection.Cause.POLICY;
import static org.lanspan.srp.internal.Rejection.Cause.SIGNATURE;
import static org.lanspan.srp.internal.Rejection.Cause.STORAGE;
import static org.lanspan.srp.internal.Rejection.Cause.TOO_LARGE;
import static org.lanspan.srp.internal.Rejection.Cause.UDP;

import java.net.InetAddress;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.loop.Worker;
import org.lanspan.api.server.Peer;
import org.lanspan.api.server.Transport;
import org.lanspan.api.srp.Verdict;
import org.lanspan.api.status.StatusItem;
import org.xbill.DNS.EDNSOption;
import org.xbill.DNS.ExtendedErrorCodeOption;
import org.xbill.DNS.Name;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.WireParseException;

/** Takes each update through validation, its signature, review and storage to its response. */
final class Updates {
  static final int MAX_BYTES = 8192;
  static final int MAX_PENDING = 256;
  static final int MAX_PENDING_WHEN_SHORT = 64;
  static final int MAX_PENDING_PER_SOURCE = 32;

  /** An update counts once more for each of these, so the limits bound memory too. */
  static final int PENDING_BYTES = 1280;

  /** What it needs to know of a configuration that may change at any time. */
  interface Context {
    Settings settings();

    /** Empty until the DNS server has told its names. */
    Optional<Domains> domains();

    boolean allowsUdp(InetAddress source);
  }

  private final Scheduler clock;
  private final InstantSource wallClock;
  private final Worker.Lane verifier;
  private final Context context;
  private final Ledger ledger;
  private final Proxies proxies;
  private final Refusals refusals;
  private final Map<InetAddress, Integer> pendingBySource = new HashMap<>();
  private int pending;
  private long changes;
  private long refreshes;

  Updates(
      Scheduler clock,
      InstantSource wallClock,
      Worker.Lane verifier,
      Context context,
      Ledger ledger,
      Proxies proxies,
      Refusals refusals) {
    this.clock = clock;
    this.wallClock = wallClock;
    this.verifier = verifier;
    this.context = context;
    this.ledger = ledger;
    this.proxies = proxies;
    this.refusals = refusals;
  }

  /** Cancelling only spares the response: a client may hang up right after its last removal. */
  Cancellable handle(byte[] request, Peer peer, Consumer<byte[]> reply) {
    Job job = new Job(request, peer, reply);
    job.attempt(job::admit);
    return () -> job.cancelled = true;
  }

  void report(StatusItem.Builder status) {
    status.counter("changes", changes).counter("refreshes", refreshes).gauge("pending", pending);
  }

  private void countPending(InetAddress source, int more) {
    pending += more;
    pendingBySource.merge(source, more, Integer::sum);
    pendingBySource.remove(source, 0);
  }

  private interface Step {
    void run() throws Rejection, WireParseException;
  }

  private final class Job {
    private final UpdateMessage message;
    private final int size;
    private final InetAddress source;
    private final boolean udp;
    private final Consumer<byte[]> reply;
    private final long receivedAt = clock.now();

    /** What the job holds, the latest first. */
    private final Deque<Runnable> toRelease = new ArrayDeque<>();

    private @Nullable Name host;
    private Proxies.@Nullable Review review;
    private boolean cancelled;

    Job(byte[] request, Peer peer, Consumer<byte[]> reply) {
      this.message = new UpdateMessage(request);
      this.size = request.length;
      this.source = peer.client().address();
      this.udp = peer.transport() == Transport.UDP;
      this.reply = reply;
    }

    private void attempt(Step step) {
      try {
        step.run();
      } catch (Rejection rejection) {
        reject(rejection);
      } catch (WireParseException e) {
        reject(MALFORMED.because("it is malformed: " + e.getMessage()));
      }
    }

    private void admit() throws Rejection, WireParseException {
      if (size > MAX_BYTES) {
        throw TOO_LARGE.because(
            "it exceeds " + MAX_BYTES + " bytes; send fewer services at a time");
      }
      Domains domains =
          context.domains().orElseThrow(() -> FAILED.because("the zone is not set up"));
      message.read(domains.all());
      Update update = Instructions.read(message, name -> ledger.registry.host(name).map(Host::key));
      host = update.host();
      if (udp && !context.allowsUdp(source)) {
        throw UDP.because("it came over UDP, and its address is not in 'allow_udp'");
      }
      context.settings().check(update, domains);
      Plan.checkNames(update, ledger.registry);
      update.signature().check(update.key(), wallClock.instant());
      int places = 1 + size / PENDING_BYTES;
      if (pending + places > MAX_PENDING
          || (pending + places > MAX_PENDING_WHEN_SHORT && clock.isMemoryShort())
          || pendingBySource.getOrDefault(source, 0) + places > MAX_PENDING_PER_SOURCE) {
        throw BUSY.because("too many updates are waiting");
      }
      countPending(source, places);
      toRelease.push(() -> countPending(source, -places));
      verifier.submit(
          () -> update.signature().isBy(update.key()),
          authentic -> attempt(() -> verified(update, authentic)),
          cause -> reject(FAILED.because("the signature could not be checked: " + cause)));
    }

    private void verified(Update update, boolean authentic) throws Rejection {
      if (!authentic) {
        throw SIGNATURE.because("the signature does not match the key");
      }
      ledger.lock(
          update.names(),
          unlock -> {
            toRelease.push(unlock);
            attempt(() -> plan(update));
          });
    }

    private void plan(Update update) throws Rejection {
      LeaseOption granted = context.settings().grant(update.lease());
      Lease lease = Lease.from(receivedAt, granted.lease(), granted.keyLease());
      Plan plan = Plan.of(update, source, lease, ledger.registry);
      Host after = plan.after();
      if (after != null) {
        toRelease.push(
            ledger.quota.reserve(plan.before(), after, context.settings().limits())::cancel);
      }
      if (after == null || !lease.running()) {
        store(plan, granted);
      } else {
        review = proxies.review(verdict -> attempt(() -> reviewed(verdict, plan, granted)));
        review.start(after);
      }
    }

    private void reviewed(Verdict verdict, Plan plan, LeaseOption granted) throws Rejection {
      if (verdict instanceof Verdict.Conflict conflict) {
        throw NAME_TAKEN.because(conflict.reason());
      } else if (verdict instanceof Verdict.Refused refused) {
        throw POLICY.because(refused.reason());
      } else if (verdict instanceof Verdict.Failed failed) {
        throw FAILED.because(failed.reason());
      }
      store(plan, granted);
    }

    private void store(Plan plan, LeaseOption granted) {
      ledger.commit(
          plan.edit(),
          plan.onlyRefreshes(),
          () -> acknowledge(plan, granted),
          reason -> reject(STORAGE.because(reason)));
    }

    private void acknowledge(Plan plan, LeaseOption granted) {
      if (plan.onlyRefreshes()) {
        refreshes++;
      } else {
        changes++;
      }
      if (review != null) {
        review.complete();
      }
      finish(Rcode.NOERROR, List.of(granted.option()));
    }

    private void reject(Rejection rejection) {
      refusals.add(source, host, rejection);
      if (review != null) {
        review.abandon();
      }
      // Radio time is dear and a source may be forged, so UDP gets no text. Paths stay private.
      String text = rejection.kind == STORAGE ? "it cannot be stored" : rejection.reason;
      EDNSOption why = new ExtendedErrorCodeOption(ExtendedErrorCodeOption.OTHER, text);
      finish(rejection.kind.rcode, udp ? List.of() : List.of(why));
    }

    private void finish(int rcode, List<EDNSOption> options) {
      if (!cancelled) {
        Guard.run(() -> reply.accept(message.response(rcode, options)));
      }
      while (!toRelease.isEmpty()) {
        toRelease.pop().run();
      }
    }
  }
}
