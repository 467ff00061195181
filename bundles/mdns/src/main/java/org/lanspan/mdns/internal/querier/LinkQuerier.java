package org.lanspan.mdns.internal.querier;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.CachedRecord;
import org.lanspan.api.mdns.Querier;
import org.lanspan.api.mdns.Question;
import org.lanspan.api.net.Family;
import org.lanspan.api.status.StatusItem;
import org.lanspan.common.limit.MemoryBudget;
import org.lanspan.mdns.internal.cache.CacheCoherency;
import org.lanspan.mdns.internal.cache.CacheEntry;
import org.lanspan.mdns.internal.cache.RecordCache;
import org.lanspan.mdns.internal.link.GatewayMark;
import org.lanspan.mdns.internal.link.LinkAttachment;
import org.lanspan.mdns.internal.querier.OpenQuestion.Mode;
import org.lanspan.wire.MdnsPacket;
import org.lanspan.wire.MdnsPacket.Resource;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/** One link's mDNS querier: asks questions, caches the responses, and reports each change. */
public final class LinkQuerier implements Querier {

  /** Each registration has a key of its own, so that one observer may be registered twice. */
  private final Map<Object, Observer> observers = new LinkedHashMap<>();

  private final String linkName;
  private final Scheduler clock;
  private final LinkAttachment link;
  private final RecordCache cache;
  private final CacheCoherency coherency;
  private final QuestionSchedule questions;
  private final Reconfirmations reconfirmations;
  private final AnnouncementDetector announcements;

  /** The answers that the link's clients have from us. Our queries list them as known. */
  Function<Question, List<Record>> lentAnswers = question -> List.of();

  /** How many shares depend on the link. */
  private int listeners;

  public LinkQuerier(
      String linkName,
      Scheduler clock,
      MemoryBudget memory,
      RandomGenerator random,
      LinkAttachment link,
      long cacheBytes) {
    this.linkName = linkName;
    this.clock = clock;
    this.link = link;
    this.cache = new RecordCache(clock, memory, random, new CacheListener(), cacheBytes);
    this.coherency = new CacheCoherency(clock, cache);
    this.questions = new QuestionSchedule(clock, memory, cache, link, this);
    this.announcements = new AnnouncementDetector(clock, cache.index);
    this.reconfirmations = new Reconfirmations(cache, questions);
  }

  @Override
  public String linkName() {
    return linkName;
  }

  @Override
  public LinkState linkState() {
    return link.state();
  }

  @Override
  public List<CachedRecord> lookup(Name name, int type) {
    List<CachedRecord> found = cache.lookup(name, type);
    if (!found.isEmpty()) {
      link.use();
    }
    return found;
  }

  @Override
  public Optional<CachedRecord> find(Record record) {
    return cache.find(record);
  }

  @Override
  public boolean denies(Name name, int type) {
    return cache.denies(name, type);
  }

  @Override
  public List<CachedRecord> all() {
    return cache.index.all().stream()
        .filter(entry -> entry.type != Type.NSEC)
        .map(CachedRecord.class::cast)
        .toList();
  }

  @Override
  public Optional<Inquiry> ask(Question question, InetAddress client, Runnable sent) {
    return questions.ask(question, Mode.ORDINARY, client, sent);
  }

  @Override
  public Optional<Inquiry> maintain(Question question, InetAddress client) {
    return questions.ask(question, Mode.MAINTAIN, client, () -> {});
  }

  @Override
  public Optional<Inquiry> askPlainly(Question question, InetAddress client, Runnable sent) {
    return questions.ask(question, Mode.PLAIN, client, sent);
  }

  @Override
  public void doubt(Record record) {
    CacheEntry entry = cache.index.find(record);
    if (entry != null) {
      entry.wantedAgain = true;
    }
  }

  @Override
  public Cancellable challenge(Name name, Runnable silent) {
    return challenge(name, NameChallenge.THOROUGH, silent);
  }

  public Cancellable challenge(Name name, int queries, Runnable silent) {
    return new NameChallenge(clock, cache, questions, name, queries, silent);
  }

  @Override
  public Cancellable listen() {
    link.hold();
    listeners++;
    AtomicBoolean open = new AtomicBoolean(true);
    return () -> {
      if (open.getAndSet(false)) {
        link.release();
        listeners--;
      }
    };
  }

  @Override
  public void reconfirm(Record record, InetAddress client) {
    CacheEntry entry = cache.index.find(record);
    if (entry != null) {
      reconfirmations.reconfirm(entry, client);
    }
  }

  @Override
  public Cancellable observe(Observer observer) {
    Object registration = new Object();
    observers.put(registration, observer);
    return () -> observers.remove(registration);
  }

  /** Takes a response, and those of its records that are other devices' own. */
  public void heardResponse(MdnsPacket response, List<Resource> resources, Family family) {
    Occasion occasion = isSharing() ? announcements.occasionOf(response.answers()) : null;
    List<Record> heard = new ArrayList<>();
    List<Record> uncachedGoodbyes = new ArrayList<>();
    for (Resource resource : resources) {
      Record record = resource.record();
      if (record.getTTL() > 0) {
        heard.add(record);
      } else if (cache.index.find(record) == null) {
        uncachedGoodbyes.add(record);
      }
    }
    coherency.response(resources, family);
    uncachedGoodbyes.forEach(record -> tellObservers(observer -> observer.goodbye(record)));
    cache.reportChanges();
    if (occasion != null && !heard.isEmpty()) {
      tellObservers(observer -> observer.heard(heard, occasion));
    }
  }

  public void setLentAnswers(Function<Question, List<Record>> answers) {
    lentAnswers = answers;
  }

  /** Another gateway has asked. */
  public void gatewayAsked(Question question) {
    tellObservers(observer -> observer.gatewayAsked(question));
  }

  /** Learns from another host's query, whose records are never cached (RFC 6762 §7.1). */
  public void heardQuery(MdnsPacket query, Family family) {
    if (!query.authorities().isEmpty()) {
      return; // Nothing follows from a probe.
    }
    Set<CacheEntry> listed = new HashSet<>();
    Set<Name> listedBeyondOurs = new HashSet<>();
    for (Resource known : query.answers()) {
      CacheEntry entry = cache.index.find(known.record());
      if (entry != null) {
        listed.add(entry);
      }
      if (entry == null || !entry.isKnownAnswer(clock.now())) {
        listedBeyondOurs.add(known.record().getName());
      }
    }
    if (isSharing()) {
      boolean byGateway = GatewayMark.isMarkedQuery(query);
      query.questions().forEach(asked -> announcements.asked(asked.name(), listed, byGateway));
    }
    if (query.isTruncated() || query.malformed() > 0) {
      return; // We do not have its known answers in full.
    }
    query.questions().stream()
        .filter(asked -> !asked.unicastResponse())
        .map(asked -> new Question(asked.name(), asked.type()))
        .distinct()
        .forEach(
            question -> {
              // Devices answer ANY with only some of their records.
              if (question.type() != Type.ANY) {
                coherency.expectAnswers(question, listed, family);
              }
              if (!listedBeyondOurs.contains(question.name())) {
                questions.overheard(question, family);
              }
            });
  }

  /** We now answer for the name. What another proxy said of it would be listed a second time. */
  public void forget(Name name) {
    List.copyOf(cache.index.set(name, Type.ANY)).forEach(this::forget);
  }

  /** We now answer for this shared record. A device may list a type with the same one. */
  public void forget(Record shared) {
    CacheEntry entry = shared.getName().equals(Names.TYPE_LIST) ? null : cache.index.find(shared);
    if (entry != null) {
      forget(entry);
    }
  }

  private void forget(CacheEntry entry) {
    cache.endWithin(entry, 0, CacheEntry.State.LEAVING);
  }

  public void linkChanged(boolean restart, boolean newEpoch) {
    if (newEpoch) {
      cache.clear();
    }
    if (restart) {
      questions.restartAll();
    }
    tellObservers(observer -> observer.linkChanged(link.state()));
    cache.reportChanges();
    if (restart && link.canSend()) {
      tellObservers(Observer::linkResumed);
    }
  }

  /** What was sent since the link came back may have been dropped. */
  public void resume() {
    questions.restartAll();
    tellObservers(Observer::linkResumed);
  }

  public void resizeCache(long bytes) {
    cache.resize(bytes);
  }

  public void close() {
    observers.clear();
    cache.clear();
    questions.close();
  }

  public void describe(StatusItem.Builder item) {
    cache.describe(item);
    questions.quota.describe(item);
    questions.sender.describe(item);
  }

  private void tellObservers(Consumer<Observer> news) {
    for (Object registration : List.copyOf(observers.keySet())) {
      Observer observer = observers.get(registration);
      if (observer != null) {
        news.accept(observer);
      }
    }
  }

  /** Whether queries are to be marked as a gateway's. */
  boolean isSharing() {
    return listeners > 0;
  }

  /** A query of ours is going out while the link is shared, with those known answers. */
  void asking(Question question, Set<CacheEntry> listed) {
    announcements.asked(question.name(), listed, true);
    gatewayAsked(question);
  }

  private final class CacheListener implements RecordCache.Listener {
    @Override
    public boolean watches(CacheEntry entry) {
      return questions.watches(entry);
    }

    @Override
    public void refresh(CacheEntry entry, long since) {
      questions.refresh(entry, since);
    }

    @Override
    public void doubtEnded(CacheEntry entry) {
      reconfirmations.doubtEnded(entry);
    }

    @Override
    public void expired(CacheEntry entry) {
      reconfirmations.expired(entry);
      if (!entry.isLive() && entry.type != Type.NSEC) {
        Record record = entry.record();
        tellObservers(observer -> observer.recordWithdrawn(record));
        if (entry.state == CacheEntry.State.WITHDRAWN) {
          tellObservers(observer -> observer.goodbye(record));
        }
      }
    }

    @Override
    public void changed(Set<Name> names) {
      questions.changed(names);
      tellObservers(observer -> observer.recordsChanged(names));
    }
  }
}
