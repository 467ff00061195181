package org.lanspan.share.internal;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lanspan.api.policy.Share;
import org.lanspan.share.internal.Timeline.Client;
import org.lanspan.share.internal.Timeline.ClientEvent;
import org.lanspan.share.internal.Timeline.DeviceEvent;
import org.lanspan.share.internal.Timeline.Event;
import org.lanspan.share.internal.Timeline.LinkOutage;
import org.lanspan.share.internal.Timeline.Place;
import org.lanspan.share.internal.Timeline.Restart;
import org.lanspan.testkit.VirtualClock;

/** One playing of a timeline: on a flat link, or on separate links with shares between them. */
final class TimelineRun {
  static final int FIRST_GATEWAY = 1;
  static final int SECOND_GATEWAY = 2;
  static final int FIRST_DEVICE = 20;
  private static final int FIRST_CLIENT = 100;

  /** What is so, whether or not anybody knows it. A sleeping device is still there. */
  final FactHistory truth = new FactHistory();

  final List<OpenBrowser> browsers = new ArrayList<>();
  final List<CachelessClient> cachelessClients = new ArrayList<>();
  final List<ScriptedDevice> devices = new ArrayList<>();
  final List<VirtualSubnet> links = new ArrayList<>();
  private final Map<Place, VirtualSubnet> places = new EnumMap<>(Place.class);
  private final VirtualClock clock = new VirtualClock();
  private final List<Gateway> gateways = new ArrayList<>();
  private final Set<ScriptedDevice> present = new HashSet<>();
  final List<OpenBrowser> neighbours = new ArrayList<>();
  private final boolean flat;
  private final boolean hidesByType;
  private int clients;

  private TimelineRun(Timeline timeline, boolean flat, double loss, long seed) {
    this.flat = flat;
    this.hidesByType = !timeline.sharesEverything();
    for (Place place : Place.values()) {
      VirtualSubnet link = new VirtualSubnet(place.name(), links.size() + 1, clock);
      link.lose(loss, seed + links.size());
      links.add(link);
      places.put(place, link);
    }
    timeline
        .devices()
        .forEach(
            it -> devices.add(new ScriptedDevice(clock, it, FIRST_DEVICE + devices.size(), lan())));
    timeline.events().forEach(event -> clock.after(event.at(), () -> play(event)));
    if (!flat) {
      gateways.add(new Gateway(clock, links, FIRST_GATEWAY, shares(timeline)));
    }
    if (!flat && timeline.twoGateways()) {
      gateways.add(new Gateway(clock, links, SECOND_GATEWAY, shares(timeline)));
    }
    clock.advance(timeline.millis());
  }

  static TimelineRun flat(Timeline timeline, double loss, long seed) {
    return new TimelineRun(timeline, true, loss, seed);
  }

  static TimelineRun shared(Timeline timeline, double loss, long seed) {
    return new TimelineRun(timeline, false, loss, seed);
  }

  VirtualSubnet lan() {
    return link(Place.LAN);
  }

  VirtualSubnet link(Place place) {
    return places.get(flat ? Place.LAN : place);
  }

  private static Share[] shares(Timeline timeline) {
    String[] types = timeline.sharesEverything() ? new String[0] : new String[] {Timeline.TYPE};
    List<Share> shares = new ArrayList<>();
    for (Place source : List.of(Place.IOT, Place.ATTIC)) {
      shares.add(ShareFixture.share(source.name(), Place.LAN.name(), types));
      if (timeline.twoGateways()) {
        shares.add(ShareFixture.share(Place.LAN.name(), source.name(), types));
      }
    }
    return shares.toArray(Share[]::new);
  }

  private void play(Event event) {
    if (event instanceof DeviceEvent change) {
      play(change, devices.get(change.device()));
    } else if (event instanceof ClientEvent client) {
      start(client.client(), FIRST_CLIENT + clients++);
    } else if (event instanceof LinkOutage outage && !flat) {
      long now = clock.now();
      for (Gateway gateway : gateways) {
        gateway
            .nodes
            .get(link(outage.place()))
            .loseCarrier(outage.noticedAt() - now, outage.backAt() - now, outage.end() - now);
      }
    } else if (event instanceof Restart restart) {
      gateways.forEach(Gateway::stop);
      clock.after(restart.end() - clock.now(), () -> gateways.forEach(Gateway::start));
    }
  }

  private void play(DeviceEvent event, ScriptedDevice device) {
    String address = places.get(event.place()).address(FIRST_DEVICE + event.device());
    present.add(device);
    switch (event.change()) {
      case ALREADY_ON -> {
        device.plugInto(link(event.place()), address);
        device.alreadyOn();
      }
      case START, MOVE -> {
        device.plugInto(link(event.place()), address);
        device.start();
      }
      case WAKE -> device.announce();
      case SLEEP -> device.switchOff();
      case NEW_TEXT -> device.setText("v=" + event.at());
      case DIE -> {
        device.switchOff();
        present.remove(device);
      }
      case SAY_GOODBYE -> {
        device.sayGoodbye();
        present.remove(device);
      }
    }
    truth.set(
        clock.now(),
        present.stream()
            .flatMap(it -> Stream.of(new ServiceFact.Listed(it.model.instance()), it.resolved()))
            .collect(Collectors.toSet()));
  }

  private void start(Client client, int number) {
    switch (client) {
      case OPEN_BROWSER -> browsers.add(new OpenBrowser(clock, lan(), number, Timeline.TYPE));
      case NEIGHBOUR ->
          neighbours.add(new OpenBrowser(clock, link(Place.IOT), number, Timeline.TYPE));
      case CACHELESS ->
          cachelessClients.add(CachelessClient.listening(clock, lan(), number, Timeline.TYPE));
      case ONE_SHOT ->
          cachelessClients.add(CachelessClient.oneShot(clock, lan(), number, Timeline.TYPE));
    }
    if (hidesByType) {
      lan().ask(number, Timeline.HIDDEN_TYPE + ".local PTR");
    }
  }
}
