package org.lanspan.share.internal.source;

import java.net.InetAddress;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Question;
import org.lanspan.api.net.ClientQuota;
import org.lanspan.dnssd.DnsSdName;
import org.lanspan.dnssd.ServiceInstance;
import org.lanspan.wire.Names;
import org.lanspan.wire.RecentKeys;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/**
 * Asks the link that is shared from for the records that clients want, with back-off, until they
 * are heard. A search that finds nothing only ends: the device may be asleep, and is asked again at
 * the next question.
 */
public final class SourceSearches {
  /** At 0, 1, 3, 7 and 15 s. The first four reach a device that is deaf for 6 s in every 10. */
  static final int KNOWN_QUERIES = 5;

  /**
   * For a name that was never heard, or has lately been silent. Its client repeats the question.
   */
  static final int GUESS_QUERIES = 2;

  public static final int MAX_GUESSES = 512;
  public static final int MAX_GUESSES_PER_CLIENT = 128;

  /** A new browser is answered from the cache alone if every device was asked this lately. */
  static final long PLAIN_BROWSE_MILLIS = 60_000;

  private static final long SILENT_MILLIS = 600_000;
  private static final int MAX_REMEMBERED = 512;
  private static final long FIRST_INTERVAL_MILLIS = 1000;

  /**
   * Which query of a browse is alone in its packet with no known answers, since some devices answer
   * no other.
   */
  public enum Plain {
    NEVER(-1),
    /** At once, as the client's own was. */
    FIRST(0),
    /** After two packed queries, which reach most devices for fewer packets. */
    THIRD(2);

    private final int step;

    Plain(int step) {
      this.step = step;
    }
  }

  private final Scheduler clock;
  private final LinkSource source;
  private final SourceQueries queries;
  private final MissingRecords missing;
  private final Map<Name, Search> searches = new HashMap<>();

  /** Searches for what is known are bounded by that. These are the others. */
  private final ClientQuota guesses = new ClientQuota(MAX_GUESSES, MAX_GUESSES_PER_CLIENT);

  private final RecentKeys<Name> browsedPlainly;
  private final RecentKeys<Name> silent;
  private long refused;

  SourceSearches(Scheduler clock, LinkSource source) {
    this.clock = clock;
    this.source = source;
    this.queries = new SourceQueries(clock, source);
    this.missing = new MissingRecords(clock, source);
    this.browsedPlainly = new RecentKeys<>(clock, PLAIN_BROWSE_MILLIS, MAX_REMEMBERED);
    this.silent = new RecentKeys<>(clock, SILENT_MILLIS, MAX_REMEMBERED);
  }

  /**
   * Asks for what is missing of an instance, a host or a reverse name, and says whether anything is
   * that may well come.
   *
   * @param wanted its type is what a client asked for, or ANY for all that resolves the name
   * @param pointers cached PTRs to the name that are wanted too
   * @param known whether it has been heard before, so that silence may only mean sleep
   */
  public boolean find(Question wanted, List<Record> pointers, boolean known, InetAddress client) {
    NameSearch running = (NameSearch) searches.get(wanted.name());
    NameSearch search = running != null ? running : new NameSearch(wanted.name(), client);
    boolean wantsMore = search.add(wanted.type(), pointers, known);
    if (running != null) {
      search.askAgain(wantsMore);
    } else if (search.questions().isEmpty() || !search.begin(known)) {
      return false;
    }
    return search.limit == KNOWN_QUERIES;
  }

  /** Asks for the PTRs of a type, a subtype or the list of types, that many times. */
  public void browse(Name name, InetAddress client, int times, Plain plain, boolean known) {
    BrowseSearch search = (BrowseSearch) searches.get(name);
    if (search == null) {
      new BrowseSearch(name, client, times, plain).begin(known);
    } else {
      search.join(times, plain);
    }
  }

  /** Passes a question on once, unless the link has been asked it in the last second. */
  public void askOnce(Question question, InetAddress client) {
    if (!queries.wasSentInLastSecond(question)) {
      queries.send(question, client, false);
    }
  }

  /** Asks whether the name's device is still there. If not, runs {@code gone}, perhaps at once. */
  public Cancellable challenge(Name name, Runnable gone) {
    if (source.querier == null || source.querier.linkState() instanceof LinkState.Down) {
      gone.run();
      return Cancellable.DONE;
    }
    return source.querier.challenge(name, gone);
  }

  /** The service types that the link's devices have listed, confirmed or not (RFC 6763 §9). */
  public List<Name> listedTypes() {
    return source.cached(Names.TYPE_LIST, Type.PTR).stream()
        .map(listing -> ((PTRRecord) listing.record()).getTarget())
        .toList();
  }

  public boolean wasBrowsedPlainly(Name name) {
    return browsedPlainly.contains(name);
  }

  public boolean isSearchingFor(Name name) {
    return searches.containsKey(name);
  }

  public long refused() {
    return refused;
  }

  public int size() {
    return searches.size();
  }

  /** Follows an answer up at once, as with the SRV of a PTR that came alone. */
  void heard(List<Record> records) {
    Set<Name> names = new LinkedHashSet<>();
    records.forEach(record -> names.add(ServiceInstance.subjectOf(record)));
    for (Name name : names) {
      silent.remove(name);
      if (searches.get(name) instanceof NameSearch search) {
        search.followUp();
      }
    }
  }

  void goodbye(Record record) {
    if (record.getType() == Type.PTR
        && searches.get(ServiceInstance.subjectOf(record)) instanceof NameSearch search) {
      search.end();
    }
  }

  void clear() {
    List.copyOf(searches.values()).forEach(Search::end);
    queries.clear();
  }

  /** A series of queries at doubling intervals. */
  private abstract class Search {
    final Name name;
    final InetAddress client;
    int step;
    int limit;
    private boolean guess;
    private Cancellable timer = Cancellable.DONE;

    Search(Name name, InetAddress client) {
      this.name = name;
      this.client = client;
    }

    /** Sends this step's queries, and says whether there were any. */
    abstract boolean ask();

    /** The last query has had its time. */
    void failed() {}

    boolean begin(boolean known) {
      guess = !known;
      if (guess && !guesses.take(client)) {
        refused++;
        return false;
      }
      searches.put(name, this);
      run();
      return true;
    }

    void run() {
      timer.cancel();
      if (step == limit) {
        failed();
        end();
      } else if (ask()) {
        long interval = FIRST_INTERVAL_MILLIS << (step + 1 == limit ? 0 : step);
        timer = clock.after(interval, this::next);
      } else {
        end();
      }
    }

    void end() {
      timer.cancel();
      if (searches.remove(name, this) && guess) {
        guesses.release(client);
      }
    }

    void send(Question question, boolean plain, boolean urgent) {
      if (urgent || !queries.wasJustSent(question)) {
        queries.send(question, client, plain);
        if (plain) {
          browsedPlainly.add(question.name());
        }
      }
    }

    private void next() {
      step++;
      run();
    }
  }

  /** Nobody can tell when a list is whole, so it goes on to its limit. */
  private final class BrowseSearch extends Search {
    private int plainStep;

    BrowseSearch(Name name, InetAddress client, int times, Plain plain) {
      super(name, client);
      plan(times, plain);
    }

    /** A shorter series adds one query, and one as long as this starts it again. */
    void join(int times, Plain plain) {
      if (times > 1 && times >= limit) {
        plan(times, plain);
        run();
      } else {
        send(new Question(name, Type.PTR), plain == Plain.FIRST, plain == Plain.FIRST);
      }
    }

    @Override
    boolean ask() {
      send(new Question(name, Type.PTR), step == plainStep, step == plainStep);
      return true;
    }

    private void plan(int times, Plain plain) {
      step = 0;
      limit = times;
      plainStep = plain.step;
    }
  }

  /** Asks for one service or host until nothing of it is missing. */
  private final class NameSearch extends Search {
    private final Set<Integer> types = new HashSet<>(2);
    private final Set<Record> pointers = new LinkedHashSet<>(2);
    private final Set<Question> askedInStep = new HashSet<>(2);

    NameSearch(Name name, InetAddress client) {
      super(name, client);
    }

    /** Says whether more is wanted than before. */
    boolean add(int type, List<Record> wantedPointers, boolean known) {
      limit = Math.max(limit, known && !silent.contains(name) ? KNOWN_QUERIES : GUESS_QUERIES);
      boolean more = pointers.addAll(wantedPointers);
      return types.add(type) || more;
    }

    /** A browse is answered with the whole service, so at first it is all that is asked. */
    Set<Question> questions() {
      Set<Question> questions = new LinkedHashSet<>();
      pointers.stream()
          .filter(missing::isMissing)
          .forEach(pointer -> questions.add(new Question(pointer.getName(), Type.PTR)));
      if (questions.isEmpty() || step > 0 || !types.equals(Set.of(Type.ANY))) {
        questions.addAll(missing.of(name, types, step > 1));
      }
      return questions;
    }

    @Override
    boolean ask() {
      Set<Question> questions = questions();
      askedInStep.clear();
      sendAll(questions, step == 0);
      DnsSdName parsed = DnsSdName.of(name);
      boolean unanswered = step == 1 && !silent.contains(name) && !questions.isEmpty();
      if (unanswered && parsed.isService()) {
        send(new Question(parsed.serviceType(), Type.PTR), true, true);
      }
      return !questions.isEmpty();
    }

    void askAgain(boolean urgent) {
      askedInStep.clear();
      sendAll(questions(), urgent);
    }

    void followUp() {
      Set<Question> questions = questions();
      if (questions.isEmpty()) {
        end();
      } else {
        sendAll(questions, false);
      }
    }

    @Override
    void failed() {
      if (!questions().isEmpty()) {
        silent.add(name);
      }
    }

    private void sendAll(Set<Question> questions, boolean urgent) {
      if (source.querier != null) {
        pointers.stream().filter(missing::isMissing).forEach(source.querier::doubt);
      }
      for (Question question : questions) {
        if (askedInStep.add(question)) {
          send(question, false, urgent);
        }
      }
    }
  }
}
