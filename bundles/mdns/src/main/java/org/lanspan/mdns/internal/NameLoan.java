package org.lanspan.mdns.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.mdns.Loan;
import org.lanspan.mdns.internal.Offer.Kind;
import org.lanspan.wire.Names;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/** Keeps one loan's offers in the catalog while its {@link Custody} lets it speak. */
final class NameLoan implements Loan {
  /** An offer's place: a type of the loan's name, or one shared record. */
  private record Place(int type, @Nullable Record shared) {
    static Place of(Offer offer) {
      return new Place(offer.type(), offer.kind == Kind.SHARED ? offer.content.get(0) : null);
    }

    Kind kind() {
      return shared == null ? Kind.UNIQUE : Kind.SHARED;
    }
  }

  /** A device can pile up subtypes that lapse. Those beyond this many get no goodbye. */
  static final int MAX_LAPSED = 64;

  private final Custody custody;
  private final LoanStage stage;
  private final Runnable standingChanged;

  /** What the link may have in its caches, lapsed records included. */
  private final Map<Place, List<Record>> told = new HashMap<>();

  private final Set<Place> unannounced = new HashSet<>(0);
  private Map<Place, Offer> live = Map.of();
  private List<Offer> wanted = List.of();
  private List<Record> lastRecords = List.of();
  private Standing standing = Standing.PENDING;
  private boolean ended;

  NameLoan(Custody custody, LoanStage stage, Runnable standingChanged) {
    this.custody = custody;
    this.stage = stage;
    this.standingChanged = standingChanged;
  }

  @Override
  public Standing standing() {
    return standing;
  }

  @Override
  public void update(List<Record> records, List<Record> shared) {
    if (ended) {
      return;
    }
    List<Offer> offers = new ArrayList<>();
    shared.forEach(record -> offers.add(new Offer(Kind.SHARED, LentTtl.mark(List.of(record)))));
    List<Record> marked = new ArrayList<>();
    for (int type : records.stream().mapToInt(Record::getType).distinct().toArray()) {
      List<Record> set = LentTtl.mark(records.stream().filter(r -> r.getType() == type).toList());
      offers.add(new Offer(Kind.UNIQUE, set));
      marked.addAll(set);
    }
    // A resolver waits for both families. Any other missing type may just have lapsed.
    if (records.stream().anyMatch(record -> record.getType() == Type.A)) {
      offers.add(new Offer(Kind.DENIAL, marked));
    }
    wanted = offers;
    lastRecords = marked.isEmpty() ? lastRecords : marked;
    custody.admit(this);
    speak();
  }

  @Override
  public void retract(Record record) {
    Place place = new Place(record.getType(), record.getType() == Type.PTR ? record : null);
    List<Record> said = live.containsKey(place) ? null : told.remove(place);
    if (said != null) {
      stage.sayGoodbye(new Offer(place.kind(), said));
    }
  }

  @Override
  public void want() {
    if (!ended) {
      custody.recheck();
    }
  }

  @Override
  public void withdraw() {
    Map<Place, List<Record>> said = new HashMap<>(told);
    fallSilent();
    said.forEach((place, records) -> stage.sayGoodbye(new Offer(place.kind(), records)));
  }

  @Override
  public void cancel() {
    if (!ended) {
      ended = true;
      List<Offer> last = List.copyOf(live.values());
      fallSilent();
      last.forEach(stage::cutShort);
      custody.remove(this);
    }
  }

  /** The last records of its name that it had. */
  List<Record> lastRecords() {
    return lastRecords;
  }

  /** Another host, or an older loan, has these records under the name. */
  void yieldTo(List<Record> theirs) {
    boolean same = standing == Standing.YIELDED || !Collections.disjoint(lastRecords, theirs);
    become(same ? Standing.YIELDED : Standing.CONTESTED);
  }

  void become(Standing next) {
    if (next == standing) {
      return;
    }
    standing = next;
    if (next != Standing.SPEAKING) {
      told.clear(); // A goodbye would hit the holder's records.
    }
    speak();
    stage.later(
        () -> {
          if (!ended) {
            standingChanged.run();
          }
        });
  }

  /** Announces what is new, unless it has come because somebody asked and has been answered. */
  void announce(Set<Offer> askedFor) {
    if (live.values().stream().anyMatch(it -> !isTypeListing(it) && askedFor.contains(it))) {
      unannounced.clear();
    }
    if (standing == Standing.SPEAKING) {
      live.forEach(
          (place, offer) -> {
            if (unannounced.contains(place) && (offer.holders == 1 || !isTypeListing(offer))) {
              stage.announce(offer);
            }
          });
      unannounced.clear();
    }
  }

  private void fallSilent() {
    wanted = List.of();
    told.clear();
    speak();
  }

  private void speak() {
    Map<Place, Offer> next = new LinkedHashMap<>();
    for (Offer candidate : wanted) {
      boolean allowed =
          standing == Standing.SPEAKING
              || (standing == Standing.PENDING && candidate.kind == Kind.SHARED);
      if (allowed) {
        next.computeIfAbsent(Place.of(candidate), place -> hold(place, candidate.content));
      }
    }
    live.values().forEach(stage::release);
    live = next;
    if (told.size() > live.size() + MAX_LAPSED) {
      told.keySet().retainAll(live.keySet());
    }
    unannounced.retainAll(told.keySet());
    if (!unannounced.isEmpty()) {
      stage.hasNews(this);
    }
  }

  private Offer hold(Place place, List<Record> content) {
    if (place.type() == Type.NSEC) {
      return stage.hold(new Offer(Kind.DENIAL, content));
    }
    Offer offer = stage.hold(new Offer(place.kind(), content));
    List<Record> before = told.put(place, content);
    if (before == null) {
      unannounced.add(place);
    } else if (before.size() != content.size() || !before.containsAll(content)) {
      stage.announce(offer);
    }
    return offer;
  }

  private static boolean isTypeListing(Offer offer) {
    return offer.name().equals(Names.TYPE_LIST);
  }
}
