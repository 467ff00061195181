package org.lanspan.sleep.internal;

import java.net.InetAddress;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.sleep.internal.SleepCounters.Event;
import org.lanspan.sleep.internal.frame.Frame;
import org.lanspan.sleep.internal.frame.FrameReader;
import org.lanspan.sleep.internal.frame.FrameSender;
import org.lanspan.sleep.internal.frame.PacketSocket;
import org.xbill.DNS.Name;

/**
 * Keeps one link's packet socket open, passes each frame to the address checks and sleeping hosts,
 * and renews those hosts' neighbour entries. It lasts only while there are checks or hosts.
 */
final class FrameDispatcher implements PacketSocket.Listener {
  /** Under the five seconds after which Linux doubts an entry that is in use. */
  static final long CONFIRM_MILLIS = 3000;

  /** Hears when the dispatcher is to be closed. */
  interface Events {
    void idle();

    void failed(String reason);
  }

  private final Scheduler clock;
  private final SleepCounters counters;
  private final Supplier<List<InetAddress>> ownAddresses;
  private final Events events;
  private final SleepingHost.Events hostEvents;
  private final Set<AddressOwnerCheck> checks = new LinkedHashSet<>();
  private final Map<Name, SleepingHost.Verified> hosts = new LinkedHashMap<>();
  private final Map<Name, SleepingHost> sleepers = new LinkedHashMap<>();
  private final Cancellable opening;
  private @Nullable FrameSender frames;
  private PacketSocket.Filter filter = PacketSocket.Filter.NONE;
  private Cancellable timer = Cancellable.DONE;

  FrameDispatcher(
      Scheduler clock,
      SleepCounters counters,
      PacketSocket.Opener opener,
      Supplier<List<InetAddress>> ownAddresses,
      Events events,
      SleepingHost.Events hostEvents) {
    this.clock = clock;
    this.counters = counters;
    this.ownAddresses = ownAddresses;
    this.events = events;
    this.hostEvents = hostEvents;
    this.opening = opener.open(ownAddresses.get(), this);
  }

  void add(AddressOwnerCheck check) {
    checks.add(check);
    if (frames != null) {
      check.start(frames);
    }
  }

  int checksUnderWay() {
    checks.removeIf(AddressOwnerCheck::isOver);
    return checks.size();
  }

  Map<Name, SleepingHost.Verified> hosts() {
    return Map.copyOf(hosts);
  }

  Optional<SleepingHost.State> state(Name host) {
    return Optional.ofNullable(sleepers.get(host)).map(SleepingHost::state);
  }

  void serve(SleepingHost.Verified verified) {
    Name host = verified.host();
    SleepingHost sleeper = sleepers.get(host);
    if (sleeper != null && sleeper.verified().mac().equals(verified.mac())) {
      hosts.put(host, verified);
      sleeper.update(verified);
      return;
    }
    release(host);
    hosts.put(host, verified);
    if (frames != null) {
      start(frames, verified);
    }
  }

  void release(Name host) {
    hosts.remove(host);
    SleepingHost sleeper = sleepers.remove(host);
    if (sleeper != null) {
      sleeper.stop();
      updateFilter();
    }
  }

  /** Renews the kernel's entries for a host that is awake. */
  void resolve(List<InetAddress> addresses) {
    if (frames != null) {
      addresses.forEach(frames.socket()::resolve);
    }
  }

  void close(String reason) {
    timer.cancel();
    sleepers.values().forEach(SleepingHost::stop);
    sleepers.clear();
    hosts.clear();
    frames = null;
    opening.cancel();
    List.copyOf(checks).forEach(check -> check.fail(reason));
  }

  @Override
  public void opened(PacketSocket socket) {
    FrameSender open = new FrameSender(socket, ownAddresses);
    frames = open;
    checks.removeIf(AddressOwnerCheck::isOver);
    checks.forEach(check -> check.start(open));
    hosts.values().forEach(verified -> start(open, verified));
    confirm(socket);
  }

  @Override
  public void received(byte[] frame) {
    if (frames == null) {
      return;
    }
    Frame heard = FrameReader.read(frame);
    boolean own = heard.sender().equals(frames.socket().mac());
    if (!own) {
      checks.forEach(check -> check.received(heard));
    }
    for (SleepingHost sleeper : List.copyOf(sleepers.values())) {
      if (own) {
        sleeper.receivedFromGateway(heard);
      } else {
        sleeper.received(heard);
      }
    }
  }

  @Override
  public void failed(String reason) {
    events.failed(reason);
  }

  private void start(FrameSender open, SleepingHost.Verified verified) {
    SleepingHost sleeper =
        new SleepingHost(clock, counters, open, verified, hostEvents, this::updateFilter);
    sleepers.put(verified.host(), sleeper);
    sleeper.start();
  }

  /**
   * Our answers do not reach our own kernel. If its neighbour entry for a sleeping host failed, it
   * would hide routed packets from us and tell their sender that the host is unreachable.
   */
  private void confirm(PacketSocket socket) {
    hosts.values().forEach(verified -> verified.addresses().forEach(socket::confirm));
    counters.add(Event.FRAMES_DROPPED, socket.takeDropped());
    timer =
        clock.after(
            CONFIRM_MILLIS,
            () -> {
              if (checksUnderWay() == 0 && hosts.isEmpty()) {
                events.idle();
              } else {
                confirm(socket);
              }
            });
  }

  private void updateFilter() {
    PacketSocket.Filter next =
        new PacketSocket.Filter(new HashSet<>(), new HashSet<>(), new HashSet<>());
    for (SleepingHost sleeper : sleepers.values()) {
      if (sleeper.wakesOnTraffic()) {
        next.destinations().addAll(sleeper.verified().addresses());
      }
      if (sleeper.isClaiming()) {
        next.senders().add(sleeper.verified().mac());
        next.claimed().addAll(sleeper.verified().addresses());
      }
    }
    if (frames != null && !next.equals(filter)) {
      filter = next;
      frames.socket().setFilter(next);
    }
  }
}
