package org.lanspan.sleep.internal;

import java.net.InetAddress;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.srp.Owner;
import org.lanspan.sleep.internal.Tally.Event;
import org.xbill.DNS.Name;

/**
 * One link's tap, with the inquiries and sleepers that use it. It lasts only while there are any.
 */
final class Watch implements Tap.Listener {
  /** Under the five seconds after which Linux doubts an entry that is in use. */
  static final long CONFIRM_MILLIS = 3000;

  /** What becomes of a watch and its hosts. */
  interface Events {
    void lost(Name host, InetAddress address, Mac to);

    void stayedAwake(Name host);

    void idle();

    void failed(String reason);
  }

  private final Scheduler clock;
  private final Tally tally;
  private final Supplier<List<InetAddress>> ownAddresses;
  private final Events events;
  private final Set<Inquiry> inquiries = new LinkedHashSet<>();
  private final Map<Name, Sleeper.Terms> hosts = new LinkedHashMap<>();
  private final Map<Name, Sleeper> sleepers = new LinkedHashMap<>();
  private final Cancellable opening;
  private @Nullable Voice voice;
  private Tap.Interest interest = Tap.Interest.NONE;
  private Cancellable timer = Cancellable.DONE;

  Watch(
      Scheduler clock,
      Tally tally,
      Tap.Opener opener,
      Supplier<List<InetAddress>> ownAddresses,
      Events events) {
    this.clock = clock;
    this.tally = tally;
    this.ownAddresses = ownAddresses;
    this.events = events;
    this.opening = opener.open(ownAddresses.get(), this);
  }

  Cancellable inquire(
      Owner owner, InetAddress source, List<InetAddress> wanted, Consumer<Inquiry.Finding> done) {
    Inquiry inquiry = new Inquiry(clock, owner, source, wanted, done);
    inquiries.add(inquiry);
    if (voice != null) {
      inquiry.start(voice);
    }
    return inquiry;
  }

  int inquiries() {
    inquiries.removeIf(Inquiry::isOver);
    return inquiries.size();
  }

  Map<Name, Sleeper.Terms> hosts() {
    return Map.copyOf(hosts);
  }

  Optional<Sleeper.State> state(Name host) {
    return Optional.ofNullable(sleepers.get(host)).map(Sleeper::state);
  }

  void serve(Name host, Sleeper.Terms terms) {
    Sleeper sleeper = sleepers.get(host);
    if (sleeper != null && sleeper.terms().mac().equals(terms.mac())) {
      hosts.put(host, terms);
      sleeper.amend(terms);
      return;
    }
    release(host);
    hosts.put(host, terms);
    if (voice != null) {
      start(voice, host, terms);
    }
  }

  void release(Name host) {
    hosts.remove(host);
    Sleeper sleeper = sleepers.remove(host);
    if (sleeper != null) {
      sleeper.stop();
      listen();
    }
  }

  /** Renews the kernel's entries for a host that is awake. */
  void resolve(List<InetAddress> addresses) {
    if (voice != null) {
      addresses.forEach(voice.tap()::resolve);
    }
  }

  void close(String reason) {
    timer.cancel();
    sleepers.values().forEach(Sleeper::stop);
    sleepers.clear();
    hosts.clear();
    voice = null;
    opening.cancel();
    List.copyOf(inquiries).forEach(inquiry -> inquiry.fail(reason));
  }

  @Override
  public void opened(Tap tap) {
    Voice open = new Voice(tap, ownAddresses);
    voice = open;
    inquiries.removeIf(Inquiry::isOver);
    inquiries.forEach(inquiry -> inquiry.start(open));
    hosts.forEach((host, terms) -> start(open, host, terms));
    confirm(tap);
  }

  @Override
  public void heard(byte[] frame) {
    if (voice == null) {
      return;
    }
    Heard heard = FrameReader.read(frame);
    boolean own = heard.sender().equals(voice.tap().mac());
    if (!own) {
      inquiries.forEach(inquiry -> inquiry.heard(heard));
    }
    for (Sleeper sleeper : List.copyOf(sleepers.values())) {
      if (own) {
        sleeper.heardFromGateway(heard);
      } else {
        sleeper.heard(heard);
      }
    }
  }

  @Override
  public void failed(String reason) {
    events.failed(reason);
  }

  private void start(Voice open, Name host, Sleeper.Terms terms) {
    Sleeper sleeper =
        new Sleeper(
            clock,
            tally,
            open,
            terms,
            new Sleeper.Events() {
              @Override
              public void interestChanged() {
                listen();
              }

              @Override
              public void lost(InetAddress address, Mac to) {
                events.lost(host, address, to);
              }

              @Override
              public void stayedAwake() {
                events.stayedAwake(host);
              }
            });
    sleepers.put(host, sleeper);
    sleeper.start();
  }

  /**
   * Our answers do not reach our own kernel. Were it to find a sleeper gone, it would hide routed
   * calls from us and tell the caller that the host is unreachable.
   */
  private void confirm(Tap tap) {
    hosts.values().forEach(terms -> terms.addresses().forEach(tap::confirm));
    tally.add(Event.FRAMES_DROPPED, tap.takeDropped());
    timer =
        clock.after(
            CONFIRM_MILLIS,
            () -> {
              if (inquiries() == 0 && hosts.isEmpty()) {
                events.idle();
              } else {
                confirm(tap);
              }
            });
  }

  private void listen() {
    Tap.Interest next = new Tap.Interest(new HashSet<>(), new HashSet<>(), new HashSet<>());
    for (Sleeper sleeper : sleepers.values()) {
      if (sleeper.awaitsCall()) {
        next.called().addAll(sleeper.terms().addresses());
      }
      if (sleeper.isHolding()) {
        next.senders().add(sleeper.terms().mac());
        next.held().addAll(sleeper.terms().addresses());
      }
    }
    if (voice != null && !next.equals(interest)) {
      interest = next;
      voice.tap().listen(next);
    }
  }
}
