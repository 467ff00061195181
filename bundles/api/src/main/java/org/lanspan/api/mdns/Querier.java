package org.lanspan.api.mdns;

import java.net.InetAddress;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.lanspan.api.link.LinkService;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.loop.Cancellable;
import org.osgi.annotation.versioning.ProviderType;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;

/**
 * One link's mDNS querier and record cache (RFC 6762 §5, §10). It sends nothing unless asked to.
 * Callbacks never run inside a call to this service, and may call it.
 */
@ProviderType
public interface Querier extends LinkService {
  /** The link's state. It stays as it was for up to 2 s while the link's service is replaced. */
  LinkState linkState();

  /**
   * The cached records of exactly this name and type, or of every type for ANY; never NSEC. They
   * now count as used, and outlast unused records when the cache is full.
   */
  List<CachedRecord> lookup(Name name, int type);

  /** The cached record with this name, type and data. It now counts as used. */
  Optional<CachedRecord> find(Record record);

  /** Whether the name's owner has said by NSEC that it has no such record (RFC 6762 §6.1). */
  boolean denies(Name name, int type);

  /** Every cached record but NSEC, for the operator. They do not count as used. */
  List<CachedRecord> all();

  /**
   * Asks the link until cancelled, and keeps the answers fresh (RFC 6762 §5.2). Askers of one
   * question share its packets. The first goes out as soon as the budget allows, unless the
   * question went out within the last second, or the cache holds a unique answer or a denial. A
   * question stays open while the link is down, and starts again when it is back.
   *
   * @param client on whose behalf; waiting questions are served in turns between clients
   * @param sent runs each time the question goes out, or another host asks it for us (§7.3)
   * @return empty when the link, or this client on it, has too many questions open
   */
  Optional<Inquiry> ask(Question question, InetAddress client, Runnable sent);

  /**
   * Keeps the cached answers fresh as {@link #ask} does, and sends no query for anything else.
   *
   * @return empty when the link, or this client on it, has too many questions open
   */
  Optional<Inquiry> maintain(Question question, InetAddress client);

  /**
   * Like {@link #ask}, but its next query is alone in its packet, with no known answers and no
   * option. Some devices answer no other.
   */
  Optional<Inquiry> askPlainly(Question question, InetAddress client, Runnable sent);

  /**
   * Wants a cached record heard again. Until it is, it is no known answer and completes no
   * question. Nothing is asked, and the record stays as it is.
   */
  void doubt(Record record);

  /**
   * Asks three times, a second apart, for the cached records of a name that somebody else claims.
   * If its owner stays silent, they are no longer {@link CachedRecord#confirmedUntil confirmed}.
   *
   * @param silent runs in that case, unless cancelled
   */
  Cancellable challenge(Name name, Runnable silent);

  /**
   * Has the link heard until cancelled, on behalf of a share. A relayed link is otherwise heard
   * only while in use. Meanwhile queries are marked as a gateway's, and {@link Observer#heard} is
   * called.
   */
  Cancellable listen();

  /**
   * Doubts a cached record: asks for it, and drops it if nobody confirms it (RFC 6762 §10.4). Does
   * nothing if the record is not cached or is already in doubt.
   */
  void reconfirm(Record record, InetAddress client);

  /** Reports changes until cancelled. */
  Cancellable observe(Observer observer);

  /** One caller's handle on a question that is being asked. */
  @ProviderType
  interface Inquiry extends Cancellable {
    /** When the question last went out, for this asker or another, or {@code Scheduler.NEVER}. */
    long lastSentAt();
  }

  /** Why a response was sent, as far as the questions just before it tell. */
  enum Occasion {
    /** Nobody had asked for it (RFC 6762 §8.3). */
    ANNOUNCEMENT,
    ANSWER_TO_HOST,
    /** Only this gateway or another had asked. */
    ANSWER_TO_GATEWAY
  }

  /** Is told of changes in the cache and on the link. */
  interface Observer {
    /**
     * Records or denials of these names came or went, began or ceased to be confirmed, or have
     * another TTL. Called once for a whole packet, after all of it is in the cache. Hearing a
     * confirmed record again is no change.
     */
    void recordsChanged(Set<Name> names);

    /**
     * A record has left before its time: by a goodbye, a flush, or queries that it did not answer.
     * {@link #recordsChanged} follows.
     */
    default void recordWithdrawn(Record record) {}

    /** Its owner has said goodbye to the record and not taken that back. It need not be cached. */
    default void goodbye(Record record) {}

    /** A response had these records, new or not. Called after {@link #recordsChanged}. */
    default void heard(List<Record> records, Occasion occasion) {}

    /** This gateway or another asks the link. The observer must not call the querier from here. */
    default void gatewayAsked(Question question) {}

    /**
     * The link is back, or has been silent since it came back: a switch may drop every packet for
     * half a minute after the carrier returns. Open questions start again.
     */
    default void linkResumed() {}

    /** {@link Querier#linkState} changed. After a new epoch the cache is empty. */
    void linkChanged(LinkState state);
  }
}
