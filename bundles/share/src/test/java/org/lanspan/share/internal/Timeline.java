package org.lanspan.share.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.lanspan.share.internal.ScriptedDevice.Model;
import org.lanspan.share.internal.ScriptedDevice.Quirk;

/**
 * What happens to some devices, their clients and a gateway, drawn from a seed.
 *
 * @param sharesEverything whether the shares have no selector, or else name the type that is shown
 * @param twoGateways whether a second gateway has the same shares, which then go both ways
 */
record Timeline(
    long millis,
    boolean sharesEverything,
    boolean twoGateways,
    List<Model> devices,
    List<Event> events) {
  static final String TYPE = "_ipp._tcp";
  static final String HIDDEN_TYPE = "_secret._tcp";

  /** The links. The clients are on the first, and the last is shared with nobody. */
  enum Place {
    LAN,
    IOT,
    ATTIC,
    OFFICE
  }

  enum Change {
    ALREADY_ON,
    START,
    /** It announces the same records, with no probe. */
    WAKE,
    SLEEP,
    DIE,
    SAY_GOODBYE,
    NEW_TEXT,
    /** To the event's place, with no goodbye. */
    MOVE
  }

  enum Client {
    OPEN_BROWSER,
    /** An open browser on the devices' link. */
    NEIGHBOUR,
    CACHELESS,
    ONE_SHOT
  }

  sealed interface Event {
    long at();
  }

  record DeviceEvent(long at, int device, Change change, Place place) implements Event {}

  record ClientEvent(long at, Client client) implements Event {}

  /** The gateway's port there has no carrier, and then forwards nothing until the end. */
  record LinkOutage(long at, Place place, long noticedAt, long backAt, long end) implements Event {}

  record Restart(long at, long end) implements Event {}

  private static final long MINUTE = 60_000;

  static Timeline of(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    // Short TTLs make many packets, and long ones need a long time to run out.
    boolean lengthy = random.nextInt(3) == 0;
    long millis = (lengthy ? 180 : 15) * MINUTE;
    boolean everything = random.nextBoolean();
    List<Event> events = new ArrayList<>();
    addOutages(random, millis, events);
    // Nothing can find a type that no device lists, before a client asks for it again.
    boolean mayListNoTypes = !everything || events.stream().noneMatch(Restart.class::isInstance);
    List<Model> devices = new ArrayList<>();
    for (int device = 0; device < 5; device++) {
      devices.add(model(random, "unit" + device, lengthy, mayListNoTypes));
      addLife(random, millis, device, events);
    }
    devices.add(new Model("secret", everything ? TYPE : HIDDEN_TYPE, Quirk.NONE, 120, 4500));
    for (long at = 0; at < millis; at += millis / 5) {
      events.add(new DeviceEvent(at, 5, Change.MOVE, everything ? Place.OFFICE : Place.IOT));
    }
    events.add(new ClientEvent(random.nextLong(millis / 5), Client.OPEN_BROWSER));
    for (int client = random.nextInt(2, 12); client > 0; client--) {
      Client kind = client > 4 ? Client.ONE_SHOT : pick(random, List.of(Client.values()));
      events.add(new ClientEvent(random.nextLong(millis - MINUTE), kind));
    }
    events.sort(Comparator.comparingLong(Event::at));
    return new Timeline(millis, everything, random.nextInt(4) == 0, devices, events);
  }

  private static Model model(
      SplittableRandom random, String label, boolean lengthy, boolean mayListNoTypes) {
    Quirk quirk = pick(random, List.of(Quirk.values()));
    if (quirk == Quirk.LISTS_NO_TYPES && !mayListNoTypes) {
      quirk = Quirk.DOZES;
    }
    // A record that lives for less than a few naps is lost on any link, at times that chance picks.
    long least = lengthy || quirk == Quirk.DOZES || quirk == Quirk.COUNTS_DOWN ? 53 : 2;
    List<Long> ttls =
        LongStream.of(2, 5, 17, 53, 113, 120, 120, 120, 600, 1129, 4500, 4500)
            .filter(ttl -> ttl >= least)
            .boxed()
            .toList();
    long hostTtl = pick(random, ttls);
    return new Model(label, TYPE, quirk, hostTtl, Math.max(hostTtl, pick(random, ttls)));
  }

  private static void addLife(
      SplittableRandom random, long millis, int device, List<Event> events) {
    List<Place> places = List.of(Place.IOT, Place.IOT, Place.ATTIC, Place.LAN);
    Place place = pick(random, places);
    long at = random.nextBoolean() ? 0 : random.nextLong(millis / 2);
    events.add(new DeviceEvent(at, device, at == 0 ? Change.ALREADY_ON : Change.START, place));
    while (true) {
      at += random.nextLong(MINUTE, millis / 3);
      List<Change> changes =
          List.of(
              Change.SLEEP,
              Change.WAKE,
              Change.SAY_GOODBYE,
              Change.NEW_TEXT,
              Change.MOVE,
              Change.DIE);
      Change change = pick(random, changes);
      place = change == Change.MOVE ? pick(random, places) : place;
      if (at >= millis) {
        return;
      }
      events.add(new DeviceEvent(at, device, change, place));
      if (change == Change.SLEEP || change == Change.SAY_GOODBYE || change == Change.DIE) {
        at += pick(random, List.of(200L, 1000L, 5000L, MINUTE, millis / 4, millis / 2));
        events.add(
            new DeviceEvent(
                at, device, change == Change.SLEEP ? Change.WAKE : Change.START, place));
      }
    }
  }

  private static void addOutages(SplittableRandom random, long millis, List<Event> events) {
    long at = random.nextLong(millis / 2);
    for (int outage = random.nextInt(4); outage > 0; outage--) {
      long backAt = at + random.nextLong(6000, 90_000);
      long end = backAt + pick(random, List.of(0L, 4000L, random.nextLong(30_000)));
      events.add(
          random.nextInt(3) == 0
              ? new Restart(at, backAt)
              : new LinkOutage(
                  at,
                  pick(random, List.of(Place.LAN, Place.IOT)),
                  at + random.nextLong(5000),
                  backAt,
                  end));
      at = end + random.nextLong(MINUTE, millis / 3);
    }
  }

  private static <T> T pick(SplittableRandom random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
