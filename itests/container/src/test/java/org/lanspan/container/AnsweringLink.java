package org.lanspan.container;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.link.MulticastLink;
import org.lanspan.api.loop.EventLoop;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.net.Family;
import org.lanspan.api.net.Prefix;
import org.xbill.DNS.ARecord;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;

/** A link in memory, with one device that gives its address for whatever name is asked. */
final class AnsweringLink implements MulticastLink {
  private static final int CACHE_FLUSH = 0x8000;
  private static final long TTL = 120;

  /** Long enough that an update always finds questions waiting for their answer. */
  private static final long ANSWER_DELAY_MILLIS = 20;

  private final String name;
  private final String subnet;
  private final EventLoop loop;
  private final List<Listener> listeners = new CopyOnWriteArrayList<>();
  private final Queue<Long> queryTimes = new ConcurrentLinkedQueue<>();
  private long lastQueryAt = Scheduler.NEVER;
  private final AtomicInteger host = new AtomicInteger(20);

  AnsweringLink(String name, int subnet, EventLoop loop) {
    this.name = name;
    this.subnet = "192.168." + subnet;
    this.loop = loop;
  }

  String deviceAddress() {
    return subnet + "." + host.get();
  }

  /** Gives the device the next address, with a goodbye and an announcement for this name. */
  void renumber(String localName) {
    Name owner = Name.fromConstantString(localName);
    loop.run(
        () -> {
          Record goodbye = address(owner, 0);
          host.incrementAndGet();
          deliver(List.of(goodbye, address(owner, TTL)));
        });
  }

  int queries() {
    return queryTimes.size();
  }

  long mostQueriesInASecond() {
    List<Long> times = List.copyOf(queryTimes);
    return times.stream()
        .mapToLong(from -> times.stream().filter(at -> at >= from && at < from + 1000).count())
        .max()
        .orElse(0);
  }

  @Override
  public String linkName() {
    return name;
  }

  @Override
  public LinkState state() {
    return new LinkState.Up(
        Set.of(Family.IPV4), List.of(Prefix.parse(subnet + ".0/24")), List.of(), 1500, 0);
  }

  @Override
  public long lastQueryAt() {
    return lastQueryAt;
  }

  @Override
  public Attachment attach(Listener listener) {
    listeners.add(listener);
    return new Attachment() {
      @Override
      public void multicast(Family family, byte[] message) {
        lastQueryAt = loop.now();
        queryTimes.add(lastQueryAt);
        loop.after(ANSWER_DELAY_MILLIS, () -> answer(message));
      }

      @Override
      public void unicast(InetSocketAddress destination, byte[] message) {}

      @Override
      public void needTraffic(boolean needed) {}

      @Override
      public void cancel() {
        listeners.remove(listener);
      }
    };
  }

  private void answer(byte[] query) {
    try {
      deliver(
          new Message(query)
              .getSection(Section.QUESTION).stream()
                  .map(question -> address(question.getName(), TTL))
                  .toList());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Record address(Name owner, long ttl) {
    return new ARecord(owner, DClass.IN | CACHE_FLUSH, ttl, Addresses.parse(deviceAddress()));
  }

  private void deliver(List<Record> answers) {
    InetSocketAddress device = Addresses.parseEndpoint(deviceAddress() + ":" + PORT);
    Message response = new Message(0);
    response.getHeader().setFlag(Flags.QR);
    answers.forEach(answer -> response.addRecord(answer, Section.ANSWER));
    listeners.forEach(listener -> listener.received(device, response.toWire()));
  }
}
