package org.lanspan.sleep.internal;

import java.net.InetAddress;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.srp.Owner;
import org.lanspan.sleep.internal.Tally.Event;

/**
 * Stands in for one host that has said it will sleep. Its addresses are claimed only while it is
 * silent, so the host never meets a rival for them.
 */
final class Sleeper {
  static final long PROBE_MILLIS = 1000;
  static final long SLOW_PROBE_MILLIS = 5000;
  static final long SLOW_AFTER_MILLIS = 60_000;
  static final long RETRY_MILLIS = 500;
  static final int SILENT_PROBES = 4;
  static final int PUBLIC_PROBES = 2;
  static final int MAGIC_PACKETS = 10;
  static final long MUTE_MILLIS = 10_000;
  static final long LINGER_MILLIS = 30_000;

  /** Shown in status, in lower case. */
  enum State {
    /** It still answers: it is not yet asleep, or its network card answers for it. */
    ANSWERING,
    ASLEEP,
    WAKING,
    /** It has woken, and is watched a little longer in case it nods off again. */
    AWAKE
  }

  /**
   * Who it is.
   *
   * @param since when it asked, which tells one request from the next
   */
  record Terms(Owner owner, Mac mac, List<InetAddress> addresses, long since) {}

  /** What a sleeper's link needs to know. */
  interface Events {
    void interestChanged();

    void lost(InetAddress address, Mac to);

    void stayedAwake();
  }

  private final Scheduler clock;
  private final Tally tally;
  private final Voice voice;
  private final Events events;

  /** Addresses that neighbours have been told are at the gateway. */
  private final Set<InetAddress> borrowed = new HashSet<>();

  private Terms terms;
  private State state = State.ANSWERING;
  private long stateSince;
  private int unanswered;
  private boolean muted;
  private Cancellable timer = Cancellable.DONE;
  private Cancellable muting = Cancellable.DONE;

  Sleeper(Scheduler clock, Tally tally, Voice voice, Terms terms, Events events) {
    this.clock = clock;
    this.tally = tally;
    this.voice = voice;
    this.terms = terms;
    this.events = events;
  }

  void start() {
    // The response to its update may be a UDP packet.
    mute(SLOW_PROBE_MILLIS);
    watch(State.ANSWERING);
  }

  /** Takes new terms for the same MAC. */
  void amend(Terms next) {
    boolean askedAgain = next.since() != terms.since();
    terms = next;
    borrowed.retainAll(next.addresses());
    if (askedAgain) {
      start();
    }
    events.interestChanged();
  }

  /** Leaves the neighbours pointing at the host, as if there had been no proxy. */
  void stop() {
    timer.cancel();
    muting.cancel();
    borrowed.forEach(address -> voice.announce(address, terms.mac()));
  }

  Terms terms() {
    return terms;
  }

  State state() {
    return state;
  }

  boolean isHolding() {
    return state == State.ASLEEP || state == State.WAKING;
  }

  /** One call is enough, so the rest of a stream stays in the kernel. */
  boolean awaitsCall() {
    return state == State.ASLEEP || (state == State.ANSWERING && !muted);
  }

  /** Hears a frame that another machine sent. */
  void heard(Heard heard) {
    if (heard.sender().equals(terms.mac())) {
      heardFromHost(heard);
    } else if (heard instanceof Heard.Answer answer) {
      used(answer.address(), answer.at());
    } else if (heard instanceof Heard.Question question) {
      if (isHolding() && has(question.target()) && !isOwnersProbe(question)) {
        tally.count(Event.QUESTIONS_ANSWERED);
        voice.answer(question);
      }
      used(question.from(), question.sender());
    } else if (heard instanceof Heard.Call call) {
      called(call.destination());
    }
  }

  /** Hears a frame that the gateway's kernel sent or forwarded. */
  void heardFromGateway(Heard heard) {
    if (heard instanceof Heard.Call call) {
      called(call.destination());
    } else if (heard instanceof Heard.Question question && question.toAll() && isHolding()) {
      // It has lost its entry for the host, and holds a packet that we shall never see.
      called(question.target());
    }
  }

  private void heardFromHost(Heard heard) {
    if (isHolding()) {
      tally.count(Event.WOKE);
      watch(State.AWAKE);
    } else if (unanswered > 0) {
      unanswered = 0;
      next(
          clock.now() - stateSince < SLOW_AFTER_MILLIS ? PROBE_MILLIS : SLOW_PROBE_MILLIS,
          this::probe);
    }
    // Not before it answers for the address: an advertisement fails a duplicate address check
    // that is still under way (RFC 4862 §5.4.4).
    if (heard instanceof Heard.Answer answer && borrowed.remove(answer.address())) {
      voice.announce(answer.address(), terms.mac());
    }
  }

  /** A host that wakes on another interface must find its address free. */
  private boolean isOwnersProbe(Heard.Question question) {
    return question.from().isAnyLocalAddress() && question.sender().isNamedBy(terms.owner());
  }

  private void used(InetAddress address, Mac by) {
    if (has(address) && !by.equals(terms.mac())) {
      borrowed.remove(address);
      tally.count(Event.ADDRESSES_YIELDED);
      events.lost(address, by);
    }
  }

  private void called(InetAddress destination) {
    if (!awaitsCall() || !has(destination)) {
      return;
    }
    tally.count(Event.WAKE_ATTEMPTS);
    if (state == State.ASLEEP) {
      become(State.WAKING);
      wake(0);
    } else {
      // Harmless if it is awake, and needed if only its network card is.
      voice.wake(Mac.parse(terms.owner().wakeupMac()), terms.owner());
      mute(MUTE_MILLIS);
    }
  }

  private void watch(State next) {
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
      events.stayedAwake();
    } else {
      boolean all = unanswered > 0 || !borrowed.isEmpty();
      // The last probes ask everybody: an address may have changed hands while we were not
      // listening.
      Mac to = unanswered < SILENT_PROBES - PUBLIC_PROBES ? terms.mac() : Mac.BROADCAST;
      unanswered++;
      next(RETRY_MILLIS, this::probe);
      (all ? terms.addresses() : terms.addresses().subList(0, 1))
          .forEach(address -> voice.ask(to, address));
    }
  }

  private void claim() {
    tally.count(Event.FELL_ASLEEP);
    borrowed.addAll(terms.addresses());
    become(State.ASLEEP);
    announce();
    // Two announcements, two seconds apart (RFC 5227 §2.3).
    next(2000, this::announce);
  }

  private void announce() {
    terms.addresses().forEach(address -> voice.announce(address, voice.tap().mac()));
  }

  private void wake(int sent) {
    if (sent == MAGIC_PACKETS) {
      tally.count(Event.WAKES_UNANSWERED);
      become(State.ASLEEP);
      return;
    }
    next(PROBE_MILLIS, () -> wake(sent + 1));
    Owner owner = terms.owner();
    voice.wake(Mac.parse(owner.wakeupMac()), owner);
    // Some cards listen only to broadcasts, but a password is not for everybody.
    if (owner.password().isEmpty()) {
      voice.wake(Mac.BROADCAST, owner);
    }
    terms.addresses().forEach(address -> voice.ask(terms.mac(), address));
  }

  private void mute(long millis) {
    muting.cancel();
    setMuted(true);
    muting = clock.after(millis, () -> setMuted(false));
  }

  private void setMuted(boolean value) {
    muted = value;
    events.interestChanged();
  }

  private void become(State next) {
    state = next;
    stateSince = clock.now();
    events.interestChanged();
  }

  private void next(long delayMillis, Runnable step) {
    timer.cancel();
    timer = clock.after(delayMillis, step);
  }

  private boolean has(InetAddress address) {
    return terms.addresses().contains(address);
  }
}
