package org.lanspan.share.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.share.internal.FactHistory.Span;
import org.lanspan.share.internal.ScriptedDevice.Model;
import org.lanspan.share.internal.ScriptedDevice.Quirk;
import org.lanspan.share.internal.Timeline.Change;
import org.lanspan.share.internal.Timeline.DeviceEvent;
import org.lanspan.share.internal.Timeline.LinkOutage;
import org.lanspan.share.internal.Timeline.Place;
import org.lanspan.share.internal.Timeline.Restart;
import org.lanspan.wire.MdnsPacket;
import org.lanspan.wire.Names;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Record;

/** Holds what clients knew through a share against what they knew on a flat link. */
final class FlatLinkComparison {
  private static final long LEARN_MILLIS = 2000;

  /** A device's random delay (RFC 6762 §6), by which the two runs differ. */
  private static final long ANSWER_MILLIS = 125;

  private static final long SLOW_ANSWER_MILLIS = 350;
  private static final long MOVE_MILLIS = 5000;
  private static final long OUTAGE_MILLIS = 10_000;
  private static final long NAP_MILLIS = 6000;
  private static final long DEAD_MILLIS = 150_000;

  /** From a device's start to its first announcement. */
  private static final long PROBING_MILLIS = 750;

  private final Timeline timeline;
  private final TimelineRun flat;
  private final TimelineRun shared;
  private final List<String> faults = new ArrayList<>();

  FlatLinkComparison(long seed, double loss) {
    timeline = Timeline.of(seed);
    flat = TimelineRun.flat(timeline, loss, seed);
    shared = TimelineRun.shared(timeline, loss, seed);
  }

  /** What must not happen, however many packets are lost. */
  List<String> harms() {
    faults.clear();
    shared.devices.stream()
        .filter(device -> device.renames > 0)
        .forEach(device -> faults.add(device.model + " had to rename itself"));
    for (VirtualSubnet.Heard heard : shared.lan().log) {
      if (heard.host() <= TimelineRun.SECOND_GATEWAY) {
        if ((heard.packet().questions() + " " + heard.records()).contains("secret")) {
          faults.add("what policy hides was shown at " + heard.at());
        }
        if (heard.packet().isResponse()) {
          heard.resources().forEach(it -> checkPointer(heard, it.record()));
        }
      }
    }
    return List.copyOf(faults);
  }

  /**
   * Where a client knew less, or later, than on the flat link. For a network that loses nothing.
   */
  List<String> shortfalls() {
    faults.clear();
    for (int i = 0; i < flat.browsers.size(); i++) {
      compare(flat.browsers.get(i).history, shared.browsers.get(i).history);
    }
    for (int i = 0; i < flat.cachelessClients.size(); i++) {
      compare(flat.cachelessClients.get(i), shared.cachelessClients.get(i));
    }
    return List.copyOf(faults);
  }

  /** For how long the open browsers knew true facts, outside outages: on the flat link or not. */
  long knownMillis(boolean onFlatLink) {
    long millis = 0;
    for (OpenBrowser browser : (onFlatLink ? flat : shared).browsers) {
      for (ServiceFact fact : browser.history.ever()) {
        // A share does far better for these, which would hide what it loses on the others.
        if (model(fact).quirk() == Quirk.PLAIN_BROWSE_ONLY) {
          continue;
        }
        for (Span span : whileTrue(fact, browser.history)) {
          millis += span.without(excuses(fact)).stream().mapToLong(Span::length).sum();
        }
      }
    }
    return millis;
  }

  private void checkPointer(VirtualSubnet.Heard heard, Record record) {
    long at = heard.at();
    boolean legacy = !heard.packet().questions().isEmpty();
    if (!(record instanceof PTRRecord pointer) || record.getName().equals(Names.TYPE_LIST)) {
      return;
    }
    ServiceFact listed = new ServiceFact.Listed(pointer.getTarget());
    Model model = timeline.devices().get(device(listed));
    if (record.getTTL() == 0) {
      if (events(listed, Change.SAY_GOODBYE).noneMatch(it -> isPassedOnAt(it.at(), at))) {
        faults.add("a goodbye for " + model + " at " + at + ", which said none");
      }
    } else if (onClientsLink(listed).stream()
        .anyMatch(
            it ->
                it.contains(at)
                    && it.contains(at - MOVE_MILLIS)
                    && !cameUnheard(model, it.start(), at))) {
      faults.add(model + " was spoken for at " + at + ", on its own link");
    } else if (!legacy && record.getTTL() < model.otherTtl() - ScriptedDevice.COUNTDOWN_SECONDS) {
      faults.add("the TTL of " + model + " was cut to " + record.getTTL() + " at " + at);
    } else if (flat.truth.spans(listed).stream()
        .noneMatch(it -> it.start() <= at && at - DEAD_MILLIS < it.end())) {
      faults.add(model + " was offered at " + at + ", long after it had gone");
    }
  }

  /** A device that comes during an outage may then doze through the question for its name. */
  private boolean cameUnheard(Model model, long cameAt, long now) {
    return model.quirk() == Quirk.DOZES
        && now - cameAt < DEAD_MILLIS
        && timeline.events().stream()
            .anyMatch(it -> outage(it).filter(span -> span.contains(cameAt)).isPresent());
  }

  /** A goodbye waits for the clients' link, and is repeated until that link is sure to be back. */
  private boolean isPassedOnAt(long saidAt, long at) {
    return saidAt <= at
        && (at - saidAt <= LEARN_MILLIS
            || timeline.events().stream()
                .anyMatch(
                    event ->
                        event instanceof LinkOutage outage
                            && outage.at() - OUTAGE_MILLIS - LEARN_MILLIS <= saidAt
                            && outage.at() <= at
                            && at <= outage.backAt() + 4 * OUTAGE_MILLIS));
  }

  private void compare(FactHistory there, FactHistory here) {
    for (ServiceFact fact : there.ever()) {
      for (Span known : whileTrue(fact, there)) {
        for (Span gap : known.without(here.spans(fact))) {
          // It may learn later than on the flat link. After that it may not lose it for a moment.
          Span due = new Span(known.start() + LEARN_MILLIS, known.end() - ANSWER_MILLIS);
          if (gap.within(due).length() > 0
              && !gap.within(due).without(excuses(fact)).isEmpty()
              && !hasRunOutInSleep(fact, gap.start())) {
            faults.add(
                "a browser lacked %s in %s; flat: %s; %s".formatted(fact, gap, known, model(fact)));
          }
        }
      }
      if (fact instanceof ServiceFact.Listed && device(fact) < timeline.devices().size() - 1) {
        events(fact, Change.SAY_GOODBYE).forEach(it -> checkGoodbye(it, fact, there, here));
      }
    }
  }

  /**
   * Who asked last before a device fell asleep differs between the runs by chance. A client need
   * keep only what the device has said in its own run, to hosts that a flat link would have too.
   */
  private boolean hasRunOutInSleep(ServiceFact fact, long at) {
    Model model = model(fact);
    Map<Integer, Long> expiryByType = new HashMap<>();
    shared.links.stream()
        .flatMap(FlatLinkComparison::withoutAnswersToGateways)
        .filter(
            heard -> heard.host() == TimelineRun.FIRST_DEVICE + device(fact) && heard.at() <= at)
        .filter(heard -> heard.packet().isResponse())
        .forEach(
            heard ->
                heard.resources().stream()
                    .map(MdnsPacket.Resource::record)
                    .filter(
                        it ->
                            fact instanceof ServiceFact.Resolved
                                || it.getName().equals(model.typeName()))
                    .filter(it -> !it.getName().equals(Names.TYPE_LIST))
                    .forEach(
                        it ->
                            expiryByType.merge(
                                it.getType(), heard.at() + it.getTTL() * 1000, Math::max)));
    boolean asleep =
        events(fact, Change.values())
            .filter(event -> event.at() <= at)
            .reduce((earlier, later) -> later)
            .filter(event -> event.change() == Change.SLEEP)
            .isPresent();
    int types = fact instanceof ServiceFact.Listed ? 1 : 4;
    return asleep && expiryByType.values().stream().filter(expiry -> expiry > at).count() < types;
  }

  /** A gateway that does not hear a goodbye cannot tell it from sleep. */
  private void checkGoodbye(
      DeviceEvent goodbye, ServiceFact fact, FactHistory there, FactHistory here) {
    long dueAt = goodbye.at() + 1000 + LEARN_MILLIS;
    for (Timeline.Event event : timeline.events()) {
      if (event instanceof LinkOutage outage && outage.place() == Place.LAN) {
        boolean waits = outage.at() < dueAt && goodbye.at() < outage.end();
        dueAt = waits ? outage.end() + OUTAGE_MILLIS : dueAt;
      } else if (outage(event)
          .filter(
              it -> unlearnt(it, fact).contains(goodbye.at()) || it.contains(goodbye.at() + 1000))
          .isPresent()) {
        return;
      }
    }
    if (dueAt < timeline.millis()
        && there.spans(fact).stream().noneMatch(overlaps(goodbye.at() + 1002, dueAt))
        && flat.truth.spans(fact).stream().noneMatch(overlaps(goodbye.at(), dueAt))
        && here.heldThroughout(fact, dueAt, dueAt)) {
      faults.add("a browser kept %s after its goodbye at %d".formatted(model(fact), goodbye.at()));
    }
  }

  /** It must be told what it is told there: in answer to its question, and by each announcement. */
  private void compare(CachelessClient there, CachelessClient here) {
    List<Span> occasions =
        new ArrayList<>(List.of(new Span(there.askedAt, there.askedAt + ANSWER_MILLIS)));
    for (Timeline.Event event : timeline.events()) {
      if (event instanceof DeviceEvent change && change.change() == Change.WAKE) {
        occasions.add(new Span(change.at(), change.at()));
      }
    }
    for (Span occasion : occasions) {
      long dueAt = occasion.end() + LEARN_MILLIS;
      Set<ServiceFact> told = here.toldBetween(occasion.start(), dueAt);
      for (ServiceFact fact : there.toldBetween(occasion.start(), occasion.end())) {
        if (!told.contains(fact)
            && !(occasion.length() == 0 && looksLikeAnswers(fact, occasion.start()))
            && isShown(fact)
            && dueAt < timeline.millis()
            && flat.truth.heldThroughout(fact, occasion.start(), dueAt)
            && excuses(fact).stream().noneMatch(overlaps(occasion.start(), dueAt))) {
          faults.add(
              "a client with no cache was not told %s at %d; %s"
                  .formatted(fact, occasion.start(), model(fact)));
        }
      }
    }
  }

  /** Nothing tells announcements from answers if each comes just after a browse. */
  private boolean looksLikeAnswers(ServiceFact fact, long wokeAt) {
    Place place =
        events(fact, Change.WAKE).filter(it -> it.at() == wokeAt).findFirst().orElseThrow().place();
    return LongStream.of(wokeAt, wokeAt + 1000)
        .allMatch(
            at ->
                shared.link(place).log.stream()
                    .filter(heard -> heard.at() <= at && at - heard.at() <= SLOW_ANSWER_MILLIS)
                    .anyMatch(heard -> !heard.packet().questions().isEmpty()));
  }

  private List<Span> whileTrue(ServiceFact fact, FactHistory history) {
    Span run = new Span(0, isShown(fact) ? timeline.millis() : 0);
    return history.spans(fact).stream()
        .flatMap(known -> flat.truth.spans(fact).stream().map(it -> known.within(it).within(run)))
        .filter(span -> span.length() > 0)
        .toList();
  }

  /**
   * When a share is not at fault: soon after a move, around an outage, and while it has no part.
   */
  private List<Span> excuses(ServiceFact fact) {
    List<Span> excuses = new ArrayList<>(onClientsLink(fact));
    excuses.add(new Span(0, MOVE_MILLIS)); // The gateway has just started.
    events(fact, Change.MOVE)
        .forEach(
            move -> excuses.add(new Span(move.at(), move.at() + PROBING_MILLIS + MOVE_MILLIS)));
    timeline
        .events()
        .forEach(it -> outage(it).ifPresent(span -> excuses.add(unlearnt(span, fact))));
    return excuses;
  }

  private List<Span> onClientsLink(ServiceFact fact) {
    List<DeviceEvent> events = events(fact, Change.values()).toList();
    List<Span> spans = new ArrayList<>();
    for (int i = 0; i < events.size(); i++) {
      if (events.get(i).place() == Place.LAN) {
        long end = i + 1 < events.size() ? events.get(i + 1).at() : Long.MAX_VALUE;
        spans.add(new Span(events.get(i).at(), end));
      }
    }
    return spans;
  }

  /** Nobody can learn of a device again before it is awake. */
  private Span unlearnt(Span outage, ServiceFact fact) {
    long end = outage.end() + OUTAGE_MILLIS + (model(fact).quirk() == Quirk.DOZES ? NAP_MILLIS : 0);
    boolean asleep = false;
    for (DeviceEvent event : events(fact, Change.values()).toList()) {
      if (event.at() > end) {
        return new Span(outage.start(), asleep ? event.at() + LEARN_MILLIS : end);
      }
      asleep = event.change() == Change.SLEEP;
      end = Math.max(end, event.at() + PROBING_MILLIS + LEARN_MILLIS);
    }
    return new Span(outage.start(), end);
  }

  private static Stream<VirtualSubnet.Heard> withoutAnswersToGateways(VirtualSubnet link) {
    List<VirtualSubnet.Heard> rest = new ArrayList<>();
    long askedAt = Scheduler.NEVER;
    for (VirtualSubnet.Heard heard : link.log) {
      if (heard.host() <= TimelineRun.SECOND_GATEWAY && !heard.packet().isResponse()) {
        askedAt = heard.at();
      } else if (heard.at() - askedAt > ANSWER_MILLIS) {
        rest.add(heard);
      }
    }
    return rest.stream();
  }

  private static Optional<Span> outage(Timeline.Event event) {
    if (event instanceof LinkOutage outage) {
      return Optional.of(new Span(outage.at(), outage.end()));
    }
    return event instanceof Restart restart
        ? Optional.of(new Span(restart.at(), restart.end()))
        : Optional.empty();
  }

  private static Predicate<Span> overlaps(long from, long to) {
    return span -> span.start() <= to && from < span.end();
  }

  private Stream<DeviceEvent> events(ServiceFact fact, Change... changes) {
    int device = device(fact);
    return timeline.events().stream()
        .flatMap(event -> event instanceof DeviceEvent it ? Stream.of(it) : Stream.empty())
        .filter(event -> event.device() == device && List.of(changes).contains(event.change()));
  }

  private boolean isShown(ServiceFact fact) {
    return !model(fact).label().equals("secret");
  }

  private Model model(ServiceFact fact) {
    return timeline.devices().get(device(fact));
  }

  private int device(ServiceFact fact) {
    return timeline.devices().stream().map(Model::instance).toList().indexOf(fact.instance());
  }
}
