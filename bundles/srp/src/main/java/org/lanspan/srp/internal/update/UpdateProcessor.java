package org.lanspan.srp.internal.update;

import static org.lanspan.srp.internal.registry.UpdateRejection.Cause.BUSY;
import static org.lanspan.srp.internal.registry.UpdateRejection.Cause.FAILED;
import static org.lanspan.srp.internal.registry.UpdateRejection.Cause.MALFORMED;
import static org.lanspan.srp.internal.registry.UpdateRejection.Cause.NAME_TAKEN;
import static org.lanspan.srp.internal.registry.UpdateRejection.Cause.POLICY;
import static org.lanspan.srp.internal.registry.UpdateRejection.Cause.SIGNATURE;
import static org.lanspan.srp.internal.registry.UpdateRejection.Cause.STORAGE;
import static org.lanspan.srp.internal.registry.UpdateRejection.Cause.TOO_LARGE;
import static org.lanspan.srp.internal.registry.UpdateRejection.Cause.UDP;

import java.net.InetAddress;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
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
import org.lanspan.common.callback.SafeCallback;
import org.lanspan.common.limit.ClientCounts;
import org.lanspan.common.limit.MemoryBudget;
import org.lanspan.srp.internal.registry.Lease;
import org.lanspan.srp.internal.registry.LeaseOption;
import org.lanspan.srp.internal.registry.RegisteredHost;
import org.lanspan.srp.internal.registry.RegistrationDomains;
import org.lanspan.srp.internal.registry.UpdateRejection;
import org.lanspan.srp.internal.store.DurableRegistry;
import org.xbill.DNS.EDNSOption;
import org.xbill.DNS.ExtendedErrorCodeOption;
import org.xbill.DNS.Name;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.WireParseException;

/**
 * Takes each SRP Update through validation, the signature check, the proxies' review and storage to
 * its response.
 */
public final class UpdateProcessor {
  public static final int MAX_BYTES = 8192;
  public static final int MAX_PENDING = 256;
  static final int MAX_PENDING_WHEN_SHORT = 64;
  public static final int MAX_PENDING_PER_SOURCE = 32;

  /** An update counts once more for each of these, so the limits bound memory too. */
  public static final int PENDING_BYTES = 1280;

  /** The registrar's configuration, which may change while an update is pending. */
  public interface Context {
    RegistrarSettings settings();

    /** Empty until the DNS server has told its names. */
    Optional<RegistrationDomains> domains();

    boolean allowsUdp(InetAddress source);
  }

  private final Scheduler clock;
  private final MemoryBudget memory;
  private final InstantSource wallClock;
  private final Worker.Lane verifier;
  private final Context context;
  private final DurableRegistry durable;
  private final RegistrationProxies proxies;
  private final RejectionLog rejections;
  private final ClientCounts pending = new ClientCounts();
  private long changes;
  private long refreshes;

  public UpdateProcessor(
      Scheduler clock,
      MemoryBudget memory,
      InstantSource wallClock,
      Worker.Lane verifier,
      Context context,
      DurableRegistry durable,
      RegistrationProxies proxies,
      RejectionLog rejections) {
    this.clock = clock;
    this.memory = memory;
    this.wallClock = wallClock;
    this.verifier = verifier;
    this.context = context;
    this.durable = durable;
    this.proxies = proxies;
    this.rejections = rejections;
  }

  /** Cancelling drops only the response: a client may hang up right after its last removal. */
  public Cancellable handle(byte[] request, Peer peer, Consumer<byte[]> reply) {
    PendingUpdate update = new PendingUpdate(request, peer, reply);
    update.attempt(update::admit);
    return () -> update.cancelled = true;
  }

  public void report(StatusItem.Builder status) {
    status
        .counter("changes", changes)
        .counter("refreshes", refreshes)
        .gauge("pending", pending.total());
  }

  private interface Step {
    void run() throws UpdateRejection, WireParseException;
  }

  private final class PendingUpdate {
    private final UpdateMessage message;
    private final int size;
    private final InetAddress source;
    private final boolean udp;
    private final Consumer<byte[]> reply;
    private final long receivedAt = clock.now();

    /** What the update holds, the latest first. */
    private final Deque<Runnable> toRelease = new ArrayDeque<>();

    private @Nullable Name host;
    private RegistrationProxies.@Nullable Review review;
    private boolean cancelled;

    PendingUpdate(byte[] request, Peer peer, Consumer<byte[]> reply) {
      this.message = new UpdateMessage(request);
      this.size = request.length;
      this.source = peer.client().address();
      this.udp = peer.transport() == Transport.UDP;
      this.reply = reply;
    }

    private void attempt(Step step) {
      try {
        step.run();
      } catch (UpdateRejection rejection) {
        reject(rejection);
      } catch (WireParseException e) {
        reject(MALFORMED.because("it is malformed: " + e.getMessage()));
      }
    }

    private void admit() throws UpdateRejection, WireParseException {
      if (size > MAX_BYTES) {
        throw TOO_LARGE.because(
            "it exceeds " + MAX_BYTES + " bytes; send fewer services at a time");
      }
      RegistrationDomains domains =
          context.domains().orElseThrow(() -> FAILED.because("the zone is not set up"));
      message.read(domains.all());
      SrpUpdate update =
          new InstructionParser(message)
              .read(name -> durable.registry.host(name).map(RegisteredHost::key));
      host = update.host();
      if (udp && !context.allowsUdp(source)) {
        throw UDP.because("it came over UDP, and its address is not in 'allow_udp'");
      }
      context.settings().check(update, domains);
      UpdatePlan.checkNames(update, durable.registry);
      update.signature().check(update.key(), wallClock.instant());
      int weight = 1 + size / PENDING_BYTES;
      if (pending.total() + weight > MAX_PENDING
          || (pending.total() + weight > MAX_PENDING_WHEN_SHORT && memory.isShort())
          || pending.of(source) + weight > MAX_PENDING_PER_SOURCE) {
        throw BUSY.because("too many updates are waiting");
      }
      pending.add(source, weight);
      toRelease.push(() -> pending.add(source, -weight));
      verifier.submit(
          () -> update.signature().isBy(update.key()),
          authentic -> attempt(() -> verified(update, authentic)),
          cause -> reject(FAILED.because("the signature could not be checked: " + cause)));
    }

    private void verified(SrpUpdate update, boolean authentic) throws UpdateRejection {
      if (!authentic) {
        throw SIGNATURE.because("the signature does not match the key");
      }
      durable.lock(
          update.names(),
          unlock -> {
            toRelease.push(unlock);
            attempt(() -> plan(update));
          });
    }

    private void plan(SrpUpdate update) throws UpdateRejection {
      LeaseOption granted = context.settings().grant(update.lease());
      Lease lease = Lease.from(receivedAt, granted.lease(), granted.keyLease());
      UpdatePlan plan = UpdatePlan.of(update, source, lease, durable.registry);
      RegisteredHost after = plan.after();
      if (after != null) {
        toRelease.push(
            durable.quota.reserve(plan.before(), after, context.settings().limits())::cancel);
      }
      if (after == null || !lease.running()) {
        store(plan, granted);
      } else {
        review = proxies.review(verdict -> attempt(() -> reviewed(verdict, plan, granted)));
        review.start(after);
      }
    }

    private void reviewed(Verdict verdict, UpdatePlan plan, LeaseOption granted)
        throws UpdateRejection {
      if (verdict instanceof Verdict.Conflict conflict) {
        throw NAME_TAKEN.because(conflict.reason());
      } else if (verdict instanceof Verdict.Refused refused) {
        throw POLICY.because(refused.reason());
      } else if (verdict instanceof Verdict.Failed failed) {
        throw FAILED.because(failed.reason());
      }
      store(plan, granted);
    }

    private void store(UpdatePlan plan, LeaseOption granted) {
      durable.commit(
          plan.change(),
          plan.onlyRefreshes(),
          () -> acknowledge(plan, granted),
          reason -> reject(STORAGE.because(reason)));
    }

    private void acknowledge(UpdatePlan plan, LeaseOption granted) {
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

    private void reject(UpdateRejection rejection) {
      rejections.add(source, host, rejection);
      if (review != null) {
        review.abandon();
      }
      // Airtime is scarce and a source may be forged, so UDP gets no text. Paths stay private.
      String text = rejection.kind == STORAGE ? "it cannot be stored" : rejection.reason;
      EDNSOption why = new ExtendedErrorCodeOption(ExtendedErrorCodeOption.OTHER, text);
      finish(rejection.kind.rcode, udp ? List.of() : List.of(why));
    }

    private void finish(int rcode, List<EDNSOption> options) {
      if (!cancelled) {
        SafeCallback.run(() -> reply.accept(message.response(rcode, options)));
      }
      while (!toRelease.isEmpty()) {
        toRelease.pop().run();
      }
    }
  }
}
