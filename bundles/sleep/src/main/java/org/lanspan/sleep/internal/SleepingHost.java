package org.lanspan.sleep.internal;

import java.net.InetAddress;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.srp.Owner;
import org.lanspan.sleep.internal.SleepCounters.Event;
import org.lanspan.sleep.internal.frame.Frame;
import org.lanspan.sleep.internal.frame.FrameSender;
import org.lanspan.sleep.internal.frame.Mac;
import org.xbill.DNS.Name;

/**
 * Probes one host until it sleeps, then answers ARP and Neighbor Discovery for it, and wakes it
 * when traffic comes for it. Its addresses are claimed only while it is silent, so the host never
 * sees an address conflict.
 */
final class SleepingHost {
  static final long PROBE_MILLIS = 1000;
  static final long SLOW_PROBE_MILLIS = 5000;
  static final long SLOW_AFTER_MILLIS = 60_000;
  static final long RETRY_MILLIS = 500;
  static final int SILENT_PROBES = 4;
  static final int BROADCAST_PROBES = 2;
  static final int MAGIC_PACKETS = 10;
  static final long IGNORE_TRAFFIC_MILLIS = 10_000;
  static final long LINGER_MILLIS = 30_000;

  /** Shown in status, in lower case. */
  enum State {
    /** It still answers: it is not yet asleep, or its network card answers for it. */
    ANSWERING,
    ASLEEP,
    WAKING,
    /** It has woken, and is probed a little longer in case it sleeps again. */
    AWAKE
  }

  /**
   * The host's name and OWNER option, and the MAC and addresses that are proven to be its own.
   *
   * @param registeredAt when its update came, which tells one request from the next
   */
  record Verified(
      Name host, Owner owner, Mac mac, List<InetAddress> addresses, long registeredAt) {}

  /** Hears when a host is to be served no longer, or for fewer addresses. */
  interface Events {
    void addressTaken(Name host, InetAddress address, Mac to);

    void stayedAwake(Name host);
  }

  private final Scheduler clock;
  private final SleepCounters counters;
  private final FrameSender frames;
  private final Events events;
  private final Runnable filterChanged;

  /** Addresses that neighbours have been told are at the gateway. */
  private final Set<InetAddress> redirected = new HashSet<>();

  private Verified verified;
  private State state = State.ANSWERING;
  private long stateSince;
  private int unanswered;
  private boolean ignoringTraffic;
  private Cancellable timer = Cancellable.DONE;
  private Cancellable ignoreTimer = Cancellable.DONE;

  SleepingHost(
      Scheduler clock,
      SleepCounters counters,
      FrameSender frames,
      Verified verified,
      Events events,
      Runnable filterChanged) {
    this.clock = clock;
    this.counters = counters;
    this.frames = frames;
    this.verified = verified;
    this.events = events;
    this.filterChanged = filterChanged;
  }

  void start() {
    // The response to its update may be a UDP packet.
    ignoreTrafficFor(SLOW_PROBE_MILLIS);
    startProbing(State.ANSWERING);
  }

  /** Takes a later update, or fewer addresses, for the same MAC. */
  void update(Verified next) {
    boolean askedAgain = next.registeredAt() != verified.registeredAt();
    verified = next;
    redirected.retainAll(next.addresses());
    if (askedAgain) {
      start();
    }
    filterChanged.run();
  }

  /** Leaves the neighbours pointing at the host, as if there had been no proxy. */
  void stop() {
    timer.cancel();
    ignoreTimer.cancel();
    redirected.forEach(address -> frames.announce(address, verified.mac()));
  }

  Verified verified() {
    return verified;
  }

  State state() {
    return state;
  }

  boolean isClaiming() {
    return state == State.ASLEEP || state == State.WAKING;
  }

  /** One packet is enough to wake it, so the kernel filters out the rest of a stream. */
  boolean wakesOnTraffic() {
    return state == State.ASLEEP || (state == State.ANSWERING && !ignoringTraffic);
  }

  /** Handles a frame that another machine sent. */
  void received(Frame heard) {
    if (heard.sender().equals(verified.mac())) {
      receivedFromHost(heard);
    } else if (heard instanceof Frame.NeighborAnswer answer) {
      addressSeenAt(answer.address(), answer.at());
    } else if (heard instanceof Frame.NeighborQuery question) {
      if (isClaiming() && has(question.target()) && !isOwnersProbe(question)) {
        counters.count(Event.QUESTIONS_ANSWERED);
        frames.answer(question);
      }
      addressSeenAt(question.from(), question.sender());
    } else if (heard instanceof Frame.SynOrUdp packet) {
      trafficFor(packet.destination());
    }
  }

  /** Handles a frame that the gateway's kernel sent or forwarded. */
  void receivedFromGateway(Frame heard) {
    if (heard instanceof Frame.SynOrUdp packet) {
      trafficFor(packet.destination());
    } else if (heard instanceof Frame.NeighborQuery question && question.toAll() && isClaiming()) {
      // It has lost its entry for the host, and holds a packet that we shall never see.
      trafficFor(question.target());
    }
  }

  private void receivedFromHost(Frame heard) {
    if (isClaiming()) {
      counters.count(Event.WOKE);
      startProbing(State.AWAKE);
    } else if (unanswered > 0) {
      unanswered = 0;
      schedule(
          clock.now() - stateSince < SLOW_AFTER_MILLIS ? PROBE_MILLIS : SLOW_PROBE_MILLIS,
          this::probe);
    }
    // Not before it answers for the address: an advertisement fails a duplicate address check
    // that is still under way (RFC 4862 §5.4.4).
    if (heard instanceof Frame.NeighborAnswer answer && redirected.remove(answer.address())) {
      frames.announce(answer.address(), verified.mac());
    }
  }

  /** A host that wakes on another interface must find its address free. */
  private boolean isOwnersProbe(Frame.NeighborQuery question) {
    return question.from().isAnyLocalAddress() && question.sender().isNamedBy(verified.owner());
  }

  private void addressSeenAt(InetAddress address, Mac by) {
    if (has(address) && !by.equals(verified.mac())) {
      redirected.remove(address);
      counters.count(Event.ADDRESSES_YIELDED);
      events.addressTaken(verified.host(), address, by);
    }
  }

  private void trafficFor(InetAddress destination) {
    if (!wakesOnTraffic() || !has(destination)) {
      return;
    }
    counters.count(Event.WAKE_ATTEMPTS);
    if (state == State.ASLEEP) {
      become(State.WAKING);
      wake(0);
    } else {
      // Harmless if it is awake, and needed if only its network card is.
      frames.sendMagicPacket(Mac.parse(verified.owner().wakeupMac()), verified.owner());
      ignoreTrafficFor(IGNORE_TRAFFIC_MILLIS);
    }
  }

  private void startProbing(State next) {
    unanswered = 0;
    become(next);
    probe();
  }

  private void probe() {
    if (unanswered == SILENT_PROBES) {
      claim();
    } else if (state == State.AWAKE
        && unanswered == 0
        && clock.now() - stateSince >= LINGER_MILLIS) {
      events.stayedAwake(verified.host());
    } else {
      boolean all = unanswered > 0 || !redirected.isEmpty();
      // The last probes ask everybody: an address may have changed hands while we were not
      // listening.
      Mac to = unanswered < SILENT_PROBES - BROADCAST_PROBES ? verified.mac() : Mac.BROADCAST;
      unanswered++;
      schedule(RETRY_MILLIS, this::probe);
      (all ? verified.addresses() : verified.addresses().subList(0, 1))
          .forEach(address -> frames.ask(to, address));
    }
  }

  private void claim() {
    counters.count(Event.FELL_ASLEEP);
    redirected.addAll(verified.addresses());
    become(State.ASLEEP);
    announce();
    // Two announcements, two seconds apart (RFC 5227 §2.3).
    schedule(2000, this::announce);
  }

  private void announce() {
    verified.addresses().forEach(address -> frames.announce(address, frames.socket().mac()));
  }

  private void wake(int sent) {
    if (sent == MAGIC_PACKETS) {
      counters.count(Event.WAKES_UNANSWERED);
      become(State.ASLEEP);
      return;
    }
    schedule(PROBE_MILLIS, () -> wake(sent + 1));
    Owner owner = verified.owner();
    frames.sendMagicPacket(Mac.parse(owner.wakeupMac()), owner);
    // Some cards listen only to broadcasts, but a password is not for everybody.
    if (owner.password().isEmpty()) {
      frames.sendMagicPacket(Mac.BROADCAST, owner);
    }
    verified.addresses().forEach(address -> frames.ask(verified.mac(), address));
  }

  private void ignoreTrafficFor(long millis) {
    ignoreTimer.cancel();
    setIgnoringTraffic(true);
    ignoreTimer = clock.after(millis, () -> setIgnoringTraffic(false));
  }

  private void setIgnoringTraffic(boolean value) {
    ignoringTraffic = value;
    filterChanged.run();
  }

  private void become(State next) {
    state = next;
    stateSince = clock.now();
    filterChanged.run();
  }

  private void schedule(long delayMillis, Runnable step) {
    timer.cancel();
    timer = clock.after(delayMillis, step);
  }

  private boolean has(InetAddress address) {
    return verified.addresses().contains(address);
  }
}
